#include "index/store/postings_view.h"

namespace reprise {

absl::StatusOr<std::vector<PostingChain>> PostingsView::Lookup(std::span<const uint64_t> keys,
                                                               size_t max_hits) const {
  std::vector<PostingChain> chains(keys.size());
  for (const auto& run : runs) RETURN_IF_ERROR(run->Lookup(keys, max_hits, chains));
  for (const auto& table : tables) table->Lookup(keys, max_hits, chains);
  return chains;
}

absl::Status PostingsView::Scan(const PostingVisitor& visit,
                                const Cancellation& cancellation) const {
  for (const auto& run : runs) {
    RunCursor cursor(*run);
    for (uint64_t count = 0; cursor.Valid(); cursor.Next(), ++count) {
      if (count % (1 << 20) == 0) RETURN_IF_ERROR(cancellation.Check());
      visit(cursor.mark(), cursor.document());
    }
    RETURN_IF_ERROR(cursor.status());
  }
  for (const auto& table : tables) table->Scan(visit);
  return absl::OkStatus();
}

}  // namespace reprise
