#ifndef REPRISE_INDEX_STORE_ROCKSDB_ROCKS_STORE_H_
#define REPRISE_INDEX_STORE_ROCKSDB_ROCKS_STORE_H_

#include <memory>
#include <utility>

#include "index/store/rocksdb/manifests.h"
#include "index/store/store.h"

namespace reprise::store::rocks {

// An index in a RocksDB database, which belongs to one process.
class RocksStore final : public Store {
 public:
  // The caller holds the Folder.
  static absl::StatusOr<std::unique_ptr<RocksStore>> Open(const DatabaseOptions& options,
                                                          Indexing indexing);

  Database& database() const { return *database_; }
  // Whether opening found postings that are of no use to this release and must be worked out anew.
  bool discarded_postings() const { return recovered_.any_discarded; }

  Traits traits() const override;
  absl::StatusOr<std::vector<Listing>> ListCollections() override;
  absl::StatusOr<std::optional<Listing>> FindCollection(const std::string& name) override;
  absl::StatusOr<std::optional<Listing>> AddCollection(stored::Collection definition) override;
  absl::StatusOr<std::unique_ptr<CollectionStore>> OpenCollection(
      const Listing& listing, const PostingsOptions& options) override;
  // Its segments go when the database is next opened.
  absl::Status RemoveCollection(const Listing& listing) override;
  absl::Status Guard(const std::function<absl::Status()>& change) override;

  absl::Status Persist() override { return database_->Persist(); }
  absl::Status Purge(const base::Cancellation& cancellation) override {
    return database_->Purge(cancellation);
  }
  absl::Status failure() const override { return database_->failure(); }
  absl::Status damage() const override { return database_->damage(); }
  uint64_t CountDocuments() override;
  uint64_t DiskBytes() override { return database_->DiskBytes(); }

 private:
  RocksStore(std::unique_ptr<Database> database, Indexing indexing, RecoveredManifests recovered)
      : database_(std::move(database)),
        indexing_(std::move(indexing)),
        recovered_(std::move(recovered)) {}

  const std::unique_ptr<Database> database_;
  const Indexing indexing_;
  // A read-only database needs them, since it cannot store that it has discarded one.
  const RecoveredManifests recovered_;
};

}  // namespace reprise::store::rocks

#endif  // REPRISE_INDEX_STORE_ROCKSDB_ROCKS_STORE_H_
