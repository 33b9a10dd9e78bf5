#ifndef REPRISE_INDEX_STORE_POSTGRES_POSTGRES_COLLECTION_H_
#define REPRISE_INDEX_STORE_POSTGRES_POSTGRES_COLLECTION_H_

#include <atomic>
#include <future>
#include <memory>

#include "index/store/merge_policy.h"
#include "index/store/postgres/follower.h"
#include "index/store/postgres/lease.h"

namespace reprise::store::postgres {

// One incarnation of a collection in PostgreSQL. Whichever process finds a flush or a merge due
// takes the lease for it. No failure is kept: the next call starts again from what the database
// says.
class PostgresCollection final : public CollectionStore {
 public:
  PostgresCollection(Database& database, Listing listing, const PostingsOptions& options);
  ~PostgresCollection() override;

  absl::StatusOr<Snapshot> Read() override;
  absl::StatusOr<std::unique_ptr<Transaction>> Write(
      const base::Cancellation& cancellation) override {
    return WriteUnder(nullptr, cancellation);
  }

  size_t memtable_size() const override { return follower_.memtable_size(); }
  absl::Status Flush(size_t least, const base::Cancellation& cancellation) override;
  // It leaves to another process the merges that that is at.
  absl::Status WaitForCompaction() override;
  absl::Status Compact(const base::Cancellation& cancellation) override;
  absl::Status Rebuild(const base::Cancellation& cancellation) override;
  // Follows the other processes, so that a query need not, and starts the jobs that are due.
  absl::Status Maintain() override;

  // The new postings are built beside the old ones, which serve until the two are swapped.
  absl::Status Redefine(const stored::Collection& definition,
                        const std::function<absl::Status(const Begin&)>& prepare,
                        const base::Cancellation& cancellation) override;
  absl::Status Remove(const base::Cancellation& cancellation) override;
  bool closed() const override { return closed_; }

 private:
  struct Followed {
    OpenRow row;
    std::shared_ptr<const DocumentSnapshot> documents;
    absl::StatusOr<std::shared_ptr<const Memtable>> memtable;
  };

  // A job that runs beside the calls.
  struct Background {
    std::future<void> task;
    absl::Status failure;  // Of the last run, until someone has been told.
    std::chrono::steady_clock::time_point next_start;
  };

  uint32_t number() const { return listing_.definition.number(); }

  // A new snapshot, with the memtable that goes with it.
  absl::StatusOr<Followed> ReadAndFollow();
  // `lease` may be null.
  absl::StatusOr<std::unique_ptr<Transaction>> WriteUnder(const Lease* lease,
                                                          const base::Cancellation& cancellation);

  absl::Status FlushUnder(const Lease& lease, size_t least, const base::Cancellation& cancellation);
  absl::Status FlushIfDue();
  absl::Status MergeWhileDue();
  absl::StatusOr<stored::Manifest> ReadManifest();
  SegmentRange DueIn(const stored::Manifest& manifest) const;

  // Unless it is running, or has just failed.
  void Start(Background& background, absl::Status (PostgresCollection::*job)());
  void AwaitBackground();

  Database& database_;
  const Listing listing_;
  const PostingsOptions options_;
  const uint64_t cache_owner_;
  Follower follower_;
  base::Turn write_turn_;
  std::atomic<bool> closed_ = false;
  const base::Cancellation until_closed_;

  base::Mutex mutex_;
  Background flush_;  // mutex_ guards what is in these two.
  Background merge_;
};

}  // namespace reprise::store::postgres

#endif  // REPRISE_INDEX_STORE_POSTGRES_POSTGRES_COLLECTION_H_
