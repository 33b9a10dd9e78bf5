#ifndef REPRISE_INDEX_STORE_POSTGRES_PAGE_CACHE_H_
#define REPRISE_INDEX_STORE_POSTGRES_PAGE_CACHE_H_

#include <memory>
#include <string>
#include <unordered_map>
#include <utility>

#include "index/base/mutex.h"

namespace reprise::store::postgres {

// Keeps the pages that were read lately; a page never changes. It has two generations: when the
// young one is full the old one goes, all but the pages that were asked for meanwhile. Thread-safe.
class PageCache {
 public:
  using Page = std::shared_ptr<const std::string>;

  struct Key {
    bool operator==(const Key&) const = default;

    uint64_t owner;  // From NewOwner. After a failover the same page number may mean another page.
    uint64_t page;
  };

  explicit PageCache(size_t bytes) : generation_bytes_(bytes / 2) {}

  uint64_t NewOwner() {
    const base::MutexLock lock(mutex_);
    return ++owners_;
  }

  // Null if it is not there.
  Page Find(const Key& key) {
    base::MutexLock lock(mutex_);
    if (const auto found = young_.find(key); found != young_.end()) return found->second;
    const auto old = old_.extract(key);
    lock.Unlock();
    if (old.empty()) return nullptr;
    Add(key, old.mapped());
    return old.mapped();
  }

  void Add(const Key& key, const Page& page) {
    constexpr size_t kOverhead = 128;
    Generation dropped;  // Freed after the lock is let go.
    const base::MutexLock lock(mutex_);
    if (young_.emplace(key, page).second) young_bytes_ += page->size() + kOverhead;
    if (young_bytes_ <= generation_bytes_) return;
    dropped.swap(old_);
    old_.swap(young_);
    young_bytes_ = 0;
  }

 private:
  struct Hash {
    size_t operator()(const Key& key) const { return key.page * 0x9e3779b97f4a7c15 + key.owner; }
  };
  using Generation = std::unordered_map<Key, Page, Hash>;

  const size_t generation_bytes_;
  base::Mutex mutex_;
  Generation young_ ABSL_GUARDED_BY(mutex_);
  Generation old_ ABSL_GUARDED_BY(mutex_);
  size_t young_bytes_ ABSL_GUARDED_BY(mutex_) = 0;
  uint64_t owners_ ABSL_GUARDED_BY(mutex_) = 0;
};

}  // namespace reprise::store::postgres

#endif  // REPRISE_INDEX_STORE_POSTGRES_PAGE_CACHE_H_
