#include "index/store/bulk_table.h"

#include <mutex>

namespace reprise {

BulkTable::BulkTable(DocNumber first, size_t expected) : PostingTable(first), parts_(expected) {}

void BulkTable::Add(DocNumber document, std::span<const Mark> marks) {
  const auto offset = static_cast<uint32_t>(document - first());
  const std::lock_guard lock(mutex_);
  for (const Mark mark : marks) parts_.Add({mark, offset});
  size_ += marks.size();
}

void BulkTable::Lookup(std::span<const uint64_t> keys, size_t max_hits,
                       std::span<PostingChain> chains) const {
  const std::shared_lock lock(mutex_);
  for (size_t i = 0; i < keys.size(); ++i) {
    parts_.ForEachIn(parts_.PartOf(keys[i]), [&](const Posting& posting) {
      if (posting.mark.key() != keys[i]) return;
      ++chains[i].length;
      if (chains[i].hits.size() < max_hits) chains[i].hits.push_back(HitOf(posting));
    });
  }
}

void BulkTable::Scan(const PostingVisitor& visit) const {
  const std::shared_lock lock(mutex_);
  for (size_t part = 0; part < parts_.count(); ++part) {
    parts_.ForEachIn(
        part, [&](const Posting& posting) { visit(posting.mark, first() + posting.offset); });
  }
}

absl::Status BulkTable::VisitSorted(const PostingParts::Visitor& visit) const {
  // Sorting takes about as long as writing, and the end of a load waits for both.
  return parts_.VisitSorted(/*threads=*/2, visit);
}

stored::Run BulkTable::CountChains() const {
  stored::Run counts;
  counts.set_postings(size());
  return counts;
}

size_t BulkTable::size() const {
  const std::shared_lock lock(mutex_);
  return size_;
}

}  // namespace reprise
