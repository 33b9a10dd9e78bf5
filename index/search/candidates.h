// Which stored documents to align a query with, and in what order.

#ifndef REPRISE_INDEX_SEARCH_CANDIDATES_H_
#define REPRISE_INDEX_SEARCH_CANDIDATES_H_

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "index/collection/collection_view.h"

namespace reprise::search {

// A priority queue of the documents that share fingerprints with a query. A document scores high if
// it shares rare fingerprints that lie close together in both texts, as those of a copied passage
// do.
//
// The scores react to what the aligner then finds. A fingerprint stops counting once enough sources
// are known for it, and counts for less each time it leads to a document without a passage. So
// boilerplate that thousands of documents share cannot keep a rare source from its turn.
class CandidateQueue {
 public:
  // The number of sources that is enough for one stretch of the query.
  struct Depth {
    uint32_t usual = 0;
    uint32_t hot = 0;  // For a hot bucket, whose posting list is longer than Fill reads.
  };

  struct Candidate {
    store::DocNumber document = 0;
    float score = 0;    // About the logarithm of the odds against chance.
    float penalty = 0;  // What Defer has taken off it.
  };

  // `fingerprints` are the query's, after PassageFingerprinter::Choose, and outlive this.
  CandidateQueue(const sketch::PassageFingerprints& fingerprints, Depth depth);

  // Wants at most `depth` more sources for the fingerprints that lie wholly in `words`.
  void Limit(analysis::WordRange words, uint32_t depth);

  // Fills the queue anew from the `max_postings` oldest postings of each bucket.
  absl::Status Fill(const collection::CollectionView& view, size_t max_postings,
                    const base::Cancellation& cancellation);

  // The best that is left.
  std::optional<Candidate> Pop();

  // Puts the one popped last back, with a lower score.
  void Defer(float penalty);

  // Tells the queue what the aligner made of a candidate: it is a source for `words`, or the one
  // popped last has no passage.
  void Found(analysis::WordRange words);
  void Missed();

  // Whether some stretch of the query has more postings than Fill read.
  bool hot() const { return hot_; }
  // Whether Pop has passed over a likely source because there were enough.
  bool passed_over() const { return passed_over_; }

  // The best candidates as they stand now, best first.
  std::vector<store::DocNumber> Likeliest() const;

 private:
  struct Fingerprint {
    float at = 0;          // The weight of the terms before it.
    float weight = 0;      // That of its first term; 1 for an ordinary one.
    float trust = 1;       // Falls each time it leads to a document without a passage.
    uint32_t wanted = 0;   // How many more sources to look for.
    bool limited = false;  // By Limit.
  };
  struct SharedFingerprint {
    uint32_t query_position;  // Of the fingerprint in the query.
    float worth;
    uint8_t position;  // The coarse one in the document.
  };
  struct Probe {
    uint64_t key;
    uint32_t query_position;
    bool chosen;  // Winnowing picks it in the query, and so in any copy of that stretch.
  };
  struct Entry {
    Candidate candidate;
    uint32_t first = 0;  // In postings_.
    uint32_t count = 0;

    // Of equals, the older document comes first.
    bool operator<(const Entry& other) const {
      return candidate.score != other.candidate.score
                 ? candidate.score < other.candidate.score
                 : candidate.document > other.candidate.document;
    }
  };

  std::vector<Probe> Probes(const collection::Fingerprinter& fingerprinter) const;
  // The fingerprints that lie wholly in `words`.
  std::span<Fingerprint> FingerprintsIn(analysis::WordRange words);
  std::span<const SharedFingerprint> PostingsOf(const Entry& entry) const {
    return std::span(postings_).subspan(entry.first, entry.count);
  }
  // 0 if no fingerprint of its postings is wanted.
  float Score(const Entry& entry) const;

  const sketch::PassageFingerprints& query_;
  const Depth depth_;
  std::vector<Fingerprint> fingerprints_;
  std::vector<SharedFingerprint> postings_;  // By document, and then by query_position.
  std::vector<Entry> heap_;
  Entry popped_;
  bool hot_ = false;
  bool passed_over_ = false;
};

}  // namespace reprise::search

#endif  // REPRISE_INDEX_SEARCH_CANDIDATES_H_
