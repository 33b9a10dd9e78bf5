// Runs: stretches with the same words in the same order.

#ifndef REPRISE_INDEX_ALIGN_RUNS_H_
#define REPRISE_INDEX_ALIGN_RUNS_H_

#include <cstdint>
#include <span>
#include <vector>

#include "index/align/alignment.h"
#include "index/align/occurrences.h"
#include "index/hash/horner.h"

namespace reprise {

// A stretch of the query, and one of the source.
struct Match {
  WordRange query;
  WordRange source;
};

// The run through word `query` of the query and word `source` of the source, as long as it goes
// without leaving `bounds` in the query. It may be empty.
Match RunThrough(const TextPair& texts, uint32_t query, uint32_t source, WordRange bounds);

// The part of `run` that lies inside `bounds` in the query. It may be empty.
Match ClipRun(const Match& run, WordRange bounds);

// Finds the runs that one query shares with any source. Thread-safe.
class RunFinder {
 public:
  // The window of `horner` is the length of the shortest run.
  RunFinder(const Horner& horner, const AlignText& query);

  // Runs in query order that share no word of the query. Each word of the query that lies in a
  // shared window lies in one of them, so a run that has lost words to another may be shorter.
  std::vector<Match> Find(const TextPair& texts) const;

 private:
  Horner horner_;
  KeyNumbers windows_;
};

}  // namespace reprise

#endif  // REPRISE_INDEX_ALIGN_RUNS_H_
