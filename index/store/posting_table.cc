#include "index/store/posting_table.h"

#include <bit>
#include <mutex>

#include "index/store/huge_pages.h"

namespace reprise {

PostingTable::PostingTable(const Options& options)
    : options_(options), buckets_(options.chained ? options.expected : 0) {
  // The last batch overshoots. Reserved memory costs nothing until it is written.
  ReserveHugePages(postings_, options.expected + options.expected / 4);
  if (options.chained) next_.reserve(postings_.capacity());
}

void PostingTable::Add(DocNumber document, std::span<const Mark> marks) {
  const auto offset = static_cast<uint32_t>(document - first());
  const std::lock_guard lock(mutex_);
  const size_t start = postings_.size();
  postings_.resize(start + marks.size());
  for (size_t i = 0; i < marks.size(); ++i) postings_[start + i] = {marks[i], offset};
  if (!options_.chained) return;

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

void PostingTable::Lookup(std::span<const uint64_t> keys, size_t max_hits,
                          std::span<PostingChain> chains) const {
  const std::shared_lock lock(mutex_);
  if (!options_.chained) return LookupByScanning(keys, max_hits, chains);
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

void PostingTable::LookupByScanning(std::span<const uint64_t> keys, size_t max_hits,
                                    std::span<PostingChain> chains) const {
  FlatTable<std::vector<size_t>> wanted(keys.size());
  for (size_t i = 0; i < keys.size(); ++i) wanted[keys[i]].push_back(i);
  for (const Posting& posting : postings_) {
    const std::vector<size_t>* askers = wanted.Find(posting.mark.key());
    if (askers == nullptr) continue;
    for (const size_t i : *askers) {
      ++chains[i].length;
      if (chains[i].hits.size() < max_hits) chains[i].hits.push_back(HitOf(posting));
    }
  }
}

void PostingTable::Scan(const PostingVisitor& visit) const {
  const std::shared_lock lock(mutex_);
  for (const Posting& posting : postings_) visit(posting.mark, first() + posting.offset);
}

stored::Run PostingTable::CountChains() const {
  const std::shared_lock lock(mutex_);
  stored::Run counts;
  counts.set_postings(postings_.size());
  counts.set_longest_chain(longest_);
  counts.mutable_chains()->Add(&chains_[1], &chains_[1] + std::bit_width(longest_));
  return counts;
}

size_t PostingTable::size() const {
  const std::shared_lock lock(mutex_);
  return postings_.size();
}

}  // namespace reprise
