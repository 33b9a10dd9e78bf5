// Exact comparison of shingle sets: what every reported score comes from.

#ifndef REPRISE_INDEX_SKETCH_OVERLAP_H_
#define REPRISE_INDEX_SKETCH_OVERLAP_H_

#include <cstdint>
#include <span>

#include "index/hash/flat_table.h"

namespace reprise {

// Counts of distinct shingles. Every score of a text without shingles is 0.
struct Overlap {
  size_t query = 0;
  size_t other = 0;
  size_t shared = 0;

  // One correctly rounded division, so that 4 of 5 reaches a threshold of 0.8.
  double jaccard() const { return Share(query + other - shared); }
  double containment() const { return Share(query); }

 private:
  double Share(size_t total) const {
    return shared == 0 ? 0 : static_cast<double>(shared) / static_cast<double>(total);
  }
};

// One text's shingles, to be compared with many others'. Not thread-safe: comparing uses scratch.
class ShingleSet {
 public:
  ShingleSet() = default;
  explicit ShingleSet(std::span<const uint64_t> shingles) { Assign(shingles); }

  // Repeats are allowed, here and in Compare.
  void Assign(std::span<const uint64_t> shingles);

  Overlap Compare(std::span<const uint64_t> other);

  size_t size() const { return members_.size(); }

  // A field element that equal sets share, whatever the order and repeats of their shingles.
  uint64_t fingerprint() const { return fingerprint_; }

 private:
  FlatTable<uint32_t> members_;  // The last comparison that met each member.
  FlatSet strangers_;
  uint32_t comparison_ = 0;
  uint64_t fingerprint_ = 0;
};

}  // namespace reprise

#endif  // REPRISE_INDEX_SKETCH_OVERLAP_H_
