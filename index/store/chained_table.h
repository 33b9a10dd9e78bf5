#ifndef REPRISE_INDEX_STORE_CHAINED_TABLE_H_
#define REPRISE_INDEX_STORE_CHAINED_TABLE_H_

#include <array>
#include <shared_mutex>

#include "index/base/buffer.h"
#include "index/hash/flat_table.h"
#include "index/store/posting_table.h"

namespace reprise {

// A table for a live index: a hash table leads from a key to its chain.
class ChainedTable final : public PostingTable {
 public:
  // Makes room for `expected` postings.
  ChainedTable(DocNumber first, size_t expected);

  void Add(DocNumber document, std::span<const Mark> marks) override;
  void Lookup(std::span<const uint64_t> keys, size_t max_hits,
              std::span<PostingChain> chains) const override;
  void Scan(const PostingVisitor& visit) const override;
  absl::Status VisitSorted(const PostingParts::Visitor& visit) const override;
  stored::Run CountChains() const override;
  size_t size() const override;

 private:
  // A bucket's postings form a ring through next_, so the newest leads to the oldest.
  struct Bucket {
    uint32_t newest = 0;
    uint32_t length = 0;
  };

  mutable std::shared_mutex mutex_;
  Buffer<Posting> postings_;
  Buffer<uint32_t> next_;
  FlatTable<Bucket> buckets_;
  std::array<uint64_t, 33> chains_{};  // By the bit width of their length.
  uint32_t longest_ = 0;
};

}  // namespace reprise

#endif  // REPRISE_INDEX_STORE_CHAINED_TABLE_H_
