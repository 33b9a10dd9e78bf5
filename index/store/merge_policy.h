// Which segments to merge.

#ifndef REPRISE_INDEX_STORE_MERGE_POLICY_H_
#define REPRISE_INDEX_STORE_MERGE_POLICY_H_

#include <functional>
#include <span>
#include <vector>

#include "index/store/collection_store.h"

namespace reprise::store {

// Postings hold a document's number as a 32-bit offset. Half the range leaves room for a batch.
inline constexpr DocNumber kWidestSegment = DocNumber{1} << 31;

// Neighbours in a list of segments, which is oldest first.
struct SegmentRange {
  bool empty() const { return start == end; }
  template <typename Element>
  std::span<const Element> Of(const std::vector<Element>& list) const {
    return std::span(list).subspan(start, end - start);
  }

  size_t start = 0;
  size_t end = 0;
};

// The newest range of enough segments in which none is much larger than all after it together, or
// an empty one. A posting is thus rewritten O(log n) times, and a query reads O(log n) segments. No
// range has a damaged segment in it.
SegmentRange MergeDue(std::span<const stored::Segment* const> segments,
                      const PostingsOptions& options,
                      const std::function<bool(uint64_t number)>& is_damaged);

// The fewest ranges that can each become one segment.
std::vector<SegmentRange> WidestMerges(std::span<const stored::Segment* const> segments);

}  // namespace reprise::store

#endif  // REPRISE_INDEX_STORE_MERGE_POLICY_H_
