#ifndef REPRISE_INDEX_STORE_ROCKSDB_FOLDER_H_
#define REPRISE_INDEX_STORE_ROCKSDB_FOLDER_H_

#include <memory>
#include <string>

#include "index/base/owned_file.h"
#include "index/base/status.h"

namespace reprise::store::rocks {

// A claim on the folder of an index: for one writer, or for any number of readers. It lasts until
// this object is destroyed or the process ends.
class Folder {
 public:
  enum class Access : uint8_t { kRead, kWrite, kCreate };

  // Refuses a folder that is in use, is no index, or has a format that this release does not know.
  // kCreate also takes a folder that is missing or empty, and labels it as an index.
  static absl::StatusOr<Folder> Claim(const std::string& path, Access access);

 private:
  explicit Folder(base::OwnedFile lock) : lock_(std::move(lock)) {}

  base::OwnedFile lock_;
};

// Locks any folder for as long as the result is open. It does not wait: ABORTED means that somebody
// else has it.
absl::StatusOr<base::OwnedFile> LockFolder(const std::string& path, bool exclusive);

// What the FORMAT file of this release's indexes holds.
std::string FormatLabel();

// OK if `label`, found at `path`, names a format that this release reads.
absl::Status CheckFormatLabel(const std::string& label, const std::string& path);

// Writes the FORMAT file durably, or not at all.
absl::Status WriteFormatLabel(const std::string& folder, const std::string& label);

// Makes the names in a folder durable.
absl::Status SyncFolder(const std::string& path);

}  // namespace reprise::store::rocks

#endif  // REPRISE_INDEX_STORE_ROCKSDB_FOLDER_H_
