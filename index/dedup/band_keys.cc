#include "index/dedup/band_keys.h"

#include <algorithm>
#include <cstring>

#include "index/dedup/sketch_kernels.h"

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

constexpr size_t kShortWord = 16;

// Element n keeps the first n bytes of two limbs.
constexpr auto kWordMasks = [] {
  std::array<std::array<uint64_t, kShortWord + 1>, 2> masks{};
  for (size_t n = 0; n <= kShortWord; ++n) {
    for (size_t byte = 0; byte < n; ++byte)
      masks[byte / 8][n] |= uint64_t{0xff} << (8 * (byte % 8));
  }
  return masks;
}();

template <typename T>
std::vector<T> DrawOddKeys(KeyStream& keys, size_t count) {
  std::vector<T> drawn(count);
  for (T& key : drawn) key = static_cast<T>(keys.Next() | 1);
  return drawn;
}

}  // namespace

BandKeys::BandKeys(const MatchRule& rule) : BandKeys(rule, {rule.seed, KeyUse::kBand}) {}

BandKeys::BandKeys(const MatchRule& rule, KeyStream keys)
    : banding_(BandingFor(rule)),
      long_word_hash_(keys),
      word_keys_{keys.Next() | 1, keys.Next() | 1},
      window_keys_(DrawOddKeys<uint32_t>(keys, rule.shingle.size)),
      slot_keys_(DrawOddKeys<uint32_t>(keys, banding_.slots() + kSketchSlack)),
      row_keys_(DrawOddKeys<uint64_t>(keys, banding_.slots())) {}

void BandKeys::HashWords(const Words& words, uint32_t* hashes) const {
  const auto [low_key, high_key] = word_keys_;
  const size_t count = words.size();
  const FoldedWords folded = words.folded();
#pragma GCC unroll 2
  for (size_t i = 0; i < count; ++i) {
    const std::string_view word = folded[i];
    if (word.size() > kShortWord) [[unlikely]] {
      hashes[i] = static_cast<uint32_t>(long_word_hash_.Hash(word));
      continue;
    }
    uint64_t low = 0;
    uint64_t high = 0;
    std::memcpy(&low, word.data(), sizeof(low));
    std::memcpy(&high, word.data() + sizeof(low), sizeof(high));
    low &= kWordMasks[0][word.size()];
    high &= kWordMasks[1][word.size()];
    hashes[i] = (low * low_key + high * high_key) >> 32;
  }
}

void BandKeys::Append(const Words& words, Buffer<uint32_t>& scratch, Buffer<uint64_t>& keys) const {
  if (words.empty() || count() == 0) return;
  scratch.resize(banding_.slots() + words.size() + 2 * kSketchSlack);
  uint32_t* slots = scratch.data();
  uint32_t* hashes = slots + banding_.slots() + kSketchSlack;
  const size_t window = std::min(window_keys_.size(), words.size());
  const size_t shingles = words.size() - window + 1;
  HashWords(words, hashes);
  HashWindows(hashes, shingles, std::span(window_keys_).first(window));
  FillSlots(hashes, shingles, std::span(slot_keys_).first(banding_.slots()), slots);

  // Multiply-shift for vectors. Each band has keys of its own, so that bands do not meet.
  keys.resize(keys.size() + count());
  const uint64_t* row_key = row_keys_.data();
  for (uint64_t& key : std::span(keys).last(count())) {
    uint64_t sum = 0;
    for (const uint32_t* end = slots + banding_.rows; slots != end;) sum += *slots++ * *row_key++;
    key = sum >> (64 - kBits);
  }
}

}  // namespace reprise
