#include "services/admission.h"

#include <algorithm>
#include <chrono>

#include "absl/cleanup/cleanup.h"
#include "index/base/pipeline.h"

namespace reprise {

Admission::Admission(const AdmissionOptions& options) : options_(options) {
  const size_t threads = ThreadCount(options.threads);
  const auto width = [this](Lane lane) -> size_t& {
    return queues_[static_cast<size_t>(lane)].free;
  };
  width(Lane::kQuick) = 4 * threads;  // These often wait for the disk,
  width(Lane::kWrite) = 2 * threads;  // and so do these.
  width(Lane::kSearch) = threads + 1;
  width(Lane::kLarge) = std::max<size_t>(1, threads / 2);
  width(Lane::kUpkeep) = 2;
}

absl::Status Admission::Run(Lane lane, size_t bytes, const Cancellation& cancellation,
                            const std::function<absl::Status()>& work) {
  Queue& queue = queues_[static_cast<size_t>(lane)];
  size_t& held = bytes_[lane == Lane::kLarge ? 1 : 0];
  std::unique_lock lock(mutex_);
  if ((queue.free == 0 && queue.waiting.size() >= options_.max_waiting) ||
      (held > 0 && held + bytes > options_.max_bytes)) {
    return absl::ResourceExhaustedError("the server is busy; try again shortly");
  }
  held += bytes;
  if (const absl::Status turn = AwaitTurn(queue, cancellation, lock); !turn.ok()) {
    held -= bytes;
    return turn;
  }
  lock.unlock();
  const absl::Cleanup pass_on = [&] {
    lock.lock();
    held -= bytes;
    if (queue.waiting.empty()) {
      ++queue.free;
    } else {
      queue.waiting.front()->notify_one();
      queue.waiting.pop_front();
    }
  };
  return work();
}

absl::Status Admission::AwaitTurn(Queue& queue, const Cancellation& cancellation,
                                  std::unique_lock<std::mutex>& lock) {
  if (queue.free > 0) {
    --queue.free;
    return absl::OkStatus();
  }
  std::condition_variable woken;
  queue.waiting.push_back(&woken);
  // A turn is handed over by taking its waiter off the list.
  const auto has_turn = [&] {
    return std::ranges::find(queue.waiting, &woken) == queue.waiting.end();
  };
  while (!woken.wait_for(lock, std::chrono::milliseconds(100), has_turn)) {
    if (absl::Status wanted = cancellation.Check(); !wanted.ok()) {
      queue.waiting.remove(&woken);
      return wanted;
    }
  }
  return absl::OkStatus();
}

}  // namespace reprise
