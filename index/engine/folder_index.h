#ifndef REPRISE_INDEX_ENGINE_FOLDER_INDEX_H_
#define REPRISE_INDEX_ENGINE_FOLDER_INDEX_H_

#include <atomic>
#include <chrono>
#include <memory>
#include <optional>
#include <vector>

#include "index/base/mutex.h"
#include "index/base/turn.h"
#include "index/engine/index.h"
#include "index/store/rocksdb/folder.h"
#include "index/store/rocksdb/rocks_store.h"

namespace reprise::engine {

// An index in RocksDB, kept open through failures of the disk: while writing fails, reading goes
// on, and the first write that finds the disk working opens the store anew, which brings memory and
// disk back into agreement. The failed catalog answers queries until the new one is ready, and the
// calls that hold it end on it, so neither waits for the other.
class FolderIndex final : public Index {
 public:
  static absl::StatusOr<std::unique_ptr<Index>> Open(IndexOptions options);

  std::shared_ptr<collection::Catalog> ForReading() override;
  // Opening anew would replace the files, so if writing has stopped, it resumes only afterwards.
  absl::Status WithFiles(const FileUser& use, const base::Cancellation& cancellation) override;

 private:
  using Catalog = collection::Catalog;

  explicit FolderIndex(IndexOptions options) : options_(std::move(options)) {}

  absl::Status ResumeWriting(const base::Cancellation& cancellation) override;
  absl::Status OpenFirst();
  absl::StatusOr<std::shared_ptr<Catalog>> OpenCatalog(bool read_only) const;
  absl::Status Recover(Catalog& failed) ABSL_EXCLUSIVE_LOCKS_REQUIRED(recovery_turn_);
  void SetCatalog(std::shared_ptr<Catalog> catalog);
  void CloseAnIdleCatalog();

  const IndexOptions options_;
  std::optional<store::rocks::Folder> folder_;  // Set while opening. None for an index in memory.

  base::Turn recovery_turn_;
  // Why opening anew last failed, and when it is worth another try.
  absl::Status reopen_failure_ ABSL_GUARDED_BY(recovery_turn_);
  std::chrono::steady_clock::time_point next_reopen_ ABSL_GUARDED_BY(recovery_turn_);
  std::atomic<int> file_users_ = 0;  // Raised only with recovery_turn_ held.

  base::Mutex mutex_;
  std::shared_ptr<Catalog> catalog_ ABSL_GUARDED_BY(mutex_);
  // Those that failed before it. Closing one can take a second, which no query should have to pay.
  std::vector<std::shared_ptr<Catalog>> replaced_ ABSL_GUARDED_BY(mutex_);
};

// The store of a catalog that a FolderIndex has given out.
inline store::rocks::RocksStore& RocksOf(const collection::Catalog& catalog) {
  return dynamic_cast<store::rocks::RocksStore&>(catalog.store());
}

}  // namespace reprise::engine

#endif  // REPRISE_INDEX_ENGINE_FOLDER_INDEX_H_
