#ifndef REPRISE_INDEX_IO_OFFICE_COMMON_COMPOUND_FILE_H_
#define REPRISE_INDEX_IO_OFFICE_COMMON_COMPOUND_FILE_H_

#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "index/base/status.h"

namespace reprise::io::office {
inline namespace common {

inline constexpr std::string_view kCompoundFileMagic = "\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1";

// An OLE compound file ([MS-CFB]): a small file system, whose folders are called storages and whose
// files are called streams.
class CompoundFile {
 public:
  // The entries of a storage, by their names in lower case.
  using Storage = std::map<std::string, uint32_t, std::less<>>;

  // `bytes` must outlive the result.
  static absl::StatusOr<CompoundFile> Open(std::string_view bytes);

  const Storage& root() const { return root_; }
  // Each is empty if there is no such entry. Each entry is listed once in all, and no more bytes
  // are read in all than a sound file can hold, so a file cannot multiply its content.
  Storage List(const Storage& parent, std::string_view name);
  std::string Read(const Storage& parent, std::string_view name);
  // Whether a stream that was read was shorter than its entry says.
  bool is_cut_off() const { return cut_off_; }

 private:
  std::string_view Sector(uint32_t number) const;
  std::string_view Entry(uint32_t number) const;
  Storage Children(uint32_t entry);
  // Follows a chain of sectors for `size` bytes, or to its end.
  std::string Chain(uint32_t first, size_t size, bool mini);

  std::string_view bytes_;
  size_t sector_size_ = 0;
  size_t room_ = 0;  // The bytes that may still be read.
  bool cut_off_ = false;
  std::string fat_;  // The file allocation table: for each sector, the next of its chain.
  std::string mini_fat_;
  std::string mini_stream_;  // Holds the sectors of the small streams.
  std::string directory_;
  std::vector<bool> listed_;
  Storage root_;
};

}  // namespace common
}  // namespace reprise::io::office

#endif  // REPRISE_INDEX_IO_OFFICE_COMMON_COMPOUND_FILE_H_
