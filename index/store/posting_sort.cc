#include "index/store/posting_sort.h"

#include <algorithm>
#include <bit>

#include "index/store/huge_pages.h"

namespace reprise {
namespace {

// Copies `from` to `to`, ordered by the `bits` bits of the key above its lowest `shift`. Leaves in
// `ends` where each digit's postings end.
void Distribute(std::span<const Posting> from, Posting* to, int shift, int bits,
                std::vector<uint32_t>& ends) {
  const uint64_t mask = (uint64_t{1} << bits) - 1;
  ends.assign(mask + 1, 0);
  for (const Posting& posting : from) ++ends[(posting.mark.key() >> shift) & mask];
  uint32_t total = 0;
  for (uint32_t& end : ends) total += std::exchange(end, total);
  for (const Posting& posting : from) {
    Posting* place = to + ends[(posting.mark.key() >> shift) & mask]++;
    __builtin_prefetch(reinterpret_cast<const char*>(place) + 64, 1);
    *place = posting;
  }
}

// Copies `from` to `to` in order. It is quick if `from` is nearly in order, and gives up on
// insertion otherwise, as when two long chains are interleaved.
void FinishSorting(std::span<const Posting> from, Posting* to) {
  size_t moves_left = 4 * from.size();
  for (size_t i = 0; i < from.size(); ++i) {
    size_t at = i;
    for (; at > 0 && to[at - 1].mark.key() > from[i].mark.key(); --at) to[at] = to[at - 1];
    to[at] = from[i];
    if (i - at > moves_left) {
      std::copy(from.begin() + i + 1, from.end(), to + i + 1);
      std::stable_sort(to, to + from.size(), [](const Posting& a, const Posting& b) {
        return a.mark.key() < b.mark.key();
      });
      return;
    }
    moves_left -= i - at;
  }
}

}  // namespace

// Keys are uniform. So one pass cuts the postings into parts that fit the cache, and a second, with
// more digits than a part has postings, leaves little for insertion to do.
Buffer<Posting> SortPostings(std::span<const Posting> postings) {
  constexpr int kPartBits = 10;
  Buffer<Posting> sorted;
  ReserveHugePages(sorted, postings.size());
  sorted.resize(postings.size());
  std::vector<uint32_t> part_ends;
  Distribute(postings, sorted.data(), kBucketKeyBits - kPartBits, kPartBits, part_ends);

  Buffer<Posting> scratch;
  std::vector<uint32_t> ends;
  uint32_t start = 0;
  for (const uint32_t end : part_ends) {
    const std::span<Posting> part = std::span(sorted).subspan(start, end - start);
    const int bits = std::min(17, static_cast<int>(std::bit_width(part.size())) + 1);
    scratch.resize(part.size());
    Distribute(part, scratch.data(), kBucketKeyBits - kPartBits - bits, bits, ends);
    FinishSorting(scratch, part.data());
    start = end;
  }
  return sorted;
}

}  // namespace reprise
