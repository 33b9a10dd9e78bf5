// Aligns sequences of characters, such as DNA, where order is kept and there are no sentences.

#ifndef REPRISE_INDEX_ALIGN_CHARACTERS_H_
#define REPRISE_INDEX_ALIGN_CHARACTERS_H_

#include <span>
#include <vector>

#include "index/align/alignment.h"
#include "index/align/runs.h"
#include "index/base/cancellation.h"
#include "index/base/status.h"

namespace reprise {

// The length of the runs to start from: one that few places of a source share with a query of
// `query_size` characters by chance, even if there are only four letters.
size_t SeedChars(size_t query_size);

// Grows `runs` through substitutions, insertions and deletions, and returns those that end up too
// alike for chance. The score is 1 less the edits for each character.
absl::StatusOr<std::vector<Alignment>> AlignCharacters(const TextPair& texts,
                                                       std::span<const Match> runs,
                                                       const Cancellation& cancellation);

}  // namespace reprise

#endif  // REPRISE_INDEX_ALIGN_CHARACTERS_H_
