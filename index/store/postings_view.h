#ifndef REPRISE_INDEX_STORE_POSTINGS_VIEW_H_
#define REPRISE_INDEX_STORE_POSTINGS_VIEW_H_

#include <memory>
#include <span>
#include <vector>

#include "index/store/posting_table.h"
#include "index/store/run.h"

namespace reprise {

// All the postings of a collection. It keeps its runs and tables alive. Thread-safe.
struct PostingsView {
  // One chain for each key, with at most `max_hits` hits. Hits may name documents that are gone.
  absl::StatusOr<std::vector<PostingChain>> Lookup(std::span<const uint64_t> keys,
                                                   size_t max_hits) const;

  // Visits every posting, in no useful order.
  absl::Status Scan(const PostingVisitor& visit, const Cancellation& cancellation) const;

  // Both oldest first. The last table still grows; one before it is on its way to becoming a run.
  std::vector<std::shared_ptr<const Run>> runs;
  std::vector<std::shared_ptr<const PostingTable>> tables;
};

}  // namespace reprise

#endif  // REPRISE_INDEX_STORE_POSTINGS_VIEW_H_
