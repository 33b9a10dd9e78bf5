#ifndef REPRISE_INDEX_IO_FORMATS_ARCHIVE_H_
#define REPRISE_INDEX_IO_FORMATS_ARCHIVE_H_

#include <cstdint>
#include <memory>
#include <optional>
#include <string>

#include "index/io/stream/byte_source.h"

struct archive;

namespace reprise::io::formats {

// The files in a ZIP or tar archive. As a source, it gives the bytes of the current one. Nothing
// is ever written to disk, so a member's name is only a label.
class Archive final : public stream::ByteSource {
 public:
  struct Member {
    std::string name;      // In any encoding.
    uint64_t size = 0;     // As the archive claims; 0 if it does not say.
    absl::Status refusal;  // Why its bytes cannot be read.
  };

  // Reads `source` from its start. That of a ZIP file must be able to seek.
  Archive(stream::ByteSource& source, bool is_zip);
  Archive(const Archive&) = delete;
  Archive& operator=(const Archive&) = delete;

  // The next member that is not a folder, or nothing at the end. An error ends the archive.
  absl::StatusOr<std::optional<Member>> Next();
  absl::StatusOr<size_t> Read(char* out, size_t size) override;

 private:
  absl::Status Damage() const;

  stream::ByteSource& source_;
  uint64_t offset_ = 0;
  std::string piece_ = std::string(64 << 10, '\0');
  std::unique_ptr<archive, int (*)(archive*)> archive_;
  bool opened_ = false;
};

}  // namespace reprise::io::formats

#endif  // REPRISE_INDEX_IO_FORMATS_ARCHIVE_H_
