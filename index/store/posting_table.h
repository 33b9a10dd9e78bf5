#ifndef REPRISE_INDEX_STORE_POSTING_TABLE_H_
#define REPRISE_INDEX_STORE_POSTING_TABLE_H_

#include <array>
#include <shared_mutex>
#include <span>

#include "index/base/buffer.h"
#include "index/hash/flat_table.h"
#include "index/store/posting.h"

namespace reprise {

// The postings of the latest documents, in memory. Thread-safe.
class PostingTable {
 public:
  struct Options {
    DocNumber first = 0;  // No document has a lower number, or one 2^32 higher.
    size_t expected = 0;  // Postings to make room for.
    // Without chains a posting is just appended, which is all that a bulk load needs, and a look-up
    // reads the whole table.
    bool chained = true;
  };

  explicit PostingTable(const Options& options);

  // Documents come in the order of their numbers.
  void Add(DocNumber document, std::span<const Mark> marks);

  // Adds what the table has for keys[i] to chains[i], up to `max_hits` hits in all.
  void Lookup(std::span<const uint64_t> keys, size_t max_hits,
              std::span<PostingChain> chains) const;

  void Scan(const PostingVisitor& visit) const;

  // Sets the fields that count postings and chains. Without chains, it sets only the first.
  stored::Run CountChains() const;

  DocNumber first() const { return options_.first; }
  size_t size() const;

  // In the order in which they were added. Only once adding has ended.
  std::span<const Posting> postings() const { return postings_; }

 private:
  // A bucket's postings form a ring through next_, so the newest leads to the oldest.
  struct Bucket {
    uint32_t newest = 0;
    uint32_t length = 0;
  };

  void LookupByScanning(std::span<const uint64_t> keys, size_t max_hits,
                        std::span<PostingChain> chains) const;
  Hit HitOf(const Posting& posting) const {
    return {first() + posting.offset, posting.mark.place()};
  }

  const Options options_;
  mutable std::shared_mutex mutex_;
  Buffer<Posting> postings_;
  Buffer<uint32_t> next_;
  FlatTable<Bucket> buckets_;
  std::array<uint64_t, 33> chains_{};  // By the bit width of their length.
  uint32_t longest_ = 0;
};

}  // namespace reprise

#endif  // REPRISE_INDEX_STORE_POSTING_TABLE_H_
