#include "index/io/office/legacy/doc_file.h"

#include <algorithm>

#include "index/base/utf8.h"
#include "index/io/encoding/encoding.h"
#include "index/io/format.h"
#include "index/io/office/common/binary.h"
#include "index/io/office/legacy/code_pages.h"

namespace reprise::io::office::legacy {
namespace {

absl::Status DamagedDoc() {
  return absl::InvalidArgumentError(
      "a Word file (.doc) that is damaged or cut off; get a new copy");
}

// The character of a byte in a piece that has one byte for each: Windows-1252.
char16_t WideCharacter(uint32_t byte) {
  constexpr std::u16string_view kFrom80 = u"€ ‚ƒ„…†‡ˆ‰Š‹Œ Ž  ‘’“”•–—˜™š›œ žŸ";
  return byte - 0x80 < kFrom80.size() ? kFrom80[byte - 0x80] : static_cast<char16_t>(byte);
}

// A piece may have one property in short form. These are the long forms of those that matter.
std::string_view LongForm(uint32_t property) {
  const bool is_on = property >> 8 == 1 || property >> 8 == 0x81;
  switch (property >> 1 & 0x7F) {
    case 0x41:  // Deleted.
      return is_on ? std::string_view("\x00\x08\x01", 3) : "";
    case 0x5C:  // Hidden.
      return is_on ? "\x3C\x08\x01" : std::string_view("\x3C\x08\x00", 3);
    case 0x62:  // A colour, which is white or else does not matter.
      return property >> 8 == 8 ? "\x42\x2A\x08" : std::string_view("\x42\x2A\x00", 3);
    default:
      return {};
  }
}

}  // namespace

DocRange PositionTable::Range(size_t index) const {
  return index < size_ ? DocRange{U32(bytes_, 4 * index), U32(bytes_, 4 * index + 4)} : DocRange();
}

std::string_view PositionTable::Record(size_t index) const {
  return Slice(bytes_, 4 * (size_ + 1) + index * record_bytes_, record_bytes_);
}

absl::Status DocFile::Open(CompoundFile& file, const CompoundFile::Storage& storage) {
  constexpr uint32_t kFastSaved = 0x4;
  constexpr uint32_t kEncrypted = 0x100;
  constexpr uint32_t kSecondTableStream = 0x200;
  constexpr uint32_t kLastVersionOfWord95 = 105;
  constexpr size_t kStories = 8;
  main_ = file.Read(storage, "worddocument");
  if (U8(main_, 1) != 0xA5 && U8(main_, 1) != 0xA6 && U8(main_, 1) != 0x80) return DamagedDoc();
  const uint32_t flags = U16(main_, 10);
  if ((flags & kEncrypted) != 0) return Encrypted();
  is_old_ = U16(main_, 2) <= kLastVersionOfWord95;
  size_t length = 0;
  for (size_t i = 0; i < kStories; ++i) {
    const size_t begin = length;
    length += U32(main_, (is_old_ ? 52 : 76) + 4 * i);
    stories_.push_back({begin, length});
  }
  if (is_old_) {
    constexpr uint32_t kMacintosh = 256;
    encoding_ = EncodingOfCodePage(
        U16(main_, 20) == kMacintosh ? 10000 : CodePageOfLanguage(U16(main_, 6)));
    if ((flags & kFastSaved) == 0) return AddPiece(length, U32(main_, 24), 1, {});
    return ReadPieces(Slice(main_, U32(main_, 352), U32(main_, 356)), length);
  }
  tables_ = file.Read(storage, (flags & kSecondTableStream) != 0 ? "1table" : "0table");
  data_ = file.Read(storage, "data");
  character_runs_ = ReadRuns(DocTable::kCharacterPages);
  paragraph_runs_ = ReadRuns(DocTable::kParagraphPages);
  return ReadPieces(Table(DocTable::kPieces), length);
}

std::string_view DocFile::Table(DocTable table) const {
  const size_t at = 154 + 8 * static_cast<size_t>(table);
  return Slice(tables_, U32(main_, at), U32(main_, at + 4));
}

absl::Status DocFile::ReadPieces(std::string_view table, size_t length) {
  constexpr uint32_t kOneByteEach = 1 << 30;
  std::vector<std::string_view> lists;
  for (; U8(table, 0) == 1; table = Slice(table, 3 + U16(table, 1))) {
    lists.push_back(Slice(table, 3, U16(table, 1)));
  }
  const PositionTable pieces(Slice(table, 5, U32(table, 1)), 8);
  for (size_t i = 0; i < pieces.size() && text_.size() < length; ++i) {
    const DocRange range = pieces.Range(i);
    if (range.begin != text_.size() || range.end < range.begin) return DamagedDoc();
    const uint32_t place = U32(pieces.Record(i), 2);
    const uint32_t property = is_old_ ? 0 : U16(pieces.Record(i), 6);
    std::string_view added = property % 2 == 0 ? LongForm(property) : "";
    if (property % 2 == 1 && property / 2 < lists.size()) added = lists[property / 2];
    const bool narrow = (place & kOneByteEach) != 0;
    RETURN_IF_ERROR(AddPiece(std::min(range.end, length) - range.begin,
                             narrow ? (place - kOneByteEach) / 2 : place, narrow || is_old_ ? 1 : 2,
                             added));
  }
  return text_.size() < length ? DamagedDoc() : absl::OkStatus();
}

absl::Status DocFile::AddPiece(size_t length, size_t offset, size_t unit_bytes,
                               std::string_view added) {
  const std::string_view bytes = Slice(main_, offset, length * unit_bytes);
  // Pieces may share bytes, but not so often that a small file has a huge text.
  if (bytes.size() < length * unit_bytes || text_.size() + length > 4 * main_.size())
    return DamagedDoc();
  pieces_.push_back({{text_.size(), text_.size() + length}, offset, unit_bytes, added});
  for (size_t at = 0; at < bytes.size(); at += unit_bytes) {
    text_ += unit_bytes == 2 ? static_cast<char16_t>(U16(bytes, at))
             : is_old_       ? static_cast<char16_t>(U8(bytes, at))
                             : WideCharacter(U8(bytes, at));
  }
  return absl::OkStatus();
}

std::vector<DocFile::Run> DocFile::ReadRuns(DocTable table) const {
  constexpr size_t kPageBytes = 512;
  const bool of_paragraphs = table == DocTable::kParagraphPages;
  const PositionTable pages(Table(table), 4);
  std::vector<Run> runs;
  for (size_t i = 0; i < pages.size(); ++i) {
    const std::string_view page =
        Slice(main_, (U32(pages.Record(i), 0) & 0x3FFFFF) * kPageBytes, kPageBytes);
    const size_t count = U8(page, kPageBytes - 1);
    for (size_t run = 0; run < count; ++run) {
      const DocRange offsets = {U32(page, 4 * run), U32(page, 4 * run + 4)};
      if (offsets.end <= offsets.begin || (!runs.empty() && offsets.end <= runs.back().offsets.end))
        continue;
      const size_t at = size_t{2} * U8(page, 4 * (count + 1) + run * (of_paragraphs ? 13 : 1));
      const size_t size = U8(page, at);
      std::string_view properties = Slice(page, at + 1, size);
      if (of_paragraphs) {
        properties = size > 0 ? Slice(page, at + 1, 2 * size - 1)
                              : Slice(page, at + 2, size_t{2} * U8(page, at + 1));
      }
      runs.push_back({offsets, at == 0 ? "" : properties});
    }
  }
  return runs;
}

DocFile::Formatting DocFile::At(size_t position, const std::vector<Run>& runs) const {
  const Piece& piece = *std::ranges::upper_bound(
      pieces_, position, {}, [](const Piece& other) { return other.positions.end; });
  const size_t offset = piece.offset + (position - piece.positions.begin) * piece.unit_bytes;
  const auto run = std::ranges::upper_bound(runs, offset, {},
                                            [](const Run& other) { return other.offsets.end; });
  Formatting formatting{.added = piece.added, .end = piece.positions.end};
  if (run == runs.end()) return formatting;
  const bool inside = run->offsets.begin <= offset;
  const size_t bytes = (inside ? run->offsets.end : run->offsets.begin) - offset;
  if (inside) formatting.own = run->properties;
  formatting.end =
      std::min(formatting.end, position + (bytes + piece.unit_bytes - 1) / piece.unit_bytes);
  return formatting;
}

DocRange DocFile::RangeOf(Story story, DocRange part) const {
  const DocRange whole = RangeOf(story);
  const size_t begin = std::min(whole.begin + part.begin, whole.end);
  return {begin, std::clamp(whole.begin + part.end, begin, whole.end)};
}

std::string DocFile::Utf8(DocRange range) const {
  std::string bytes;
  for (const char16_t unit : text().substr(range.begin, range.end - range.begin)) {
    bytes += static_cast<char>(unit);
    if (!is_old_) bytes += static_cast<char>(unit >> 8);
  }
  return is_old_ ? encoding::Decode(bytes, encoding_) : FromUtf16(bytes);
}

}  // namespace reprise::io::office::legacy
