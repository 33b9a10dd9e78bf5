#ifndef REPRISE_INDEX_DEDUP_BAND_KEYS_H_
#define REPRISE_INDEX_DEDUP_BAND_KEYS_H_

#include <cstdint>
#include <span>

#include "index/dedup/options.h"
#include "index/sketch/bands.h"
#include "index/sketch/min_hash.h"

namespace reprise {

// The keys that make two texts candidates. Under a rule that has bands, two texts match if they
// share a key and reach the threshold; under one without, if they reach the threshold. So a match
// depends on the two texts and the rule alone, and not on the corpus around them. Thread-safe.
class BandKeys {
 public:
  static constexpr int kBits = 40;

  explicit BandKeys(const MatchRule& rule);

  // The number of keys of a text. It is 0 if the rule is exhaustive, or its threshold so low that
  // bands would let most pairs through.
  size_t count() const { return bands_.banding().bands; }

  // Appends count() keys, or none for no shingles. Their order and repeats make no difference.
  void Append(std::span<const uint64_t> shingles, MinHasher::Sketch& scratch,
              Buffer<uint64_t>& keys) const;

 private:
  BandHasher bands_;
  MinHasher min_hasher_;
};

}  // namespace reprise

#endif  // REPRISE_INDEX_DEDUP_BAND_KEYS_H_
