#ifndef REPRISE_INDEX_STORE_COLLECTION_STORE_H_
#define REPRISE_INDEX_STORE_COLLECTION_STORE_H_

#include <functional>
#include <memory>

#include "index/store/transaction.h"

namespace reprise::store {

struct PostingsOptions {
  // A memtable is flushed once it has this many postings.
  size_t memtable_size = 2'000'000;
  // For loading with no queries: memtables have no posting lists, and segments are merged more
  // lazily.
  bool bulk = false;
  int threads = 0;                 // That flush a bulk memtable. 0: one for each core.
  bool bulk_with_lookups = false;  // A bulk load that searches: its memtables keep posting lists.
  // For a long-lived process: merge the segments that a bulk load left, in the background.
  bool merge_on_open = false;
};

// The stored side of one open collection: its documents, and the life of their postings from a
// memtable through flushes and merges. Thread-safe: writers take turns, and hold up no reader. A
// cancellation ends the wait for a turn. It must not outlive its Store.
class CollectionStore {
 public:
  using Begin = std::function<absl::StatusOr<std::unique_ptr<Transaction>>()>;

  virtual ~CollectionStore() = default;

  // Has every write that was acknowledged before the call, by whichever process.
  virtual absl::StatusOr<Snapshot> Read() = 0;
  // For finding out which documents need no fingerprinting, as they are stored already. Null if
  // looking would cost more than it can save.
  virtual std::unique_ptr<DocumentSnapshot> ReadIfCheap() const { return nullptr; }
  // Says that about so many bands will be looked up. It may take a while, to make that quicker.
  virtual void ExpectLookups(size_t /*lookups*/, const base::Cancellation& /*cancellation*/) {}

  virtual absl::StatusOr<std::unique_ptr<Transaction>> Write(
      const base::Cancellation& cancellation) = 0;

  // The postings that are in memory alone.
  virtual size_t memtable_size() const = 0;
  // Moves those into a segment, if there are at least `least` of them.
  virtual absl::Status Flush(size_t least, const base::Cancellation& cancellation) = 0;
  // Waits for the flushes and merges that are due.
  virtual absl::Status WaitForCompaction() = 0;
  // Drops the postings of deleted documents, leaving as few segments as possible.
  virtual absl::Status Compact(const base::Cancellation& cancellation) = 0;
  // Works out all postings anew from the records. Queries and writes use the old ones until it is
  // done.
  virtual absl::Status Rebuild(const base::Cancellation& cancellation) = 0;
  // For now and then: the part of upkeep that no write sets off.
  virtual absl::Status Maintain() { return absl::OkStatus(); }

  // The next two close this object on success: it takes no more writes.

  // Gives the collection new settings. Before that, `prepare` may write through the function that
  // it gets, while all other writes are refused. It may be null.
  virtual absl::Status Redefine(const stored::Collection& definition,
                                const std::function<absl::Status(const Begin&)>& prepare,
                                const base::Cancellation& cancellation) = 0;
  virtual absl::Status Remove(const base::Cancellation& cancellation) = 0;
  virtual bool closed() const = 0;
};

// The refusals of a write that meets one of those two.
inline absl::Status BeingReindexed() {
  return absl::UnavailableError("the collection is being reindexed");
}
inline absl::Status JustDeleted() {
  return absl::NotFoundError("the collection has just been deleted");
}

}  // namespace reprise::store

#endif  // REPRISE_INDEX_STORE_COLLECTION_STORE_H_
