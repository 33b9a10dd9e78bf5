// Reading the table `pages`.

#ifndef REPRISE_INDEX_STORE_POSTGRES_PAGES_H_
#define REPRISE_INDEX_STORE_POSTGRES_PAGES_H_

#include <memory>
#include <unordered_map>
#include <utility>

#include "index/store/postgres/database.h"
#include "index/store/postgres/slices.h"
#include "index/store/segment_cursor.h"

namespace reprise::store::postgres {

// The slices that one query has fetched. A segment has a row for each of its pages, even an empty
// one, so that a row which is lost, as with a shard, cannot pass for a page without postings.
class FetchedSlices {
 public:
  // `rows` have the columns key, slice and page.
  FetchedSlices(Database& database, libpq::Rows rows);

  // Checked, and without its checksum. An error is noted as damage to its segment.
  absl::StatusOr<std::string_view> Get(uint64_t page_key, uint32_t slice) const;

 private:
  Database& database_;
  libpq::Rows rows_;
  std::unordered_map<uint64_t, std::string_view> by_place_;
};

// Notes that a page of the segment is malformed, and returns the error.
inline absl::Status NoteMalformed(Database& database, uint64_t segment) {
  return database.NoteDamage(segment, MalformedPage());
}

// The arguments outlive the cursor.
SegmentCursor ReadSegment(Database& database, libpq::Session& session,
                          const stored::Segment& segment);

}  // namespace reprise::store::postgres

#endif  // REPRISE_INDEX_STORE_POSTGRES_PAGES_H_
