#ifndef REPRISE_INDEX_STORE_BULK_TABLE_H_
#define REPRISE_INDEX_STORE_BULK_TABLE_H_

#include <shared_mutex>

#include "index/store/posting_table.h"

namespace reprise {

// A table for a bulk load, which is quick to fill and to sort. A look-up reads a whole part.
class BulkTable final : public PostingTable {
 public:
  // Makes room for `expected` postings.
  BulkTable(DocNumber first, size_t expected);

  void Add(DocNumber document, std::span<const Mark> marks) override;
  void Lookup(std::span<const uint64_t> keys, size_t max_hits,
              std::span<PostingChain> chains) const override;
  void Scan(const PostingVisitor& visit) const override;
  absl::Status VisitSorted(const PostingParts::Visitor& visit) const override;
  stored::Run CountChains() const override;
  size_t size() const override;

 private:
  mutable std::shared_mutex mutex_;
  PostingParts parts_;
  size_t size_ = 0;
};

}  // namespace reprise

#endif  // REPRISE_INDEX_STORE_BULK_TABLE_H_
