// A posting says that a document may belong in a bucket. It is a hint: the record is the truth.

#ifndef REPRISE_INDEX_STORE_POSTING_H_
#define REPRISE_INDEX_STORE_POSTING_H_

#include <cstdint>
#include <functional>
#include <vector>

#include "index/store/record.h"

namespace reprise::store {

// Bucket keys are uniform numbers of this many bits.
inline constexpr int kBucketKeyBits = 44;

// A bucket that a document goes into, and the rough position of the text that puts it there.
class PostingKey {
 public:
  PostingKey() = default;
  PostingKey(uint64_t key, uint8_t position) : bits_(key << 8 | position) {}

  uint64_t key() const { return bits_ >> 8; }
  uint8_t position() const { return static_cast<uint8_t>(bits_); }

 private:
  uint64_t bits_;
} __attribute__((packed, aligned(4)));

struct PackedPosting {
  PostingKey posting_key;
  uint32_t offset;  // The document's number, less the first number of its memtable or segment.
};
static_assert(sizeof(PackedPosting) == 12);

struct Posting {
  DocNumber document = 0;
  uint8_t position = 0;
};

// What a look-up found in one bucket.
struct PostingList {
  uint64_t length = 0;            // The postings in the bucket.
  std::vector<Posting> postings;  // The oldest of them, up to the number asked for, oldest first.
};

inline void AppendDocuments(const PostingList& list, std::vector<DocNumber>& documents) {
  for (const Posting& posting : list.postings) documents.push_back(posting.document);
}

using PostingVisitor = std::function<void(PostingKey, DocNumber)>;

}  // namespace reprise::store

#endif  // REPRISE_INDEX_STORE_POSTING_H_
