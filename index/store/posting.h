// A posting says that a document may belong in a bucket. It is a hint: the record is the truth.

#ifndef REPRISE_INDEX_STORE_POSTING_H_
#define REPRISE_INDEX_STORE_POSTING_H_

#include <cstdint>
#include <functional>
#include <vector>

#include "index/store/record.h"

namespace reprise {

// Bucket keys are uniform numbers of this many bits.
inline constexpr int kBucketKeyBits = 44;

// A bucket that a document goes into, and roughly where in the document the reason lies.
class Mark {
 public:
  Mark() = default;
  Mark(uint64_t key, uint8_t place) : bits_(key << 8 | place) {}

  uint64_t key() const { return bits_ >> 8; }
  uint8_t place() const { return static_cast<uint8_t>(bits_); }

 private:
  uint64_t bits_;
} __attribute__((packed, aligned(4)));

struct Posting {
  Mark mark;
  uint32_t offset;  // The document's number, less the first number of its table or run.
};
static_assert(sizeof(Posting) == 12);

struct Hit {
  DocNumber document = 0;
  uint8_t place = 0;
};

// What a look-up found in one bucket.
struct PostingChain {
  uint64_t length = 0;    // The postings in the bucket.
  std::vector<Hit> hits;  // The oldest of them, up to the number asked for, oldest first.
};

using PostingVisitor = std::function<void(Mark, DocNumber)>;

}  // namespace reprise

#endif  // REPRISE_INDEX_STORE_POSTING_H_
