#ifndef REPRISE_INDEX_ENGINE_INDEX_H_
#define REPRISE_INDEX_ENGINE_INDEX_H_

#include <memory>
#include <mutex>

#include "index/engine/catalog.h"
#include "index/store/folder.h"

namespace reprise {

struct IndexOptions {
  // `read_only` is a wish: an index that must be mended or migrated first is opened for writing.
  DatabaseOptions database;
  CollectionOptions collections;
  bool create = false;  // Make the index if there is none.
};

// The way into the engine. It keeps an index open through failures of the disk: while writing
// fails, reading goes on, and the first write that finds the disk working opens the store anew,
// which brings memory and disk back into agreement. Thread-safe.
class Index {
 public:
  static absl::StatusOr<std::unique_ptr<Index>> Open(IndexOptions options);

  // A catalog is for one request. Holding it longer, or asking for a second meanwhile, blocks
  // recovery.
  absl::StatusOr<std::shared_ptr<Catalog>> ForReading();
  absl::StatusOr<std::shared_ptr<Catalog>> ForWriting();

  // OK unless writing has stopped.
  absl::Status Health();

 private:
  explicit Index(IndexOptions options) : options_(std::move(options)) {}

  absl::Status OpenFirst();
  absl::Status Recover();
  absl::Status OpenCatalog(bool read_only);
  absl::Status HealthLocked() const;

  IndexOptions options_;
  std::optional<Folder> folder_;  // None for an index in memory.

  std::mutex mutex_;
  std::shared_ptr<Catalog> catalog_;  // Null if opening anew failed altogether.
  absl::Status open_failure_;         // Why it is null, or read-only against our wish.
};

}  // namespace reprise

#endif  // REPRISE_INDEX_ENGINE_INDEX_H_
