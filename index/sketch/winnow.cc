#include "index/sketch/winnow.h"

#include <algorithm>

namespace reprise {

void Winnow(std::span<const uint64_t> ranks, size_t window, Buffer<uint32_t>& chosen) {
  chosen.resize(ranks.size());
  if (ranks.empty()) return;
  window = std::min(window, ranks.size());
  uint32_t* out = chosen.data();
  size_t count = 0;
  size_t last = ranks.size();
  // Ranks are random, so the loop is written to have no branch on them.
  for (size_t start = 0; start + window <= ranks.size(); ++start) {
    size_t least = start;
    uint64_t least_rank = ranks[start];
    for (size_t i = start + 1; i < start + window; ++i) {
      least += (i - least) & -static_cast<size_t>(ranks[i] <= least_rank);
      least_rank = std::min(least_rank, ranks[i]);
    }
    out[count] = static_cast<uint32_t>(least);
    count += least != last;
    last = least;
  }
  chosen.resize(count);
}

}  // namespace reprise
