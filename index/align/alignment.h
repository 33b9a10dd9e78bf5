// What the aligner takes and gives.

#ifndef REPRISE_INDEX_ALIGN_ALIGNMENT_H_
#define REPRISE_INDEX_ALIGN_ALIGNMENT_H_

#include <cstdint>
#include <string_view>

#include "index/sketch/shingles.h"
#include "index/sketch/terms.h"
#include "index/text/words.h"

namespace reprise {

// The shortest verbatim copy that is always found, with each unit. A Han character counts as a
// third of a word here, and a kana or a Thai cluster as a sixth.
inline constexpr uint32_t kAlwaysFoundWords = 15;
inline constexpr uint32_t kAlwaysFoundChars = 36;

// A text as the aligner reads it. Aligner::Prepare fills one; so can a caller with a Shingler and a
// TermFinder of the same seed and unit. Reusing one for many texts reuses its memory.
struct AlignText {
  std::string_view text;  // Not owned.
  ShingledText shingled;  // Its shingles are not read, and Prepare leaves them empty.
  Terms terms;            // With Unit::kChar they are not read, and Prepare does not set them.
};

inline WordRange AllWords(const AlignText& text) {
  return {0, static_cast<uint32_t>(text.shingled.words.size())};
}

struct TextPair {
  const AlignText& query;
  const AlignText& source;
};

// A stretch of the query that comes from a stretch of the source. No range is empty.
struct Alignment {
  WordRange query;
  WordRange source;
  // The same words, with the punctuation around them where that belongs to the passage.
  ByteRange query_bytes;
  ByteRange source_bytes;
  double score = 0;        // How alike the two stretches are, from 0 to 1.
  bool identical = false;  // The same folded words in the same order. The score is then 1.
};

}  // namespace reprise

#endif  // REPRISE_INDEX_ALIGN_ALIGNMENT_H_
