#ifndef REPRISE_INDEX_COLLECTION_PREPARED_DOCUMENT_H_
#define REPRISE_INDEX_COLLECTION_PREPARED_DOCUMENT_H_

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "index/store/posting.h"

namespace reprise::collection {

// In seconds since 1970.
struct PutTimes {
  int64_t written = 0;  // When its record was written,
  int64_t last = 0;     // and when it was last put, changed or not.
};

// A document with the costly part of putting it done. It refers to the document.
struct PreparedDocument {
  enum class Outcome : uint8_t { kAdded, kReplaced, kUnchanged, kSkipped };

  const v1::Document* document = nullptr;
  store::Digest digest;
  // Both empty while the same document seems to be stored already.
  std::string record;
  std::vector<store::PostingKey> posting_keys;
  std::optional<PutTimes> times;      // For a copy from another index. Otherwise it is put now.
  Outcome outcome = Outcome::kAdded;  // Set by committing it, unless it is kSkipped.
};

}  // namespace reprise::collection

#endif  // REPRISE_INDEX_COLLECTION_PREPARED_DOCUMENT_H_
