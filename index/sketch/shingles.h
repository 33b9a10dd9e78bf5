#ifndef REPRISE_INDEX_SKETCH_SHINGLES_H_
#define REPRISE_INDEX_SKETCH_SHINGLES_H_

#include <cstdint>
#include <span>
#include <string_view>

#include "index/base/buffer.h"
#include "index/hash/families.h"
#include "index/hash/horner.h"
#include "index/text/words.h"

namespace reprise {

inline constexpr int kMaxShingleSize = 1024;

struct ShingleOptions {
  int size = 5;  // From 1 to kMaxShingleSize.
  Unit unit = Unit::kWord;
};

// A text on its way to shingles. Reusing one for many texts reuses its memory.
struct ShingledText {
  Words words;
  Buffer<uint64_t> word_hashes;  // One field element for each word.
  Buffer<uint64_t> shingles;     // One for each window, in order, repeats included.
};

// Turns text into hashed words and shingles. Part of the stored format. Thread-safe.
class Shingler {
 public:
  Shingler(uint64_t seed, ShingleOptions options);

  // A text shorter than one shingle gets one; a text without words gets none.
  void Shingle(std::string_view text, ShingledText& out) const;

  // The last two steps of that.
  void HashWords(const Words& words, Buffer<uint64_t>& hashes) const;
  void Roll(std::span<const uint64_t> word_hashes, Buffer<uint64_t>& shingles) const;

  const ShingleOptions& options() const { return options_; }
  const DotProduct& word_hash() const { return word_hash_; }

 private:
  Shingler(KeyStream word_keys, KeyStream shingle_keys, ShingleOptions options);

  ShingleOptions options_;
  DotProduct word_hash_;
  Horner horner_;
};

}  // namespace reprise

#endif  // REPRISE_INDEX_SKETCH_SHINGLES_H_
