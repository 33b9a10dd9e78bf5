#include "index/engine/index.h"

#include "index/base/database_url.h"
#include "index/base/exceptions.h"
#include "index/engine/folder_index.h"
#include "index/store/postgres/postgres_store.h"

namespace reprise::engine {
namespace {

// An index in PostgreSQL. It has nothing to recover: each call connects anew if it must.
class SharedIndex final : public Index {
 public:
  explicit SharedIndex(std::shared_ptr<collection::Catalog> catalog)
      : catalog_(std::move(catalog)) {}

  std::shared_ptr<collection::Catalog> ForReading() override { return catalog_; }
  absl::Status WithFiles(const FileUser& /*use*/,
                         const base::Cancellation& /*cancellation*/) override {
    return UsePostgresBackups();
  }

 private:
  absl::Status ResumeWriting(const base::Cancellation& /*cancellation*/) override {
    return absl::OkStatus();
  }

  const std::shared_ptr<collection::Catalog> catalog_;
};

absl::StatusOr<std::unique_ptr<Index>> OpenShared(const IndexOptions& options) {
  ASSIGN_OR_RETURN(std::unique_ptr<store::Store> store,
                   store::postgres::OpenStore({.url = options.database.path,
                                               .read_only = options.database.read_only,
                                               .create = options.create,
                                               .cache_bytes = options.database.cache_bytes,
                                               .timing = options.timing},
                                              collection::StoreIndexing()));
  ASSIGN_OR_RETURN(std::unique_ptr<collection::Catalog> catalog,
                   collection::Catalog::Open(std::move(store), options.collections));
  return std::make_unique<SharedIndex>(std::move(catalog));
}

}  // namespace

absl::StatusOr<std::unique_ptr<Index>> Index::Open(IndexOptions options) {
  return base::CatchExceptions([&] {
    return base::IsDatabaseUrl(options.database.path) ? OpenShared(options)
                                                      : FolderIndex::Open(std::move(options));
  });
}

absl::StatusOr<std::shared_ptr<collection::Catalog>> Index::ForWriting(
    const base::Cancellation& cancellation) {
  RETURN_IF_ERROR(ResumeWriting(cancellation));
  return ForReading();
}

absl::Status Index::Health() {
  RETURN_IF_ERROR(WriteFailure());
  return ForReading()->store().damage();
}

absl::StatusOr<std::unique_ptr<collection::Catalog>> NewScratchCatalog() {
  ASSIGN_OR_RETURN(std::unique_ptr<store::Store> store,
                   store::rocks::RocksStore::Open({}, collection::StoreIndexing()));
  return collection::Catalog::Open(std::move(store), {});
}

absl::Status UsePostgresBackups() {
  return absl::FailedPreconditionError(
      "an index in PostgreSQL is backed up and restored with PostgreSQL's own tools, such as "
      "pg_dump and pg_restore, or "
      "pg_basebackup; `reprise copy` copies one to or from a folder");
}

}  // namespace reprise::engine
