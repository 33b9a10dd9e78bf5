#ifndef REPRISE_INDEX_STORE_POSTGRES_FOLLOWER_H_
#define REPRISE_INDEX_STORE_POSTGRES_FOLLOWER_H_

#include <chrono>
#include <memory>
#include <span>
#include <vector>

#include "index/base/turn.h"
#include "index/store/hash_memtable.h"
#include "index/store/postgres/collection_row.h"

namespace reprise::store::postgres {

// FAILED_PRECONDITION if the manifest has postings that were made by another method.
absl::Status CheckMethod(const stored::Manifest& manifest, const std::string& method);

// Adds to `to` the postings of `from` for the documents from its first number up to `end`.
void CopyPostings(const Memtable& from, DocNumber end, Memtable& to);

// Keeps this process's memtable of one collection. The postings above the manifest's watermark are
// stored nowhere: each server works them out from the records, whoever wrote those. Thread-safe.
class Follower {
 public:
  Follower(const Indexing& indexing, stored::Collection definition)
      : indexing_(indexing),
        definition_(std::move(definition)),
        method_(indexing.method(definition_)) {}

  // The memtable that goes with `state`, if it is at hand. Otherwise null.
  std::shared_ptr<const Memtable> Covering(const CollectionState& state) const;

  // The same, after reading from `documents` what it lacks. Outdated() if the memtable has moved on
  // past `state`, which cannot be for one that was read with the turn or the write lock held.
  absl::StatusOr<std::shared_ptr<const Memtable>> Follow(const CollectionState& state,
                                                         const DocumentSnapshot& documents)
      ABSL_EXCLUSIVE_LOCKS_REQUIRED(turn);

  // Takes the postings of documents that this process has just committed, from number `first` on.
  void AddOwn(DocNumber first, std::span<const std::span<const PostingKey>> documents)
      ABSL_EXCLUSIVE_LOCKS_REQUIRED(turn);

  size_t memtable_size() const;
  // Whether it was in step with the database a moment ago, so that following now is quick.
  bool IsRecent() const;
  const std::string& method() const { return method_; }

  base::Turn turn;

 private:
  struct Coverage {
    std::shared_ptr<HashMemtable> memtable;
    DocNumber end = 0;
    // It is of no use to older states: they have another watermark, or documents that were dead by
    // the time that it came to them.
    uint64_t least_version = 0;
  };

  Coverage coverage() const;
  void Publish(const Coverage& coverage);
  absl::Status CatchUp(const CollectionState& state, const DocumentSnapshot& documents,
                       Coverage& coverage) ABSL_EXCLUSIVE_LOCKS_REQUIRED(turn);

  const Indexing& indexing_;
  const stored::Collection definition_;
  const std::string method_;
  PostingKeysOf keys_of_ ABSL_GUARDED_BY(turn);

  mutable base::Mutex mutex_;
  Coverage coverage_ ABSL_GUARDED_BY(mutex_);
  mutable std::chrono::steady_clock::time_point last_in_step_ ABSL_GUARDED_BY(mutex_);
};

}  // namespace reprise::store::postgres

#endif  // REPRISE_INDEX_STORE_POSTGRES_FOLLOWER_H_
