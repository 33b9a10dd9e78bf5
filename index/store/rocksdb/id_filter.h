#ifndef REPRISE_INDEX_STORE_ROCKSDB_ID_FILTER_H_
#define REPRISE_INDEX_STORE_ROCKSDB_ID_FILTER_H_

#include <cstdint>
#include <functional>
#include <string_view>
#include <utility>

#include "index/base/mapped_pages.h"

namespace reprise::store::rocks {

// A Bloom filter of ids, which spares a load into a new collection from looking each one up. Its
// size is fixed: past some 50 million ids it says "may have" more and more often.
class IdFilter {
 public:
  // Returns false only if the id was not added before.
  bool Add(std::string_view id) {
    const uint64_t hash = std::hash<std::string_view>()(id);
    const uint64_t bits = uint64_t{1} << (hash % 64) | uint64_t{1} << (hash >> 6) % 64 |
                          uint64_t{1} << (hash >> 12) % 64;
    uint64_t& word = WordFor(hash);
    return (std::exchange(word, word | bits) & bits) == bits;
  }

  void Prefetch(std::string_view id) {
    __builtin_prefetch(&WordFor(std::hash<std::string_view>()(id)));
  }

 private:
  static constexpr int kWordBits = 22;

  uint64_t& WordFor(uint64_t hash) {
    return reinterpret_cast<uint64_t*>(words_.data())[hash >> (64 - kWordBits)];
  }

  base::MappedPages words_{sizeof(uint64_t) << kWordBits};
};

}  // namespace reprise::store::rocks

#endif  // REPRISE_INDEX_STORE_ROCKSDB_ID_FILTER_H_
