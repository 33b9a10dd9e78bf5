#include "index/store/rocksdb/bucket_filter.h"

#include <algorithm>

#include "index/base/exceptions.h"

namespace reprise::store::rocks {
namespace {

// 512 MiB for all filters together, as docs/guides/operations.md states.
constexpr size_t kMostFilterWords = size_t{64} << 20;
// With more keys in a word, more look-ups get through: under 1% at 4, and 20% at 16.
constexpr size_t kUsualKeysPerWord = 4;
constexpr size_t kMostKeysPerWord = 16;
// A look-up in a segment takes about as long as scanning so many postings.
constexpr uint64_t kPostingsPerRead = 100;

std::atomic<size_t> filter_words_in_use = 0;

}  // namespace

std::shared_ptr<BucketFilter> BucketFilter::Make(size_t capacity) {
  const size_t left = kMostFilterWords - std::min(kMostFilterWords, filter_words_in_use.load());
  const size_t words = std::min(left, capacity / kUsualKeysPerWord + 1);
  if (words * kMostKeysPerWord <= capacity) return nullptr;
  return std::shared_ptr<BucketFilter>(new BucketFilter(capacity, words));
}

BucketFilter::BucketFilter(size_t capacity, size_t words) : capacity_(capacity), words_(words) {
  filter_words_in_use += words;
}

BucketFilter::~BucketFilter() { filter_words_in_use -= words_.size(); }

void BucketFilter::Add(std::span<const PostingKey> posting_keys) {
  for (const PostingKey posting_key : posting_keys) Prefetch(posting_key.key());
  for (const PostingKey posting_key : posting_keys) {
    words_[WordOf(posting_key.key())].fetch_or(BitsOf(posting_key.key()),
                                               std::memory_order_relaxed);
  }
  added_ += posting_keys.size();
}

void LazyBucketFilter::Expect(size_t lookups, const CurrentPostings& postings,
                              const base::Cancellation& cancellation) {
  const std::shared_ptr<const PostingsView> before = postings();
  uint64_t size = 0;
  for (const auto& segment : before->segments) size += segment->info().postings();
  for (const auto& memtable : before->memtables) size += memtable->size();
  std::shared_ptr<BucketFilter> filter;
  {
    const base::MutexLock lock(mutex_);
    reads_ += lookups * before->segments.size();
    if (filter_ != nullptr || reads_ * kPostingsPerRead <= size) return;
    reads_ = 0;
    // A scan cannot tell the buckets of passages from the others, but later documents add none.
    filter = filter_ = BucketFilter::Make(2 * size);
    built_ = false;
  }
  if (filter == nullptr) return;
  // From now on writers add to the filter, and what they added before is in this second view.
  const absl::Status scanned = base::CatchExceptions([&] {
    constexpr size_t kKeysAtOnce = 64;
    std::vector<PostingKey> keys;
    RETURN_IF_ERROR(postings()->Scan(
        [&](PostingKey key, DocNumber /*document*/) {
          keys.push_back(key);
          if (keys.size() < kKeysAtOnce) return;
          filter->Add(keys);
          keys.clear();
        },
        cancellation));
    filter->Add(keys);
    return absl::OkStatus();
  });
  const base::MutexLock lock(mutex_);
  if (filter_ != filter) return;
  built_ = scanned.ok();
  if (!built_) filter_ = nullptr;
}

std::shared_ptr<BucketFilter> LazyBucketFilter::ForAdding() {
  const base::MutexLock lock(mutex_);
  if (filter_ != nullptr && filter_->full()) filter_ = nullptr;
  return filter_;
}

std::shared_ptr<const BucketFilter> LazyBucketFilter::ForLookups() const {
  const base::MutexLock lock(mutex_);
  return built_ ? filter_ : nullptr;
}

void LazyBucketFilter::Drop() {
  const base::MutexLock lock(mutex_);
  filter_ = nullptr;
}

}  // namespace reprise::store::rocks
