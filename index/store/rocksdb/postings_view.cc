#include "index/store/rocksdb/postings_view.h"

#include <algorithm>

#include "index/base/pipeline.h"

namespace reprise::store::rocks {

absl::StatusOr<std::vector<PostingList>> PostingsView::Lookup(std::span<const uint64_t> keys,
                                                              size_t max_postings) const {
  std::vector<PostingList> lists(keys.size());
  // Each key is a chain of cache misses in every segment, so a long query shares them out.
  constexpr size_t kKeysPerSlice = 96;
  constexpr size_t kMostThreads = 4;
  size_t next = 0;
  const auto cut = [&](size_t& start) {
    return (start = std::exchange(next, next + kKeysPerSlice)) < keys.size();
  };
  const auto look_up = [&](size_t& start) -> absl::Status {
    const auto slice = keys.subspan(start, std::min(kKeysPerSlice, keys.size() - start));
    const auto found = std::span(lists).subspan(start, slice.size());
    for (const auto& segment : segments)
      RETURN_IF_ERROR(segment->Lookup(slice, max_postings, found));
    for (const auto& memtable : memtables) memtable->Lookup(slice, max_postings, found);
    return absl::OkStatus();
  };
  size_t threads =
      segments.empty() ? 1 : std::clamp<size_t>(keys.size() / kKeysPerSlice / 2, 1, kMostThreads);
  if (threads > 1) threads = std::min<size_t>(threads, base::ThreadCount(0));
  RETURN_IF_ERROR(base::RunPipeline<size_t>(
      static_cast<int>(threads), {cut, look_up, [](size_t&) { return absl::OkStatus(); }}));
  return lists;
}

absl::Status PostingsView::Scan(const PostingVisitor& visit,
                                const base::Cancellation& cancellation) const {
  for (const auto& segment : segments)
    RETURN_IF_ERROR(segment->Read().VisitAll(visit, cancellation));
  for (const auto& memtable : memtables) memtable->Scan(visit);
  return absl::OkStatus();
}

}  // namespace reprise::store::rocks
