#ifndef REPRISE_INDEX_ENGINE_FINGERPRINTER_H_
#define REPRISE_INDEX_ENGINE_FINGERPRINTER_H_

#include <string>
#include <string_view>
#include <vector>

#include "index/sketch/bands.h"
#include "index/sketch/min_hash.h"
#include "index/sketch/overlap.h"
#include "index/sketch/passage_prints.h"
#include "index/store/posting.h"

namespace reprise {

// Names the way from a text to its postings. Postings stored under another name are rebuilt.
std::string FingerprintMethod();

// All that is worked out from one text. Reusing one for many texts reuses its memory.
struct Fingerprints {
  ShingledText text;
  ShingleSet set;
  MinHasher::Sketch sketch;
  PassagePrints passages;
  std::vector<uint8_t> rough_counts;  // Scratch.
};

// The hash functions of one collection, and the buckets that they put a text in. Thread-safe.
class Fingerprinter {
 public:
  explicit Fingerprinter(const stored::Collection& collection);

  // The buckets of a stored text: its whole set's, its bands' and its chosen passage prints'.
  void MarksOf(std::string_view text, Fingerprints& scratch, std::vector<Mark>& marks) const;

  // Sets `text`, `set` and `sketch`, for the next two.
  void SketchWhole(std::string_view text, Fingerprints& prints) const;
  // The bucket that all texts with the same shingles share. The text must have a word.
  uint64_t SetKey(const Fingerprints& prints) const { return BucketKey(prints.set.fingerprint()); }
  uint64_t BandKey(const Fingerprints& prints, size_t band) const {
    return BucketKey(bands_.Hash(prints.sketch.slots, band));
  }

  // The bucket of any fingerprint, such as a passage print.
  uint64_t BucketKey(uint64_t fingerprint) const {
    return bucket_(fingerprint) >> (61 - kBucketKeyBits);
  }

  const Shingler& shingler() const { return shingler_; }
  const PassagePrinter& passage_printer() const { return passage_printer_; }
  const Banding& banding() const { return bands_.banding(); }

 private:
  Fingerprinter(const stored::Collection& collection, uint64_t seed, KeyStream bucket_keys);

  bool passages_;
  Shingler shingler_;
  BandHasher bands_;
  MinHasher min_hasher_;
  PassagePrinter passage_printer_;
  CarterWegman bucket_;
};

}  // namespace reprise

#endif  // REPRISE_INDEX_ENGINE_FINGERPRINTER_H_
