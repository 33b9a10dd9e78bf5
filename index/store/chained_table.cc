#include "index/store/chained_table.h"

#include <bit>
#include <mutex>

namespace reprise {

ChainedTable::ChainedTable(DocNumber first, size_t expected)
    : PostingTable(first), buckets_(expected) {
  // The last batch overshoots. Reserved memory costs nothing until it is written.
  postings_.reserve(expected + expected / 4);
  next_.reserve(postings_.capacity());
}

void ChainedTable::Add(DocNumber document, std::span<const Mark> marks) {
  const auto offset = static_cast<uint32_t>(document - first());
  const std::lock_guard lock(mutex_);
  const size_t start = postings_.size();
  postings_.resize(start + marks.size());
  for (size_t i = 0; i < marks.size(); ++i) postings_[start + i] = {marks[i], offset};

  constexpr size_t kAhead = 12;
  next_.resize(postings_.size());
  for (size_t i = 0; i < marks.size(); ++i) {
    if (i + kAhead < marks.size()) buckets_.Prefetch(marks[i + kAhead].key());
    const auto at = static_cast<uint32_t>(start + i);
    Bucket& bucket = buckets_[marks[i].key()];
    next_[at] = bucket.length++ == 0 ? at : std::exchange(next_[bucket.newest], at);
    bucket.newest = at;
    --chains_[std::bit_width(bucket.length - 1)];
    ++chains_[std::bit_width(bucket.length)];
    longest_ = std::max(longest_, bucket.length);
  }
}

void ChainedTable::Lookup(std::span<const uint64_t> keys, size_t max_hits,
                          std::span<PostingChain> chains) const {
  const std::shared_lock lock(mutex_);
  for (size_t i = 0; i < keys.size(); ++i) {
    const Bucket* bucket = buckets_.Find(keys[i]);
    if (bucket == nullptr) continue;
    PostingChain& chain = chains[i];
    chain.length += bucket->length;
    uint32_t at = bucket->newest;
    for (uint32_t left = bucket->length; left > 0 && chain.hits.size() < max_hits; --left) {
      at = next_[at];
      chain.hits.push_back(HitOf(postings_[at]));
    }
  }
}

void ChainedTable::Scan(const PostingVisitor& visit) const {
  const std::shared_lock lock(mutex_);
  for (const Posting& posting : postings_) visit(posting.mark, first() + posting.offset);
}

absl::Status ChainedTable::VisitSorted(const PostingParts::Visitor& visit) const {
  PostingParts parts(postings_.size());
  for (const Posting& posting : postings_) parts.Add(posting);
  return parts.VisitSorted(/*threads=*/1, visit);
}

stored::Run ChainedTable::CountChains() const {
  const std::shared_lock lock(mutex_);
  stored::Run counts;
  counts.set_postings(postings_.size());
  counts.set_longest_chain(longest_);
  counts.mutable_chains()->Add(&chains_[1], &chains_[1] + std::bit_width(longest_));
  return counts;
}

size_t ChainedTable::size() const {
  const std::shared_lock lock(mutex_);
  return postings_.size();
}

}  // namespace reprise
