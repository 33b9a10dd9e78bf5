#ifndef REPRISE_INDEX_STORE_SEGMENT_CURSOR_H_
#define REPRISE_INDEX_STORE_SEGMENT_CURSOR_H_

#include <memory>
#include <span>
#include <utility>

#include "index/base/buffer.h"
#include "index/base/cancellation.h"
#include "index/store/damage.h"
#include "index/store/posting.h"

namespace reprise::store {

// The pages of one stored segment, in order.
class PageSource {
 public:
  virtual ~PageSource() = default;
  // Sets `postings` to those of the next page that has any, or to none at the end.
  virtual absl::Status Next(base::Buffer<PackedPosting>& postings) = 0;
  // Hears whether the segment was found whole, or what is wrong with it.
  virtual void Conclude(const absl::Status& status) const = 0;
};

inline absl::Status MalformedPage() { return Damaged("a page of postings is malformed"); }

// Reads a segment in order. `info` must outlive it.
class SegmentCursor {
 public:
  SegmentCursor(const stored::Segment& info, std::unique_ptr<PageSource> pages)
      : info_(&info), pages_(std::move(pages)) {
    LoadPage();
  }

  const stored::Segment& info() const { return *info_; }

  // False at the end, and after an error, which Finish() then gives.
  bool Valid() const { return at_ < page_.size(); }
  // The current posting and the others that are left in its page.
  std::span<const PackedPosting> rest_of_page() const { return std::span(page_).subspan(at_); }
  // Moves on by at most the size of that.
  void Next(size_t postings) {
    at_ += postings;
    if (at_ == page_.size()) LoadPage();
  }

  // Call it once Valid is false.
  absl::Status Finish() {
    if (status_.ok() && loaded_postings_ != info_->postings())
      status_ = Damaged("a segment does not have the postings that its manifest counts");
    pages_->Conclude(status_);
    return status_;
  }

  // Visits all that is left, and finishes.
  absl::Status VisitAll(const PostingVisitor& visit, const base::Cancellation& cancellation) {
    for (uint64_t pages = 0; Valid(); Next(rest_of_page().size()), ++pages) {
      if (pages % 4096 == 0) RETURN_IF_ERROR(cancellation.Check());
      for (const PackedPosting& posting : rest_of_page())
        visit(posting.posting_key, info_->first() + posting.offset);
    }
    return Finish();
  }

 private:
  void LoadPage() {
    at_ = 0;
    status_ = pages_->Next(page_);
    if (!status_.ok()) page_.clear();
    loaded_postings_ += page_.size();
  }

  const stored::Segment* info_;
  std::unique_ptr<PageSource> pages_;
  base::Buffer<PackedPosting> page_;
  absl::Status status_;
  size_t at_ = 0;
  uint64_t loaded_postings_ = 0;
};

}  // namespace reprise::store

#endif  // REPRISE_INDEX_STORE_SEGMENT_CURSOR_H_
