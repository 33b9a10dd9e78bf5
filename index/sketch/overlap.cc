#include "index/sketch/overlap.h"

#include <algorithm>

namespace reprise {
namespace {

// Tables start sparse, where probes rarely branch, but a long text may be all repeats.
size_t StartingRoom(size_t shingles) { return std::min(2 * shingles, size_t{1} << 15); }

}  // namespace

void ShingleSet::Assign(std::span<const uint64_t> shingles) {
  members_.Reset(StartingRoom(shingles.size()));
  comparison_ = 0;
  uint64_t sum = 0;
  for (const uint64_t shingle : shingles) {
    // Squared, as a plain sum of Horner hashes stays the same when words trade places.
    if (members_.Insert(shingle).second)
      sum = PartlyReduce(sum) + Narrow(Uint128{shingle} * shingle);
  }
  fingerprint_ = Reduce(sum);
}

Overlap ShingleSet::Compare(std::span<const uint64_t> other) {
  const uint32_t comparison = ++comparison_;
  strangers_.Reset(StartingRoom(other.size()) / 2);
  size_t shared = 0;
  for (const uint64_t shingle : other) {
    if (uint32_t* met = members_.Find(shingle)) {
      shared += *met != comparison;
      *met = comparison;
    } else {
      strangers_.Insert(shingle);
    }
  }
  return {.query = size(), .other = shared + strangers_.size(), .shared = shared};
}

}  // namespace reprise
