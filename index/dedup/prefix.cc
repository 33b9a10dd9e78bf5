#include "index/dedup/prefix.h"

#include <algorithm>
#include <bit>
#include <cmath>

namespace reprise {
namespace {

constexpr size_t kCountersAhead = 16;

}  // namespace

void ShingleCounts::Add(std::span<const uint64_t> shingles) {
  uint64_t random = random_;
  for (size_t i = 0; i < shingles.size(); ++i) {
    if (i + kCountersAhead < shingles.size()) Prefetch(shingles[i + kCountersAhead]);
    const uint64_t level = Level(shingles[i]);
    random = random * 6364136223846793005 + 1442695040888963407;
    const bool rises = level < 2 || (level < 15 && random >> (66 - 2 * level) == 0);
    if (rises) *PairOf(shingles[i]) += 1 << ShiftOf(shingles[i]);
  }
  random_ = random;
}

#ifdef __x86_64__
[[gnu::target("popcnt")]]
#endif
bool MayReach(const SetOutline& a, const SetOutline& b, double threshold) {
  size_t differences = size_t{a.unshared} + b.unshared;
  for (size_t i = 0; i < a.parity.size(); ++i) {
    differences += __builtin_popcountll(a.parity[i] ^ b.parity[i]);
  }
  const double least = Lenient(threshold);
  return static_cast<double>(differences) * (1 + least) <=
         (static_cast<double>(a.size) + b.size) * (1 - least);
}

void Prefix::Assign(std::span<const uint64_t> shingles, const ShingleCounts& counts,
                    double threshold, Buffer<uint64_t>& scratch) {
  outline = {.size = static_cast<uint32_t>(shingles.size())};
  scratch.resize(shingles.size());
  size_t shared = 0;
  for (size_t i = 0; i < shingles.size(); ++i) {
    if (i + kCountersAhead < shingles.size()) counts.Prefetch(shingles[i + kCountersAhead]);
    const uint64_t shingle = shingles[i];
    const uint64_t level = counts.Level(shingle);
    const uint64_t is_shared = level > 1;
    scratch[shared] = level << 56 | (shingle & ((uint64_t{1} << 56) - 1));
    shared += is_shared;
    outline.parity[(shingle >> 14) % outline.parity.size()] ^= is_shared << ((shingle >> 8) % 64);
  }
  outline.unshared = outline.size - shared;

  tokens.clear();
  const double least = Lenient(threshold);
  const auto least_overlap = static_cast<size_t>(std::max(1.0, std::ceil(least * outline.size)));
  if (shared < least_overlap) return;
  const auto end = scratch.begin() + (shared - least_overlap + 1);
  std::nth_element(scratch.begin(), end, scratch.begin() + shared);
  std::sort(scratch.begin(), end);
  auto left = static_cast<double>(shared);
  for (auto key = scratch.begin(); key != end; ++key, --left) {
    const double reach = left * (1 + least) / least - outline.size;
    tokens.push_back({*key, static_cast<uint32_t>(std::min<double>(reach, UINT32_MAX))});
  }
}

}  // namespace reprise
