#ifndef REPRISE_INDEX_STORE_ROCKSDB_SEGMENT_H_
#define REPRISE_INDEX_STORE_ROCKSDB_SEGMENT_H_

#include <atomic>
#include <map>
#include <memory>
#include <span>

#include "index/store/page.h"
#include "index/store/rocksdb/database.h"
#include "index/store/segment_cursor.h"
#include "index/store/segment_filter.h"

namespace reprise::store::rocks {

// An immutable sorted set of postings: a range of keys in files of its own. Thread-safe.
class Segment {
 public:
  // `filter` may be null.
  Segment(Database& database, stored::Segment info,
          std::shared_ptr<const SegmentFilter> filter = nullptr)
      : database_(database), info_(std::move(info)), filter_(std::move(filter)) {}
  ~Segment();

  const stored::Segment& info() const { return info_; }

  // Adds what the segment has for keys[i] to lists[i], up to `max_postings` postings in all.
  absl::Status Lookup(std::span<const uint64_t> keys, size_t max_postings,
                      std::span<PostingList> lists) const;

  // The segment must outlive the cursor, which also records whether it is damaged.
  SegmentCursor Read() const;

  // Has the segment's files deleted once its last reader lets go of it.
  void Retire() const;

  // Whether a read has met damage in it.
  bool damaged() const { return database_.IsDamaged(info_.number()); }

 private:
  class Pages;

  // Tells the database of damage that a read met. Returns `status`.
  absl::Status NoteDamage(absl::Status status) const;

  Database& database_;
  stored::Segment info_;
  std::shared_ptr<const SegmentFilter> filter_;
  mutable std::atomic<bool> retired_ = false;
};

// The number of pages that the files hold for each segment, whether or not a manifest names it.
std::map<uint64_t, uint64_t> CountStoredPages(Database& database);

absl::Status DeleteSegment(Database& database, uint64_t segment);

// Deletes each segment that has a file which cannot be opened.
absl::Status DeleteUnreadableSegments(Database& database);

}  // namespace reprise::store::rocks

#endif  // REPRISE_INDEX_STORE_ROCKSDB_SEGMENT_H_
