#include "index/io/office/common/compound_file.h"

#include <algorithm>

#include "index/base/ascii.h"
#include "index/io/office/common/binary.h"

namespace reprise::io::office {
inline namespace common {
namespace {

constexpr size_t kEntryBytes = 128;
constexpr size_t kMiniSectorBytes = 64;
constexpr size_t kSmallestLargeStream = 4096;

}  // namespace

absl::StatusOr<CompoundFile> CompoundFile::Open(std::string_view bytes) {
  absl::Status damaged =
      absl::InvalidArgumentError("an old Office file that is damaged or cut off; get a new copy");
  const uint32_t shift = U16(bytes, 30);
  if (!bytes.starts_with(kCompoundFileMagic) || (shift != 9 && shift != 12)) return damaged;
  CompoundFile file;
  file.bytes_ = bytes;
  file.sector_size_ = size_t{1} << shift;
  file.room_ = 4 * bytes.size();  // A small stream is read twice, and some streams are asked twice.

  // The header lists the table's first 109 sectors, and a chain of sectors lists the others.
  std::string_view list = Slice(bytes, 76, 436);
  uint32_t next = U32(bytes, 68);
  const size_t table_bytes = 4 * (bytes.size() / file.sector_size_);
  while (file.fat_.size() < table_bytes) {
    if (list.empty()) {
      list = Slice(file.Sector(next), 0, file.sector_size_ - 4);
      next = U32(file.Sector(next), file.sector_size_ - 4);
    }
    const std::string_view sector = file.Sector(U32(list, 0));
    if (list.empty() || sector.empty()) break;
    file.fat_ += sector;
    list = Slice(list, 4);
  }
  file.directory_ = file.Chain(U32(bytes, 48), bytes.size(), false);
  file.mini_fat_ = file.Chain(U32(bytes, 60), bytes.size(), false);
  file.mini_stream_ = file.Chain(U32(file.Entry(0), 116), U32(file.Entry(0), 120), false);
  file.listed_.resize(file.directory_.size() / kEntryBytes);
  file.root_ = file.Children(0);
  if (file.root_.empty()) return damaged;
  return file;
}

std::string_view CompoundFile::Sector(uint32_t number) const {
  return Slice(bytes_, (size_t{number} + 1) * sector_size_, sector_size_);
}

std::string_view CompoundFile::Entry(uint32_t number) const {
  return Slice(directory_, number * kEntryBytes, kEntryBytes);
}

std::string CompoundFile::Chain(uint32_t first, size_t size, bool mini) {
  const std::string_view table = mini ? mini_fat_ : fat_;
  size = std::min({size, room_, bytes_.size()});
  std::string content;
  for (size_t at = first; content.size() < size && at < table.size() / 4; at = U32(table, 4 * at)) {
    const std::string_view sector =
        mini ? Slice(mini_stream_, at * kMiniSectorBytes, kMiniSectorBytes) : Sector(at);
    if (sector.empty()) break;
    content += sector.substr(0, size - content.size());
  }
  room_ -= content.size();
  return content;
}

CompoundFile::Storage CompoundFile::Children(uint32_t entry) {
  // They form a binary tree.
  Storage storage;
  for (std::vector<uint32_t> open = {U32(Entry(entry), 76)}; !open.empty();) {
    const uint32_t number = open.back();
    open.pop_back();
    if (number == 0 || number >= listed_.size() || listed_[number]) continue;
    listed_[number] = true;
    const std::string_view child = Entry(number);
    storage[base::LowerAscii(FromUtf16(child.substr(0, std::min(U16(child, 64), 64U))))] = number;
    open.insert(open.end(), {U32(child, 68), U32(child, 72)});
  }
  return storage;
}

CompoundFile::Storage CompoundFile::List(const Storage& parent, std::string_view name) {
  const auto entry = parent.find(name);
  return entry == parent.end() ? Storage() : Children(entry->second);
}

std::string CompoundFile::Read(const Storage& parent, std::string_view name) {
  constexpr uint32_t kStream = 2;
  const auto found = parent.find(name);
  if (found == parent.end() || U8(Entry(found->second), 66) != kStream) return "";
  const std::string_view entry = Entry(found->second);
  const size_t size = U32(entry, 120);
  std::string content = Chain(U32(entry, 116), size, size < kSmallestLargeStream);
  cut_off_ |= content.size() < size;
  return content;
}

}  // namespace common
}  // namespace reprise::io::office
