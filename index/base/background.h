#ifndef REPRISE_INDEX_BASE_BACKGROUND_H_
#define REPRISE_INDEX_BASE_BACKGROUND_H_

#include <exception>
#include <future>

#include "index/base/priority.h"

namespace reprise::base {

// Runs `task`, which does not throw, on a thread of its own, which gives way to queries if it
// `yields`. No future comes back if none can start.
template <typename Task>
std::future<void> TryInBackground(bool yields, const Task& task) noexcept {
  try {
    return std::async(std::launch::async, [task, yields] {
      if (yields) LowerPriority();
      task();
    });
  } catch (const std::exception&) {
    return {};
  }
}

// Waits for such a task, if there is one.
inline void Await(std::future<void>& task) {
  if (task.valid()) task.get();
}

}  // namespace reprise::base

#endif  // REPRISE_INDEX_BASE_BACKGROUND_H_
