#include "index/store/merge_policy.h"

namespace reprise::store {

SegmentRange MergeDue(std::span<const stored::Segment* const> segments,
                      const PostingsOptions& options,
                      const std::function<bool(uint64_t)>& is_damaged) {
  const size_t least = options.bulk ? 8 : 3;
  for (size_t end = segments.size(); end >= least; --end) {
    size_t start = end - 1;
    if (is_damaged(segments[start]->number())) continue;
    uint64_t postings = segments[start]->postings();
    for (; start > 0; --start) {
      const stored::Segment& older = *segments[start - 1];
      if (2 * older.postings() > 3 * postings || is_damaged(older.number()) ||
          segments[end - 1]->end() - older.first() > kWidestSegment) {
        break;
      }
      postings += older.postings();
    }
    if (end - start >= least) return {start, end};
  }
  return {};
}

std::vector<SegmentRange> WidestMerges(std::span<const stored::Segment* const> segments) {
  std::vector<SegmentRange> ranges;
  for (size_t i = 0; i < segments.size(); ++i) {
    if (i == 0 || segments[i]->end() - segments[ranges.back().start]->first() > kWidestSegment)
      ranges.push_back({i, i});
    ++ranges.back().end;
  }
  return ranges;
}

}  // namespace reprise::store
