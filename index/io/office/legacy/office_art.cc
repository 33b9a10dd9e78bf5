#include "index/io/office/legacy/office_art.h"

#include "index/io/office/common/binary.h"
#include "index/io/office/common/pictures.h"

namespace reprise::io::office::legacy {
namespace {

enum ArtType : uint32_t {
  kArtGroup = 0xF003,
  kArtShape = 0xF004,
  kArtStoreEntry = 0xF007,
  kArtShapeId = 0xF00A,
  kArtProperties = 0xF00B,
  kArtEmf = 0xF01A,
  kArtPict = 0xF01C,
  kArtBitmap = 0xF01F,
  kArtLastPicture = 0xF117,
};

struct ArtRecord {
  bool is_container = false;
  uint32_t instance = 0;
  uint32_t type = 0;
  std::string_view body;
};

ArtRecord TakeArtRecord(std::string_view& bytes) {
  const ArtRecord record = {.is_container = (U16(bytes, 0) & 0xF) == 0xF,
                            .instance = U16(bytes, 0) >> 4,
                            .type = U16(bytes, 2),
                            .body = Slice(bytes, 8, U32(bytes, 4))};
  bytes = Slice(bytes, 8 + record.body.size());
  return record;
}

std::string ImageFileOf(std::string_view bytes) {
  constexpr size_t kHashBytes = 16;
  constexpr size_t kMetafileHeader = 34;
  const ArtRecord record = TakeArtRecord(bytes);
  if (record.type < kArtEmf || record.type > kArtLastPicture) return "";
  const std::string_view data = Slice(record.body, kHashBytes * (1 + record.instance % 2));
  if (record.type == kArtBitmap) return BitmapFile(Slice(data, 1));
  if (record.type > kArtPict) return std::string(Slice(data, 1));
  const std::string_view metafile = Slice(data, kMetafileHeader);
  return U8(data, kMetafileHeader - 2) == 0 ? Inflate(metafile) : std::string(metafile);
}

// The picture's record that an entry of the store has in itself, or empty.
std::string_view PictureInEntry(std::string_view entry) { return Slice(entry, 36 + U8(entry, 33)); }

void ReadArtProperties(const ArtRecord& record, ArtShape& shape) {
  // The values that do not fit into 4 bytes follow the table.
  std::string_view long_values = Slice(record.body, size_t{6} * record.instance);
  for (size_t at = 0; at < size_t{6} * record.instance && at < record.body.size(); at += 6) {
    const uint32_t id = U16(record.body, at) & 0x3FFF;
    const uint32_t value = U32(record.body, at + 2);
    if ((U16(record.body, at) & 0x8000) != 0) {
      if (id == 0x00C0) shape.word_art = FromUtf16(Slice(long_values, 0, value));
      long_values = Slice(long_values, value);
      continue;
    }
    if (id == 0x0104) shape.picture = value;
    if (id == 0x0180) shape.fill_type = value;
    if (id == 0x0181) shape.fill_color = value;
    if (id == 0x0182) shape.opacity = value;
    // Each flag has another, 16 bits higher, that says whether it is set.
    if (id == 0x01BF && (value & 0x100000) != 0) shape.filled = (value & 0x10) != 0;
    if (id == 0x03BF && (value & 0x20000) != 0) shape.hidden = (value & 0x2) != 0;
  }
}

}  // namespace

Paint ArtShape::Fill() const {
  if (!filled || hidden) return {};
  // The high byte marks a colour of the system or of a scheme.
  if (fill_type != 0 || fill_color > kWhite) return {.color = kUnknownColor};
  return Translucent(FromBgr(fill_color), opacity / 65536.0);
}

ArtDrawing::ArtDrawing(std::string_view content, std::string_view main_stream)
    : main_stream_(main_stream) {
  ReadRecords(TakeArtRecord(content).body, 0, 0);
  // Each drawing follows a byte that says whether it is of the body or of the headers.
  while (!content.empty()) {
    content.remove_prefix(1);
    ReadRecords(TakeArtRecord(content).body, 0, 0);
  }
}

void ArtDrawing::ReadRecords(std::string_view records, uint32_t group, int depth) {
  constexpr int kDeepestGroup = 64;
  constexpr uint32_t kIsGroup = 0x1;
  constexpr uint32_t kIsRoot = 0x4;
  constexpr uint32_t kIsBackground = 0x400;
  while (!records.empty() && depth < kDeepestGroup) {
    const ArtRecord record = TakeArtRecord(records);
    if (record.type == kArtStoreEntry) {
      const std::string_view own = PictureInEntry(record.body);
      pictures_[++picture_count_] = own.empty() ? Slice(main_stream_, U32(record.body, 28)) : own;
    } else if (record.type == kArtShape) {
      ArtShape shape;
      uint32_t flags = 0;
      for (std::string_view parts = record.body; !parts.empty();) {
        const ArtRecord part = TakeArtRecord(parts);
        if (part.type == kArtProperties) ReadArtProperties(part, shape);
        if (part.type != kArtShapeId) continue;
        shape.id = U32(part.body, 0);
        flags = U32(part.body, 4);
      }
      // A group's first shape stands for the group.
      if ((flags & (kIsGroup | kIsRoot)) == kIsGroup && group == 0) group = shape.id;
      if ((flags & kIsBackground) != 0 && shape.Fill().color != kTransparent) {
        background_ = shape.Fill().color;
      }
      if ((flags & kIsGroup) == 0)
        shapes_[group != 0 ? group : shape.id].push_back(std::move(shape));
    } else if (record.is_container) {
      ReadRecords(record.body, group, depth + 1);
    }
  }
}

std::vector<ArtShape> ArtDrawing::TakeShapes(uint32_t id) { return std::exchange(shapes_[id], {}); }

std::optional<std::string> ArtDrawing::TakePicture(uint32_t number) {
  const auto picture = pictures_.extract(number);
  return picture.empty() ? std::nullopt : std::optional(ImageFileOf(picture.mapped()));
}

std::string InlinePicture(std::string_view records) {
  if (TakeArtRecord(records).type != kArtShape) return "";
  const ArtRecord entry = TakeArtRecord(records);
  return entry.type == kArtStoreEntry ? ImageFileOf(PictureInEntry(entry.body)) : "";
}

}  // namespace reprise::io::office::legacy
