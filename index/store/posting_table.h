#ifndef REPRISE_INDEX_STORE_POSTING_TABLE_H_
#define REPRISE_INDEX_STORE_POSTING_TABLE_H_

#include <span>

#include "index/store/posting_parts.h"

namespace reprise {

// The postings of the latest documents, in memory. Thread-safe.
class PostingTable {
 public:
  // No document has a lower number than `first`, or one 2^32 higher.
  explicit PostingTable(DocNumber first) : first_(first) {}
  virtual ~PostingTable() = default;

  // Documents come in the order of their numbers.
  virtual void Add(DocNumber document, std::span<const Mark> marks) = 0;

  // Adds what the table has for keys[i] to chains[i], up to `max_hits` hits in all.
  virtual void Lookup(std::span<const uint64_t> keys, size_t max_hits,
                      std::span<PostingChain> chains) const = 0;

  virtual void Scan(const PostingVisitor& visit) const = 0;

  // As PostingParts::VisitSorted. Only once adding has ended.
  virtual absl::Status VisitSorted(const PostingParts::Visitor& visit) const = 0;

  // Sets the field that counts postings, and those about chains if the table keeps any.
  virtual stored::Run CountChains() const = 0;

  virtual size_t size() const = 0;
  DocNumber first() const { return first_; }

 protected:
  Hit HitOf(const Posting& posting) const {
    return {first_ + posting.offset, posting.mark.place()};
  }

 private:
  const DocNumber first_;
};

}  // namespace reprise

#endif  // REPRISE_INDEX_STORE_POSTING_TABLE_H_
