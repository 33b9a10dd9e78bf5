#ifndef REPRISE_INDEX_STORE_ROCKSDB_ROCKS_COLLECTION_H_
#define REPRISE_INDEX_STORE_ROCKSDB_ROCKS_COLLECTION_H_

#include <atomic>
#include <memory>
#include <optional>

#include "index/base/mutex.h"
#include "index/base/turn.h"
#include "index/store/collection_store.h"
#include "index/store/indexing.h"
#include "index/store/rocksdb/bucket_filter.h"
#include "index/store/rocksdb/id_filter.h"
#include "index/store/rocksdb/postings.h"

namespace reprise::store::rocks {

// A collection of a Database. Long work does not hold the write turn, since each waiting writer
// takes up room in the server that writers to other collections need.
class RocksCollection final : public CollectionStore {
 public:
  // Works out the postings that `manifest` does not cover. `indexing` outlives the collection.
  static absl::StatusOr<std::unique_ptr<CollectionStore>> Open(Database& database,
                                                               const Indexing& indexing,
                                                               stored::Collection definition,
                                                               stored::Manifest manifest,
                                                               const PostingsOptions& options);

  absl::StatusOr<Snapshot> Read() override;
  std::unique_ptr<DocumentSnapshot> ReadIfCheap() const override;
  void ExpectLookups(size_t lookups, const base::Cancellation& cancellation) override;
  absl::StatusOr<std::unique_ptr<Transaction>> Write(
      const base::Cancellation& cancellation) override;

  size_t memtable_size() const override;
  absl::Status Flush(size_t least, const base::Cancellation& cancellation) override;
  absl::Status WaitForCompaction() override;
  absl::Status Compact(const base::Cancellation& cancellation) override;
  // Once begun, it runs to its end.
  absl::Status Rebuild(const base::Cancellation& cancellation) override;

  // After these two, queries go on, and the postings are deleted when the last one ends. Those for
  // the new settings are worked out when the collection is opened again.
  absl::Status Redefine(const stored::Collection& definition,
                        const std::function<absl::Status(const Begin&)>& prepare,
                        const base::Cancellation& cancellation) override;
  absl::Status Remove(const base::Cancellation& cancellation) override;
  bool closed() const override { return closed_; }

 private:
  class Writer;  // In rocks_transaction.cc.

  struct Closing {
    absl::Status refusal;                               // For later writes.
    std::function<absl::Status(const Begin&)> prepare;  // May be null.
    std::function<absl::Status()> change;               // Makes the database forget the postings.
  };

  RocksCollection(Database& database, const Indexing& indexing, stored::Collection definition,
                  const PostingsOptions& options)
      : database_(database),
        indexing_(indexing),
        definition_(std::move(definition)),
        options_(options) {}

  // `lock` is the one on write_turn_.
  absl::Status CheckWritable(const base::TurnLock& lock) const
      ABSL_EXCLUSIVE_LOCKS_REQUIRED(write_turn_);
  // For Closing::prepare, which is not refused.
  std::unique_ptr<Transaction> WriteWhileClosing();

  std::shared_ptr<Postings> NewPostings(stored::Manifest manifest) const;
  // Adds the postings of the stored documents from `next` on, and moves `next` past them.
  absl::Status AddStored(Postings& postings, DocNumber& next) const;
  void SetPostings(std::shared_ptr<Postings> postings);
  std::shared_ptr<Postings> postings() const;
  absl::Status RebuildStopped();
  absl::Status Close(const Closing& closing, const base::Cancellation& cancellation);

  Database& database_;
  const Indexing& indexing_;
  const stored::Collection definition_;
  const PostingsOptions options_;

  // Held throughout by Compact, Rebuild and Close.
  base::Turn maintenance_turn_ ABSL_ACQUIRED_BEFORE(write_turn_);
  std::atomic<bool> closed_ = false;

  base::Turn write_turn_;  // Also held for every call on postings() that is not thread-safe.
  stored::Counters counters_ ABSL_GUARDED_BY(write_turn_);
  absl::Status refusal_ ABSL_GUARDED_BY(write_turn_);
  bool new_load_ = false;  // A large load into an empty collection. Set while opening.
  std::optional<IdFilter> all_ids_ ABSL_GUARDED_BY(write_turn_);  // Only for such a load.

  LazyBucketFilter bucket_filter_;
  mutable base::Mutex postings_mutex_;
  std::shared_ptr<Postings> postings_ ABSL_GUARDED_BY(postings_mutex_);
};

}  // namespace reprise::store::rocks

#endif  // REPRISE_INDEX_STORE_ROCKSDB_ROCKS_COLLECTION_H_
