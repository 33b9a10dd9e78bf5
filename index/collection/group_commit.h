#ifndef REPRISE_INDEX_COLLECTION_GROUP_COMMIT_H_
#define REPRISE_INDEX_COLLECTION_GROUP_COMMIT_H_

#include <functional>
#include <span>
#include <vector>

#include "absl/functional/function_ref.h"
#include "index/base/mutex.h"
#include "index/collection/prepared_document.h"
#include "index/store/transaction.h"

namespace reprise::collection {

// Lets the puts that wait for a collection's write lock share one transaction, and so one wait for
// the disk or the standby. The first to find nobody committing leads, for all that have come by the
// time that it has the lock. Thread-safe.
class GroupCommit {
 public:
  using Batch = std::span<PreparedDocument>;
  using Begin = absl::FunctionRef<absl::StatusOr<std::unique_ptr<store::Transaction>>()>;
  using Commit = absl::FunctionRef<absl::Status(store::Transaction&, std::span<const Batch>)>;

  // Returns once `batch` is committed, by this call's functions or by another's. The cancellation
  // ends the wait unless a leader has taken the batch up.
  absl::Status Run(Batch batch, Begin begin, Commit commit, const base::Cancellation& cancellation);

 private:
  struct Waiter {
    Batch batch;
    bool taken = false;
    std::optional<absl::Status> result;
  };

  // Moves the waiters into `group` once it has the lock.
  absl::Status Lead(Begin begin, Commit commit, std::vector<Waiter*>& group);

  base::Mutex mutex_;
  base::Condition finished_;
  std::vector<Waiter*> waiting_ ABSL_GUARDED_BY(mutex_);
  bool leading_ ABSL_GUARDED_BY(mutex_) = false;
};

}  // namespace reprise::collection

#endif  // REPRISE_INDEX_COLLECTION_GROUP_COMMIT_H_
