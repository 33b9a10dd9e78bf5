#include "index/base/pipeline.h"

#include <sched.h>

#include <condition_variable>
#include <cstdint>
#include <mutex>
#include <optional>
#include <thread>

namespace reprise {
namespace {

class Pipeline {
 public:
  Pipeline(int slots, const Stages<const int>& stages) : stages_(stages), outcomes_(slots) {}

  void Run() {
    while (true) {
      std::unique_lock reading(read_mutex_);
      if (read_all_ || !AwaitFreeSlot()) return;
      const int slot = SlotOf(read_);
      const absl::StatusOr<bool> more = stages_.read(slot);
      read_all_ = !more.value_or(false);
      if (more.ok() && read_all_) return;
      ++read_;
      reading.unlock();
      Finish(slot, more.ok() ? stages_.work(slot) : more.status());
    }
  }

  const absl::Status& status() const { return status_; }

 private:
  int SlotOf(uint64_t item) const { return static_cast<int>(item % outcomes_.size()); }

  bool AwaitFreeSlot() {
    std::unique_lock lock(mutex_);
    freed_.wait(lock, [this] { return !status_.ok() || read_ - written_ < outcomes_.size(); });
    return status_.ok();
  }

  // Whichever thread finds the oldest item ready writes it, so that none waits for its turn.
  void Finish(int slot, absl::Status outcome) {
    std::unique_lock lock(mutex_);
    outcomes_[slot] = std::move(outcome);
    while (status_.ok() && outcomes_[SlotOf(written_)].has_value()) {
      const int oldest = SlotOf(written_);
      absl::Status status = *std::exchange(outcomes_[oldest], std::nullopt);
      lock.unlock();
      if (status.ok()) status = stages_.write(oldest);
      lock.lock();
      status_ = status;
      ++written_;
      freed_.notify_all();
    }
  }

  const Stages<const int>& stages_;

  std::mutex read_mutex_;  // Guards the next two; taken before mutex_.
  uint64_t read_ = 0;
  bool read_all_ = false;

  std::mutex mutex_;  // Guards the rest.
  std::condition_variable freed_;
  std::vector<std::optional<absl::Status>> outcomes_;
  uint64_t written_ = 0;
  absl::Status status_;
};

}  // namespace

int ThreadCount(int requested) {
  if (requested > 0) return requested;
  cpu_set_t cores;
  return sched_getaffinity(0, sizeof(cores), &cores) == 0 ? CPU_COUNT(&cores) : 1;
}

absl::Status RunPipelineOnSlots(int threads, int slots, const Stages<const int>& stages) {
  Pipeline pipeline(slots, stages);
  {
    std::vector<std::jthread> others;
    for (int i = 1; i < threads; ++i) others.emplace_back([&] { pipeline.Run(); });
    pipeline.Run();
  }
  return pipeline.status();
}

}  // namespace reprise
