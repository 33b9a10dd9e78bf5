// Parts of a match, for where it runs through excluded text.

#ifndef REPRISE_INDEX_REVIEW_PIECES_H_
#define REPRISE_INDEX_REVIEW_PIECES_H_

#include <cstdint>
#include <vector>

#include "index/align/alignment.h"
#include "index/hash/flat_table.h"
#include "index/review/scoring.h"

namespace reprise {

// Cuts one match into parts, each with its own place in the source. The texts must outlive it.
class MatchCutter {
 public:
  MatchCutter(const TextPair& texts, const Alignment& match);

  // `words` lie in the match and are not empty.
  Alignment Part(WordRange words) const;

  // The match without the stretches that were matched only for standing beside uncounted text, as
  // two different answers are between the same two questions.
  std::vector<Alignment> WithoutStrays(const WordReasons& reasons, Unit unit) const;

 private:
  static constexpr uint32_t kRepeated = UINT32_MAX;

  WordRange SourceOf(WordRange words) const;
  // Where the source has word `word` of the query and the one after it. Null if nowhere.
  const uint32_t* FindPair(uint32_t word) const;
  bool IsStray(WordRange words, Unit unit) const;

  TextPair texts_;
  Alignment match_;
  FlatTable<uint32_t> pairs_;  // Of an edited match: the place of each two words of its source.
};

}  // namespace reprise

#endif  // REPRISE_INDEX_REVIEW_PIECES_H_
