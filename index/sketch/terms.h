// Terms: the words that passages are found by. Stop words are left out, and the rest are cut to a
// stem, so that small edits leave them as they were. Part of the stored format.
//
// - A word that is broken by a hyphen and white space, as at the end of a line, is one term.
// - A stem is the first six letters without accents, less a final s. A Hangul syllable counts as
//   three letters. A word that starts or ends with an ASCII digit is kept whole.
// - In scripts without spaces a word is one character or cluster, and says too little. There a term
//   starts at each word and covers two if one of them is Han, and otherwise three.
// - A syllable that shows itself to be Vietnamese weighs less than a word.
// - With Unit::kChar a term starts at each character and covers kCharsPerTerm.

#ifndef REPRISE_INDEX_SKETCH_TERMS_H_
#define REPRISE_INDEX_SKETCH_TERMS_H_

#include <cstdint>
#include <string_view>

#include "index/base/buffer.h"
#include "index/hash/perfect_set.h"
#include "index/sketch/shingles.h"

namespace reprise {

inline constexpr uint32_t kCharsPerTerm = 12;

// The buffers have an element for each term, in the order of the text.
struct Terms {
  // The weight of an ordinary term. Terms that overlap their neighbours weigh less, so that a text
  // has about the same total in any language.
  static constexpr uint8_t kFullWeight = 12;

  size_t size() const { return hashes.size(); }
  // The words that term i is made of.
  WordRange range(size_t i) const { return {words[i], words[i] + lengths[i]}; }

  Buffer<uint64_t> hashes;  // Field elements.
  Buffer<uint32_t> words;   // The position of the term's first word.
  Buffer<uint8_t> lengths;  // How many words it covers.
  Buffer<uint8_t> weights;  // From 1 to kFullWeight.
};

// Whether word i of `text` is cut short by a hyphen and white space, and goes on in word i + 1.
bool IsBrokenWord(std::string_view text, const Words& words, size_t i);

// The share of Terms::kFullWeight that a folded word has: less in scripts without spaces.
uint8_t WordWeight(std::string_view folded);

// The length of `range` in words, where those of scripts without spaces count as fractions.
float WeighWords(const Words& words, WordRange range);

// Thread-safe.
class TermFinder {
 public:
  explicit TermFinder(const Shingler& shingler);

  // `shingled` is what the same shingler made of `text`. Its shingles are not read.
  void Find(std::string_view text, const ShingledText& shingled, Terms& terms) const;

 private:
  struct Term {
    uint64_t hash = 0;
    uint8_t length = 1;
    uint8_t weight = Terms::kFullWeight;  // 0 if there is no term.
  };

  // The term that starts at word i, in any script.
  Term TermAt(std::string_view text, const ShingledText& shingled, size_t i) const;
  Term UnspacedTermAt(const ShingledText& shingled, size_t i) const;
  Term TermOf(std::string_view word, uint64_t word_hash) const;
  // Gives its hash and weight to each term that has no weight yet, which is one ASCII word.
  void StemAsciiTerms(const ShingledText& shingled, Terms& terms) const;
  void FindChars(const ShingledText& shingled, Terms& terms) const;

  Unit unit_;
  DotProduct hash_;
  PerfectSet stop_words_;
};

}  // namespace reprise

#endif  // REPRISE_INDEX_SKETCH_TERMS_H_
