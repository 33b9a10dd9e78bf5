#ifndef REPRISE_INDEX_STORE_ROCKSDB_FILTERED_POSTINGS_H_
#define REPRISE_INDEX_STORE_ROCKSDB_FILTERED_POSTINGS_H_

#include <memory>
#include <utility>

#include "index/store/rocksdb/bucket_filter.h"
#include "index/store/snapshot.h"

namespace reprise::store::rocks {

// A PostingsView, behind the filter of its bands if it has one.
class FilteredPostings final : public PostingsSnapshot {
 public:
  // `filter` may be null.
  FilteredPostings(std::shared_ptr<const PostingsView> view,
                   std::shared_ptr<const BucketFilter> filter)
      : view_(std::move(view)), filter_(std::move(filter)) {}

  absl::StatusOr<std::vector<PostingList>> Lookup(std::span<const uint64_t> keys,
                                                  size_t max_postings) const override {
    return view_->Lookup(keys, max_postings);
  }
  absl::StatusOr<std::vector<PostingList>> LookUpBands(std::span<const uint64_t> keys,
                                                       size_t max_postings,
                                                       DocNumber since) const override;
  absl::Status Scan(const PostingVisitor& visit,
                    const base::Cancellation& cancellation) const override {
    return view_->Scan(visit, cancellation);
  }
  Description Describe() const override;

 private:
  std::shared_ptr<const PostingsView> view_;
  std::shared_ptr<const BucketFilter> filter_;
};

}  // namespace reprise::store::rocks

#endif  // REPRISE_INDEX_STORE_ROCKSDB_FILTERED_POSTINGS_H_
