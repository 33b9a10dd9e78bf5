// The bytes of a document's record: the length of its head, the head, then the text in zstd.

#ifndef REPRISE_INDEX_STORE_RECORD_H_
#define REPRISE_INDEX_STORE_RECORD_H_

#include <cstdint>
#include <string>
#include <string_view>

#include "index/base/status.h"
#include "index/store/format.pb.h"

namespace reprise {

// Counts up within a collection, and is never reused: a replaced document gets a new one.
using DocNumber = uint64_t;

struct StoredDocument {
  DocNumber number = 0;
  stored::Head head;
  std::string text;
};

// Which parts of a record to decode.
enum class Parts : uint8_t { kHead, kHeadAndText };

// Tells whether a document that is put again is the one stored.
struct Digest {
  uint64_t low = 0;
  uint64_t high = 0;
  bool operator==(const Digest&) const = default;
};

// Of the text, the metadata and the layout.
Digest DigestOf(const stored::Head& head, std::string_view text, uint64_t key);

absl::StatusOr<std::string> EncodeRecord(const stored::Head& head, std::string_view text);
absl::Status DecodeRecord(std::string_view bytes, Parts parts, StoredDocument& record);

}  // namespace reprise

#endif  // REPRISE_INDEX_STORE_RECORD_H_
