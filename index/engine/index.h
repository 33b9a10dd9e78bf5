#ifndef REPRISE_INDEX_ENGINE_INDEX_H_
#define REPRISE_INDEX_ENGINE_INDEX_H_

#include <functional>
#include <memory>

#include "index/collection/catalog.h"
#include "index/store/postgres/options.h"
#include "index/store/rocksdb/database.h"

namespace reprise::engine {

struct IndexOptions {
  // `path` is a folder or a postgresql:// URL. For a URL, only `read_only` and `cache_bytes` count
  // besides. For a folder, `read_only` is a wish: an index that must be repaired or migrated first
  // is opened for writing.
  store::rocks::DatabaseOptions database;
  collection::CollectionOptions collections;
  bool create = false;  // Make the index if there is none.
  store::postgres::Timing timing;
};

// The way into the engine, and the one place that chooses a store. Thread-safe.
class Index {
 public:
  using FileUser = std::function<absl::Status(store::rocks::Database&)>;

  static absl::StatusOr<std::unique_ptr<Index>> Open(IndexOptions options);

  virtual ~Index() = default;

  // A catalog is for one request, and must not outlive the index.
  virtual std::shared_ptr<collection::Catalog> ForReading() = 0;
  // It may first have to recover from a failure. The cancellation ends a wait for a recovery that
  // another call is making.
  absl::StatusOr<std::shared_ptr<collection::Catalog>> ForWriting(
      const base::Cancellation& cancellation = {});

  // Runs `use` on a database whose files stay where they are, as a backup needs.
  virtual absl::Status WithFiles(const FileUser& use, const base::Cancellation& cancellation) = 0;

  // OK unless writing has stopped, or a read has met a damaged segment that is not repaired yet.
  // The latter is DATA_LOSS.
  absl::Status Health();
  // OK unless writing has stopped.
  absl::Status WriteFailure() { return ForReading()->store().failure(); }
  // Whether queries fail too, as when PostgreSQL is down.
  bool Unreachable() { return !ForReading()->store().readable(); }

 private:
  virtual absl::Status ResumeWriting(const base::Cancellation& cancellation) = 0;
};

// An empty index in memory.
absl::StatusOr<std::unique_ptr<collection::Catalog>> NewScratchCatalog();

// The refusal to back up or restore an index in PostgreSQL.
absl::Status UsePostgresBackups();

}  // namespace reprise::engine

#endif  // REPRISE_INDEX_ENGINE_INDEX_H_
