#include "index/collection/group_commit.h"

#include <chrono>

#include "index/base/exceptions.h"

namespace reprise::collection {

absl::Status GroupCommit::Run(Batch batch, Begin begin, Commit commit,
                              const base::Cancellation& cancellation) {
  Waiter own{batch};
  base::MutexLock lock(mutex_);
  waiting_.push_back(&own);
  while (leading_ && !own.result.has_value()) {
    finished_.WaitUntil(mutex_, std::chrono::steady_clock::now() + std::chrono::milliseconds(20));
    if (own.taken) continue;
    if (absl::Status cancelled = base::CatchExceptions([&] { return cancellation.Check(); });
        !cancelled.ok()) {
      std::erase(waiting_, &own);
      return cancelled;
    }
  }
  if (own.result.has_value()) return *own.result;

  leading_ = true;
  lock.Unlock();
  std::vector<Waiter*> group;
  absl::Status result = base::CatchExceptions([&] { return Lead(begin, commit, group); });
  lock.Lock();
  std::erase(waiting_, &own);
  for (Waiter* waiter : group) waiter->result = result;
  leading_ = false;
  finished_.NotifyAll();
  return result;
}

absl::Status GroupCommit::Lead(Begin begin, Commit commit, std::vector<Waiter*>& group) {
  ASSIGN_OR_RETURN(const std::unique_ptr<store::Transaction> transaction, begin());
  {
    const base::MutexLock lock(mutex_);
    group.swap(waiting_);
    for (Waiter* waiter : group) waiter->taken = true;
  }
  std::vector<Batch> batches;
  batches.reserve(group.size());
  for (const Waiter* waiter : group) batches.push_back(waiter->batch);
  return commit(*transaction, batches);
}

}  // namespace reprise::collection
