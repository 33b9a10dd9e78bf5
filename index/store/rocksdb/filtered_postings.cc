#include "index/store/rocksdb/filtered_postings.h"

namespace reprise::store::rocks {

absl::StatusOr<std::vector<PostingList>> FilteredPostings::LookUpBands(
    std::span<const uint64_t> keys, size_t max_postings, DocNumber since) const {
  if (filter_ != nullptr) {
    for (const uint64_t key : keys) filter_->Prefetch(key);
  }
  std::vector<uint64_t> likely;
  std::vector<size_t> places;
  for (size_t i = 0; i < keys.size(); ++i) {
    if (filter_ != nullptr && !filter_->MayHave(keys[i])) continue;
    likely.push_back(keys[i]);
    places.push_back(i);
  }
  std::vector<PostingList> lists(keys.size());
  if (likely.empty()) return lists;
  std::vector<PostingList> found(likely.size());
  for (const auto& segment : view_->segments) {
    if (segment->info().end() > since)
      RETURN_IF_ERROR(segment->Lookup(likely, max_postings, found));
  }
  for (const auto& memtable : view_->memtables) memtable->Lookup(likely, max_postings, found);
  for (size_t i = 0; i < found.size(); ++i) lists[places[i]] = std::move(found[i]);
  return lists;
}

PostingsSnapshot::Description FilteredPostings::Describe() const {
  Description description;
  for (const auto& segment : view_->segments) description.segments.push_back(segment->info());
  for (const auto& memtable : view_->memtables)
    description.memtables.push_back(memtable->CountLists());
  return description;
}

}  // namespace reprise::store::rocks
