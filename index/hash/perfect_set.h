#ifndef REPRISE_INDEX_HASH_PERFECT_SET_H_
#define REPRISE_INDEX_HASH_PERFECT_SET_H_

#include <cstdint>
#include <span>
#include <vector>

#include "index/hash/families.h"

namespace reprise {

// A fixed set of hash values, answered with two loads and no branch or collision. It is built by
// hash and displace: keys fall into small groups, and each group gets the first offset that moves
// all its keys to free slots.
class PerfectSet {
 public:
  // For up to some thousands of keys, none of them 2^64 - 1. Repeats are allowed.
  explicit PerfectSet(std::span<const uint64_t> members);

  bool Contains(uint64_t key) const {
    const uint64_t hash = hash_(key, 2 * bits_);
    const uint64_t mask = (uint64_t{1} << bits_) - 1;
    return slots_[(hash ^ offsets_[hash >> bits_]) & mask] == key;
  }

 private:
  bool TryToPlace(std::span<const uint64_t> members);

  KeyStream keys_{kDefaultSeed, KeyUse::kTable};
  MultiplyShift hash_{keys_};
  int bits_;
  std::vector<uint16_t> offsets_;
  std::vector<uint64_t> slots_;
};

}  // namespace reprise

#endif  // REPRISE_INDEX_HASH_PERFECT_SET_H_
