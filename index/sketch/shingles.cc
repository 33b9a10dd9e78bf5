#include "index/sketch/shingles.h"

namespace reprise {

static_assert(Words::kPadding >= DotProduct::kPadding);

Shingler::Shingler(uint64_t seed, ShingleOptions options)
    : Shingler({seed, KeyUse::kWord}, {seed, KeyUse::kShingle}, options) {}

Shingler::Shingler(KeyStream word_keys, KeyStream shingle_keys, ShingleOptions options)
    : options_(options), word_hash_(word_keys), horner_(shingle_keys, options.size) {}

void Shingler::Shingle(std::string_view text, ShingledText& out) const {
  out.words.Split(text, options_.unit);
  HashWords(out.words, out.word_hashes);
  Roll(out.word_hashes, out.shingles);
}

void Shingler::Roll(std::span<const uint64_t> word_hashes, Buffer<uint64_t>& shingles) const {
  horner_.Roll(word_hashes, shingles);
  if (shingles.empty() && !word_hashes.empty()) shingles.push_back(horner_.Hash(word_hashes));
}

void Shingler::HashWords(const Words& words, Buffer<uint64_t>& hashes) const {
  const size_t count = words.size();
  hashes.resize(count);
  uint64_t* out = hashes.data();
  const FoldedWords folded = words.folded();
  for (size_t i = 0; i < count; ++i) {
    const std::string_view word = folded[i];
    out[i] = word_hash_.HashPadded(word.data(), word.size());
  }
}

}  // namespace reprise
