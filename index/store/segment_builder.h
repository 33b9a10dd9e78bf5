#ifndef REPRISE_INDEX_STORE_SEGMENT_BUILDER_H_
#define REPRISE_INDEX_STORE_SEGMENT_BUILDER_H_

#include <span>

#include "index/base/cancellation.h"
#include "index/store/memtable.h"
#include "index/store/page_run.h"
#include "index/store/segment_cursor.h"

namespace reprise::store {

// Makes the pages of one new segment, by a flush or by a merge. A subclass stores them.
class SegmentBuilder {
 public:
  SegmentBuilder(const SegmentBuilder&) = delete;
  SegmentBuilder& operator=(const SegmentBuilder&) = delete;
  virtual ~SegmentBuilder() = default;

  // `memtable` takes no more postings.
  absl::Status AddMemtable(const Memtable& memtable, int threads);
  // The segments are neighbours, oldest first. Leaves out the documents in `dead`, which is sorted.
  absl::Status AddMerged(std::span<SegmentCursor> cursors, std::span<const DocNumber> dead,
                         const base::Cancellation& cancellation);

  // Complete once one of those has returned.
  const stored::Segment& info() const { return info_; }

 protected:
  // The segment covers the documents from `first` up to `end`, with at most `expected` postings.
  SegmentBuilder(uint64_t number, DocNumber first, DocNumber end, uint64_t expected);

  static uint32_t PageBitsFor(uint64_t expected);

 private:
  // Pages come in order. `postings` are those of `run`.
  virtual absl::Status StorePages(const PageRun& run, std::span<const PackedPosting> postings) = 0;

  absl::Status Add(const PageRun& run, std::span<const PackedPosting> postings);

  stored::Segment info_;
  ListCounts counts_;
};

}  // namespace reprise::store

#endif  // REPRISE_INDEX_STORE_SEGMENT_BUILDER_H_
