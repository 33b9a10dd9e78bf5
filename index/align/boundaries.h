// Where sentences and paragraphs end, and how that moves the edges of a passage.

#ifndef REPRISE_INDEX_ALIGN_BOUNDARIES_H_
#define REPRISE_INDEX_ALIGN_BOUNDARIES_H_

#include <cstdint>
#include <span>
#include <string_view>

#include "index/align/alignment.h"

namespace reprise {

// Words that the other text has too, and what it costs to leave them out of the passage.
struct Matched {
  WordRange words;
  float value = 0;
};

// The range of a passage whose matches, in the order of `text`, are `matched`. Each edge stays at
// the outermost match, or moves in or out to where a sentence ends if that is worth its cost.
// Taking in an unmatched word costs `word_cost`. The result lies within `bounds`, as must
// `matched`.
WordRange ChooseEdges(const AlignText& text, std::span<const Matched> matched, WordRange bounds,
                      float word_cost);

// How many bytes from `at` on are punctuation that closes a sentence or a quotation.
uint32_t ClosingBytes(std::string_view text, uint32_t at);

}  // namespace reprise

#endif  // REPRISE_INDEX_ALIGN_BOUNDARIES_H_
