// A page is stored as one or more rows, its slices, so that the start of a very long posting list
// can be read without the rest. Each slice is a packed page. The first, the head, has the first
// postings of each list, behind the keys and lengths of those that are longer. Each further slice
// takes those lists eight times as far.

#ifndef REPRISE_INDEX_STORE_POSTGRES_SLICES_H_
#define REPRISE_INDEX_STORE_POSTGRES_SLICES_H_

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "index/store/page.h"

namespace reprise::store::postgres {

// The head has so many postings of each list.
inline constexpr uint64_t kHeadPostings = 512;

// The last slice that is needed for the first `postings` of a list.
uint32_t LastSlice(uint64_t postings);

// The column `key` of the table `pages`.
inline uint64_t PageKey(uint64_t segment, uint64_t page) { return segment << 32 | page; }
// Where a slice lies, for its checksum.
inline uint64_t SlicePlace(uint64_t page_key, uint64_t slice) { return page_key ^ slice << 58; }

// The slices of the page of `postings`, which may be none. `packed` is what AppendPage gives for
// them.
std::vector<std::string> CutIntoSlices(std::span<const PackedPosting> postings,
                                       std::string_view packed, uint32_t page_bits);

// Slice 0.
class Head {
 public:
  // Nothing if it is malformed. It refers to `bytes`.
  static std::optional<Head> Parse(std::string_view bytes);

  // Empty for a page without postings.
  std::string_view packed() const { return packed_; }
  // The whole length of the list of `key` if that goes on in further slices, and otherwise 0.
  uint64_t LongLength(uint64_t key) const;
  uint32_t last_slice() const;

 private:
  Head(std::string_view long_lists, std::string_view packed)
      : long_lists_(long_lists), packed_(packed) {}

  std::string_view long_lists_;
  std::string_view packed_;
};

}  // namespace reprise::store::postgres

#endif  // REPRISE_INDEX_STORE_POSTGRES_SLICES_H_
