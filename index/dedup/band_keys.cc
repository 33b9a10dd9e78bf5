#include "index/dedup/band_keys.h"

namespace reprise {
namespace {

Banding BandingFor(const MatchRule& rule) {
  constexpr double kRecall = 0.9999;
  constexpr size_t kUsualSlots = 128;
  constexpr size_t kMostSlots = 512;
  // With fewer rows, stock phrases alone make texts agree in a band.
  constexpr size_t kLeastRows = 3;
  const Banding shortest{BandsNeeded(rule.threshold, kLeastRows, kRecall), kLeastRows};
  if (rule.exhaustive || shortest.slots() > kMostSlots) return {};
  if (shortest.slots() > kUsualSlots) return shortest;
  return ChooseBanding(rule.threshold, kRecall, kUsualSlots);
}

}  // namespace

BandKeys::BandKeys(const MatchRule& rule)
    : bands_(rule.seed, BandingFor(rule)), min_hasher_(rule.seed, bands_.banding().slots()) {}

void BandKeys::Append(std::span<const uint64_t> shingles, MinHasher::Sketch& scratch,
                      Buffer<uint64_t>& keys) const {
  if (shingles.empty() || count() == 0) return;
  min_hasher_.Fill(shingles, scratch);
  for (size_t band = 0; band < count(); ++band) {
    keys.push_back(bands_.Hash(scratch.slots, band) & ((uint64_t{1} << kBits) - 1));
  }
}

}  // namespace reprise
