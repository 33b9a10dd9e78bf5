// Which stored documents to align a query with, and in what order.

#ifndef REPRISE_INDEX_ENGINE_CANDIDATES_H_
#define REPRISE_INDEX_ENGINE_CANDIDATES_H_

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "index/engine/collection_view.h"

namespace reprise {

// Ranks documents by their best passage: hits on rare prints that lie close together in both texts.
// The ranking follows what the aligner finds. A print loses its worth once enough sources are known
// for it, or as it leads to documents without a passage, so that one crowded stretch of the query
// does not keep the others from their turn.
class CandidateQueue {
 public:
  // The number of sources that is enough for one stretch of the query.
  struct Depth {
    uint32_t usual = 0;
    uint32_t crowded = 0;  // Where there are more than Fill reads, so that a sample must do.
  };

  struct Candidate {
    DocNumber document = 0;
    float score = 0;    // About the logarithm of the odds against chance.
    float penalty = 0;  // What Defer has taken off it.
  };

  // `prints` are the query's, chosen too, and outlive this.
  CandidateQueue(const PassagePrints& prints, Depth depth);

  // Wants at most `depth` more sources for the prints that lie wholly in `words`.
  void Limit(WordRange words, uint32_t depth);

  // Fills the queue anew from the `max_hits` oldest postings of each bucket.
  absl::Status Fill(const CollectionView& view, size_t max_hits, const Cancellation& cancellation);

  // The best that is left.
  std::optional<Candidate> Pop();

  // Puts the one popped last back, with a lower score.
  void Defer(float penalty);

  // What came of a candidate: a source for `words`, or, for the one popped last, nothing.
  void Found(WordRange words);
  void Missed();

  // Whether some stretch of the query has more postings than Fill read.
  bool crowded() const { return crowded_; }
  // Whether Pop has passed over a likely source because there were enough.
  bool passed_over() const { return passed_over_; }

 private:
  struct Print {
    float at = 0;         // The weight of the terms before it.
    float weight = 0;     // That of its first term; 1 for an ordinary one.
    float trust = 1;      // What misses have left of the worth of its hits.
    uint32_t wanted = 0;  // Sources.
    bool limited = false;
  };
  struct PrintHit {
    uint32_t position;  // Of the print in the query.
    float worth;
    uint8_t place;
  };
  struct Probe {
    uint64_t key;
    uint32_t position;
    bool chosen;  // By the query, and so by any document that has the same window.
  };
  struct Entry {
    Candidate candidate;
    uint32_t first = 0;  // In hits_.
    uint32_t count = 0;

    // Of equals, the older document comes first.
    bool operator<(const Entry& other) const {
      return candidate.score != other.candidate.score
                 ? candidate.score < other.candidate.score
                 : candidate.document > other.candidate.document;
    }
  };

  std::vector<Probe> Probes(const Fingerprinter& fingerprinter) const;
  // The prints that lie wholly in `words`.
  std::span<Print> PrintsIn(WordRange words);
  std::span<const PrintHit> HitsOf(const Entry& entry) const {
    return std::span(hits_).subspan(entry.first, entry.count);
  }
  // 0 if no print of its hits is wanted.
  float Score(const Entry& entry) const;

  const PassagePrints& query_;
  const Depth depth_;
  std::vector<Print> prints_;
  std::vector<PrintHit> hits_;  // By document, and then by position.
  std::vector<Entry> heap_;
  Entry popped_;
  bool crowded_ = false;
  bool passed_over_ = false;
};

}  // namespace reprise

#endif  // REPRISE_INDEX_ENGINE_CANDIDATES_H_
