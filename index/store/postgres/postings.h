#ifndef REPRISE_INDEX_STORE_POSTGRES_POSTINGS_H_
#define REPRISE_INDEX_STORE_POSTGRES_POSTINGS_H_

#include <memory>
#include <unordered_map>

#include "index/store/memtable.h"
#include "index/store/postgres/collection_row.h"
#include "index/store/postgres/pages.h"

namespace reprise::store::postgres {

// The segments of one manifest, and the memtable that goes on from its watermark.
class Postings final : public PostingsSnapshot {
 public:
  // If `memtable` is an error, so is every look-up; the documents can be read all the same.
  Postings(Database& database, uint64_t cache_owner, const OpenRow& row,
           absl::StatusOr<std::shared_ptr<const Memtable>> memtable)
      : database_(database),
        cache_owner_(cache_owner),
        session_(row.session),
        manifest_(row.state.manifest),
        memtable_(std::move(memtable)) {}

  absl::StatusOr<std::vector<PostingList>> Lookup(std::span<const uint64_t> keys,
                                                  size_t max_postings) const override {
    return LookUpBands(keys, max_postings, 0);
  }
  // Takes one round trip for all keys and segments, and another only to read long lists further.
  absl::StatusOr<std::vector<PostingList>> LookUpBands(std::span<const uint64_t> keys,
                                                       size_t max_postings,
                                                       DocNumber since) const override;
  absl::Status Scan(const PostingVisitor& visit,
                    const base::Cancellation& cancellation) const override;
  Description Describe() const override;

 private:
  // One key in one segment.
  struct Probe {
    const stored::Segment* segment;
    uint64_t key;
    uint64_t page_key;
    PostingList* list;
    PageCache::Page bytes;
    std::optional<Head> head;
  };

  absl::Status FetchHeads(std::span<Probe> probes) const;
  // Nothing if the heads have all that is wanted.
  absl::StatusOr<std::optional<FetchedSlices>> FetchLaterSlices(std::span<const Probe> probes,
                                                                size_t max_postings) const;
  absl::Status AddList(const Probe& probe, const std::optional<FetchedSlices>& later,
                       size_t max_postings) const;

  Database& database_;
  const uint64_t cache_owner_;
  const std::shared_ptr<libpq::Session> session_;
  const stored::Manifest manifest_;
  const absl::StatusOr<std::shared_ptr<const Memtable>> memtable_;
};

}  // namespace reprise::store::postgres

#endif  // REPRISE_INDEX_STORE_POSTGRES_POSTINGS_H_
