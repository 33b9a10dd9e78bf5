#ifndef REPRISE_INDEX_COLLECTION_FINGERPRINTER_H_
#define REPRISE_INDEX_COLLECTION_FINGERPRINTER_H_

#include <string>
#include <string_view>
#include <vector>

#include "index/sketch/bands.h"
#include "index/sketch/fast_similarity_min_hash.h"
#include "index/sketch/overlap.h"
#include "index/sketch/passage_fingerprints.h"
#include "index/store/indexing.h"
#include "index/store/posting.h"

namespace reprise::collection {

// Names the way from a text to its postings. Postings stored under another name are rebuilt.
std::string FingerprintMethod(const stored::Collection& collection);

// FingerprintMethod and Fingerprinter::PostingKeysOf, for a store.
store::Indexing StoreIndexing();

// All that is worked out from one text. Reusing one for many texts reuses its memory.
struct Fingerprints {
  sketch::ShingledText text;
  sketch::ShingleSet set;
  sketch::FastSimilarityMinHash::Sketch sketch;
  sketch::PassageFingerprints passages;
  std::vector<uint8_t> rough_counts;  // Scratch.
};

// The hash functions of one collection, and the buckets that they put a text in. Thread-safe.
class Fingerprinter {
 public:
  explicit Fingerprinter(const stored::Collection& collection);

  // The buckets of a stored text: its whole set's, its bands' and its chosen passage fingerprints'.
  void PostingKeysOf(std::string_view text, Fingerprints& scratch,
                     std::vector<store::PostingKey>& posting_keys) const;

  // Sets `text`, `set` and `sketch`, for the next two.
  void SketchWhole(std::string_view text, Fingerprints& fingerprints) const;
  // The bucket that all texts with the same shingles share. The text must have a word.
  uint64_t SetKey(const Fingerprints& fingerprints) const {
    return BucketKey(fingerprints.set.fingerprint());
  }
  uint64_t BandKey(const Fingerprints& fingerprints, size_t band) const {
    return BucketKey(bands_.Hash(fingerprints.sketch.slots, band));
  }

  // After SketchWhole(), sets `passages`. It leaves in `text` the words that their positions count.
  void FingerprintPassages(std::string_view text, Fingerprints& fingerprints) const;

  // The bucket of any fingerprint, such as a passage fingerprint.
  uint64_t BucketKey(uint64_t fingerprint) const {
    return bucket_(fingerprint) >> (61 - store::kBucketKeyBits);
  }

  const sketch::Shingler& shingler() const { return shingler_; }
  // Passages are made of words alone, as the aligner sees them, even if shingles keep symbols.
  const sketch::Shingler& passage_shingler() const { return passage_shingler_; }
  const sketch::PassageFingerprinter& passage_fingerprinter() const {
    return passage_fingerprinter_;
  }
  const sketch::Banding& banding() const { return bands_.banding(); }

 private:
  Fingerprinter(const stored::Collection& collection, uint64_t seed, hash::KeyStream bucket_keys);

  bool passages_;
  sketch::Shingler shingler_;
  sketch::Shingler passage_shingler_;
  sketch::BandHasher bands_;
  sketch::FastSimilarityMinHash min_hasher_;
  sketch::PassageFingerprinter passage_fingerprinter_;
  hash::CarterWegman bucket_;
};

}  // namespace reprise::collection

#endif  // REPRISE_INDEX_COLLECTION_FINGERPRINTER_H_
