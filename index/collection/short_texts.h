#ifndef REPRISE_INDEX_COLLECTION_SHORT_TEXTS_H_
#define REPRISE_INDEX_COLLECTION_SHORT_TEXTS_H_

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "index/base/cancellation.h"
#include "index/base/mutex.h"
#include "index/hash/flat_table.h"
#include "index/sketch/shingles.h"
#include "index/store/snapshot.h"

namespace reprise::collection {

// Finds the short documents of a collection that stand whole in a query. A text with few content
// words has no passage fingerprint, or too few to rank as a candidate, so its postings cannot.
//
// It lives in memory alone. The first call reads the collection's ids and its short texts, and
// later ones read what was added since. Thread-safe.
class ShortTexts {
 public:
  // The documents that it knows have so many words, and at most so many bytes.
  static constexpr size_t kFewestWords = 5;
  static constexpr size_t kMostWords = 63;
  static constexpr size_t kMostBytes = 400;

  // `shingler` is the collection's, and outlives this.
  ShortTexts(uint64_t seed, const sketch::Shingler& shingler)
      : ShortTexts({seed, hash::KeyUse::kPhrase}, shingler) {}

  // A list for each text that `words` hold, of the documents that have it, oldest first. Like
  // postings they are hints, and may name documents that are gone.
  absl::StatusOr<std::vector<std::vector<store::DocNumber>>> FindIn(
      std::span<const uint64_t> words, const store::DocumentSnapshot& documents,
      const base::Cancellation& cancellation);

 private:
  ShortTexts(hash::KeyStream keys, const sketch::Shingler& shingler)
      : shingler_(shingler), horner_(keys, kFewestWords) {}

  absl::Status CatchUp(const store::DocumentSnapshot& documents,
                       const base::Cancellation& cancellation)
      ABSL_EXCLUSIVE_LOCKS_REQUIRED(mutex_);

  struct Entry {
    store::DocNumber document;
    uint32_t previous;  // 1 + the position of another entry with the same text, or 0.
  };

  struct Tables {
    // By the hash of kFewestWords words, a bit for the length of each text that starts with them.
    hash::FlatTable<uint64_t> lengths;
    hash::FlatTable<uint32_t> latest;  // By the hash of a text, 1 + the position of its last entry.
    std::vector<Entry> entries;
    std::optional<store::DocNumber> next;     // The first document that the scan of ids leaves out.
    std::optional<std::string> next_id = "";  // Where that scan goes on, until it has ended.
  };

  const sketch::Shingler& shingler_;
  const hash::Horner horner_;
  base::Mutex mutex_;
  Tables tables_ ABSL_GUARDED_BY(mutex_);
};

}  // namespace reprise::collection

#endif  // REPRISE_INDEX_COLLECTION_SHORT_TEXTS_H_
