// The metafiles follow [MS-EMF] and [MS-WMF].
#include "index/io/office/common/pictures.h"

#include <algorithm>
#include <cstdlib>

#include "index/base/ascii.h"
#include "index/io/encoding/encoding.h"
#include "index/io/formats/xml.h"
#include "index/io/office/common/binary.h"

namespace reprise::io::office {
inline namespace common {
namespace {

constexpr uint32_t kPlaceableWmf = 0x9AC6CDD7;

bool IsEmf(std::string_view bytes) { return U32(bytes, 0) == 1 && Slice(bytes, 40, 4) == " EMF"; }

bool IsWmf(std::string_view bytes) {
  return U32(bytes, 0) == kPlaceableWmf || U32(bytes, 0) == 0x90001 || U32(bytes, 0) == 0x90002;
}

bool IsSvg(std::string_view bytes) {
  const size_t start = bytes.substr(0, 8).find('<');
  return start != std::string_view::npos && base::Contains(bytes.substr(start, 1024), "<svg");
}

bool IsGzip(std::string_view bytes) { return bytes.starts_with("\x1f\x8b"); }

// Joins the strings that a metafile draws. One that starts where the last ended continues its word.
class DrawnText {
 public:
  void Add(const std::string& piece, int64_t x, int64_t y, int64_t width, size_t letters) {
    if (piece.empty()) return;
    if (!text_.empty() && y != y_) {
      text_ += '\n';
    } else if (!text_.empty() && std::abs(x - end_) * 4 > letter_width_ && !text_.ends_with(' ')) {
      text_ += ' ';
    }
    text_ += piece;
    y_ = y;
    end_ = x + width;
    letter_width_ = width / static_cast<int64_t>(std::max<size_t>(letters, 1));
  }
  std::string& text() { return text_; }

 private:
  std::string text_;
  int64_t y_ = 0;
  int64_t end_ = 0;
  int64_t letter_width_ = 0;
};

void KeepBitmap(std::string_view bitmap, VectorPicture& picture) {
  constexpr int64_t kLargestOrnament = 100;  // In pixels.
  const int64_t height = std::abs(int64_t{I32(bitmap, 8)});
  if (std::max<int64_t>(I32(bitmap, 4), height) > kLargestOrnament) {
    picture.bitmaps.push_back(BitmapFile(bitmap));
  }
}

VectorPicture ReadEmf(std::string_view bytes) {
  constexpr uint32_t kStretchDiBits = 81;
  constexpr uint32_t kExtTextOutA = 83;
  constexpr uint32_t kExtTextOutW = 84;
  constexpr uint32_t kGlyphIndices = 0x10;
  VectorPicture picture;
  DrawnText drawn;
  for (; U32(bytes, 4) >= 8; bytes = Slice(bytes, U32(bytes, 4))) {
    const std::string_view record = Slice(bytes, 0, U32(bytes, 4));
    const uint32_t type = U32(record, 0);
    if (type == kStretchDiBits) {
      KeepBitmap(std::string(Slice(record, U32(record, 48), U32(record, 52)))
                     .append(Slice(record, U32(record, 56), U32(record, 60))),
                 picture);
    } else if (type == kExtTextOutA || type == kExtTextOutW) {
      const size_t letters = std::min<size_t>(U32(record, 44), record.size());
      // Word draws a lone space by its glyph. The letters of longer strings are lost.
      if ((U32(record, 52) & kGlyphIndices) != 0) {
        if (letters > 1) return {};
        continue;
      }
      int64_t width = 0;
      for (size_t i = 0; i < letters; ++i) width += I32(record, U32(record, 72) + 4 * i);
      const std::string_view string = Slice(record, U32(record, 48));
      drawn.Add(type == kExtTextOutW ? FromUtf16(string.substr(0, 2 * letters))
                                     : encoding::Decode(string.substr(0, letters), "CP1252"),
                I32(record, 36), I32(record, 40), width, letters);
    }
  }
  picture.text = std::move(drawn.text());
  return picture;
}

VectorPicture ReadWmf(std::string_view bytes) {
  constexpr uint32_t kTextOut = 0x0521;
  constexpr uint32_t kExtTextOut = 0x0A32;
  constexpr uint32_t kDibStretchBlt = 0x0B41;
  constexpr uint32_t kStretchDib = 0x0F43;
  constexpr uint32_t kHasRectangle = 6;
  VectorPicture picture;
  DrawnText drawn;
  bytes = Slice(bytes, U32(bytes, 0) == kPlaceableWmf ? 40 : 18);
  for (; U32(bytes, 0) >= 3; bytes = Slice(bytes, size_t{2} * U32(bytes, 0))) {
    const std::string_view record = Slice(bytes, 0, size_t{2} * U32(bytes, 0));
    const uint32_t type = U16(record, 4);
    if (type == kDibStretchBlt || type == kStretchDib) {
      KeepBitmap(Slice(record, type == kStretchDib ? 28 : 26), picture);
    } else if (type == kTextOut || type == kExtTextOut) {
      const bool extended = type == kExtTextOut;
      const size_t start = !extended ? 8 : (U16(record, 12) & kHasRectangle) != 0 ? 22 : 14;
      const std::string_view string = Slice(record, start, U16(record, extended ? 10 : 6));
      const size_t after = start + string.size() + string.size() % 2;
      int64_t width = 0;
      for (size_t i = 0; extended && i < string.size(); ++i) width += I16(record, after + 2 * i);
      const size_t place = extended ? 6 : after;
      drawn.Add(encoding::Decode(string.substr(0, string.find('\0')), "CP1252"),
                I16(record, place + 2), I16(record, place), width, string.size());
    }
  }
  picture.text = std::move(drawn.text());
  return picture;
}

VectorPicture ReadSvg(std::string bytes) {
  VectorPicture picture;
  pugi::xml_document xml;
  if (!formats::ParseXml("", bytes, xml).ok()) return picture;
  formats::Walk(xml, [&](pugi::xml_node node) {
    const std::string_view name = formats::LocalName(node);
    if (name == "text") picture.text += formats::TextBelow(node) + "\n";
    const std::string_view link = name == "image" ? formats::Attribute(node, "href") : "";
    if (link.starts_with("data:")) {
      picture.bitmaps.push_back(FromBase64(link.substr(link.find(',') + 1)));
    }
    return name != "text";
  });
  return picture;
}

}  // namespace

bool IsOpaquePicture(std::string_view bytes) {
  constexpr uint32_t kAlphaChannel = 4;
  if (bytes.starts_with("\xff\xd8\xff")) return true;
  return bytes.starts_with("\x89PNG") && (U8(bytes, 25) & kAlphaChannel) == 0 &&
         !base::Contains(bytes.substr(0, bytes.find("IDAT")), "tRNS");
}

bool IsVectorPicture(std::string_view bytes) {
  return IsEmf(bytes) || IsWmf(bytes) || IsSvg(bytes) || IsGzip(bytes);
}

VectorPicture ReadVectorPicture(std::string_view bytes) {
  const std::string unpacked = IsGzip(bytes) ? Inflate(bytes) : "";
  if (IsGzip(bytes)) bytes = unpacked;
  if (IsEmf(bytes)) return ReadEmf(bytes);
  return IsWmf(bytes) ? ReadWmf(bytes) : ReadSvg(std::string(bytes));
}

std::string BitmapFile(std::string_view bitmap) {
  constexpr uint32_t kFileHeader = 14;
  constexpr uint32_t kBitFields = 3;
  const uint32_t header = U32(bitmap, 0);
  const uint32_t depth = U16(bitmap, 14);
  uint32_t colors = U32(bitmap, 32);
  if (colors == 0 && depth <= 8) colors = 1U << depth;
  if (header == 40 && U32(bitmap, 16) == kBitFields) colors += 3;
  std::string file = "BM";
  for (const uint32_t field : {static_cast<uint32_t>(kFileHeader + bitmap.size()), 0U,
                               kFileHeader + header + 4 * colors}) {
    for (const int shift : {0, 8, 16, 24}) file += static_cast<char>(field >> shift);
  }
  return file.append(bitmap);
}

}  // namespace common
}  // namespace reprise::io::office
