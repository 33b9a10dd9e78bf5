// Terms: the words that passages are found by. Stop words are left out, and the rest are cut to a
// stem, so that small edits leave them as they were. Part of the stored format.

#ifndef REPRISE_INDEX_SKETCH_TERMS_H_
#define REPRISE_INDEX_SKETCH_TERMS_H_

#include <cstdint>
#include <string_view>

#include "index/base/buffer.h"
#include "index/hash/perfect_set.h"
#include "index/sketch/shingles.h"

namespace reprise {

struct Terms {
  Buffer<uint64_t> hashes;  // Field elements.
  Buffer<uint32_t> words;   // The position of each term among the words.
};

// Thread-safe.
class TermFinder {
 public:
  explicit TermFinder(const Shingler& shingler);

  // `shingled` is what the same shingler made of `text`.
  void Find(std::string_view text, const ShingledText& shingled, Terms& terms) const;

 private:
  DotProduct hash_;
  PerfectSet stop_words_;
};

}  // namespace reprise

#endif  // REPRISE_INDEX_SKETCH_TERMS_H_
