// The fingerprints that lead from a passage to the documents that may hold it. A document stores a
// winnowed part of its fingerprints, and a query looks up all of its own. Part of the stored
// format.

#ifndef REPRISE_INDEX_SKETCH_PASSAGE_PRINTS_H_
#define REPRISE_INDEX_SKETCH_PASSAGE_PRINTS_H_

#include <cstdint>
#include <string_view>

#include "index/base/buffer.h"
#include "index/sketch/terms.h"

namespace reprise {

// Reusing one for many texts reuses its memory.
struct PassagePrints {
  Terms terms;
  Buffer<uint64_t> all;     // Field elements. Number i is that of the terms from i on.
  Buffer<uint32_t> chosen;  // The positions in `all` that a document stores.
  Buffer<uint64_t> ranks;   // Scratch.
};

// Thread-safe.
class PassagePrinter {
 public:
  static constexpr size_t kTermsPerPrint = 3;
  static constexpr size_t kWindow = 3;
  // Two texts that share this many terms in a row share a stored fingerprint.
  static constexpr size_t kGuaranteedTerms = kTermsPerPrint + kWindow - 1;

  PassagePrinter(uint64_t seed, const Shingler& shingler);

  // Sets `terms` and `all`. `shingled` is what the same shingler made of `text`.
  void Print(std::string_view text, const ShingledText& shingled, PassagePrints& prints) const;

  // Sets `chosen`, after Print.
  void Choose(PassagePrints& prints) const;

  // The coarse place that is stored with the fingerprint at `position`. It wraps around.
  static uint8_t Place(uint32_t position) { return static_cast<uint8_t>(position / 16); }

 private:
  PassagePrinter(KeyStream keys, const Shingler& shingler);

  TermFinder terms_;
  Tabulation rank_;
};

}  // namespace reprise

#endif  // REPRISE_INDEX_SKETCH_PASSAGE_PRINTS_H_
