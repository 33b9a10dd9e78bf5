// Most look-ups for a new document find nothing, and each costs a read in every segment. A Bloom
// filter of the buckets that are in use spares nearly all of those reads.

#ifndef REPRISE_INDEX_STORE_ROCKSDB_BUCKET_FILTER_H_
#define REPRISE_INDEX_STORE_ROCKSDB_BUCKET_FILTER_H_

#include <atomic>
#include <functional>
#include <memory>
#include <span>
#include <vector>

#include "index/base/mutex.h"
#include "index/store/rocksdb/postings_view.h"

namespace reprise::store::rocks {

// A Bloom filter of bucket keys, with all the bits of a key in one word. Thread-safe.
class BucketFilter {
 public:
  // With room for `capacity` keys. Null if the filters of this process have taken their memory.
  static std::shared_ptr<BucketFilter> Make(size_t capacity);

  BucketFilter(const BucketFilter&) = delete;
  BucketFilter& operator=(const BucketFilter&) = delete;
  ~BucketFilter();

  void Add(std::span<const PostingKey> posting_keys);
  bool MayHave(uint64_t key) const {
    return (words_[WordOf(key)].load(std::memory_order_relaxed) & BitsOf(key)) == BitsOf(key);
  }
  void Prefetch(uint64_t key) const { __builtin_prefetch(&words_[WordOf(key)]); }

  bool full() const { return added_ > capacity_; }

 private:
  BucketFilter(size_t capacity, size_t words);

  // Keys are uniform. Those of a segment come in order, and so then do their words.
  size_t WordOf(uint64_t key) const { return (key >> (kBucketKeyBits - 32)) * words_.size() >> 32; }
  static uint64_t BitsOf(uint64_t key) {
    const uint64_t mixed = key * 0x9e3779b97f4a7c15;
    uint64_t bits = 0;
    for (int shift = 34; shift < 64; shift += 6) bits |= uint64_t{1} << (mixed >> shift & 63);
    return bits;
  }

  const size_t capacity_;
  std::atomic<size_t> added_ = 0;
  std::vector<std::atomic<uint64_t>> words_;
};

// The filter of one collection. Building it reads every posting, so it is built only once the
// look-ups have cost as much, and dropped when it is full. Thread-safe.
class LazyBucketFilter {
 public:
  using CurrentPostings = std::function<std::shared_ptr<const PostingsView>()>;

  // Counts look-ups that are about to be made, and builds the filter if it is due. If that fails,
  // they go on without one.
  void Expect(size_t lookups, const CurrentPostings& postings,
              const base::Cancellation& cancellation);

  // Where to add the keys of postings that have just been added, before their records are written.
  // May be null.
  std::shared_ptr<BucketFilter> ForAdding();
  // Covers all documents that were written before this call. May be null.
  std::shared_ptr<const BucketFilter> ForLookups() const;

  void Drop();

 private:
  mutable base::Mutex mutex_;
  std::shared_ptr<BucketFilter> filter_ ABSL_GUARDED_BY(mutex_);
  bool built_ ABSL_GUARDED_BY(mutex_) = false;
  uint64_t reads_ ABSL_GUARDED_BY(mutex_) = 0;  // Of segments, made or spared since the last build.
};

}  // namespace reprise::store::rocks

#endif  // REPRISE_INDEX_STORE_ROCKSDB_BUCKET_FILTER_H_
