#ifndef REPRISE_SERVICES_ADMISSION_H_
#define REPRISE_SERVICES_ADMISSION_H_

#include <array>
#include <condition_variable>
#include <cstdint>
#include <list>
#include <mutex>

#include "index/base/cancellation.h"
#include "index/base/status.h"

namespace reprise {

// Kinds of work that queue apart, so that a slow kind cannot starve a quick one.
enum class Lane : uint8_t { kQuick, kWrite, kSearch, kLarge, kUpkeep };

struct AdmissionOptions {
  int threads = 0;           // What the lanes' widths are reckoned from. 0: the number of cores.
  size_t max_waiting = 128;  // In each lane.
  // Of the requests that run or wait, in the large lane and in the others.
  size_t max_bytes = size_t{256} << 20;
};

// Bounds the work under way. Within a lane, requests run in the order of their arrival.
// Thread-safe.
class Admission {
 public:
  explicit Admission(const AdmissionOptions& options);

  // Waits for a turn and runs `work`, or gives RESOURCE_EXHAUSTED at once if the queue is full.
  absl::Status Run(Lane lane, size_t bytes, const Cancellation& cancellation,
                   const std::function<absl::Status()>& work);

 private:
  struct Queue {
    size_t free = 0;  // Turns that nobody has; then nobody waits.
    std::list<std::condition_variable*> waiting;
  };

  absl::Status AwaitTurn(Queue& queue, const Cancellation& cancellation,
                         std::unique_lock<std::mutex>& lock);

  const AdmissionOptions options_;
  std::mutex mutex_;
  std::array<Queue, 5> queues_;
  std::array<size_t, 2> bytes_{};
};

}  // namespace reprise

#endif  // REPRISE_SERVICES_ADMISSION_H_
