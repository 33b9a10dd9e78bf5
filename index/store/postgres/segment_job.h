#ifndef REPRISE_INDEX_STORE_POSTGRES_SEGMENT_JOB_H_
#define REPRISE_INDEX_STORE_POSTGRES_SEGMENT_JOB_H_

#include <functional>
#include <memory>
#include <vector>

#include "index/store/memtable.h"
#include "index/store/merge_policy.h"
#include "index/store/postgres/collection_row.h"
#include "index/store/postgres/lease.h"

namespace reprise::store::postgres {

// Flushes, merges or rebuilds the postings of one collection under a lease. It writes the pages
// with no lock held, and then changes the manifest only if that still has what the work began from.
// So the lease only spares other processes the same work, and dying at any point leaves nothing but
// garbage. UNAVAILABLE if the manifest has moved on. Not thread-safe.
class SegmentJob {
 public:
  // The arguments outlive the job.
  static absl::StatusOr<SegmentJob> Start(Database& database, const Listing& listing,
                                          const Lease& lease,
                                          const base::Cancellation& cancellation);

  // Makes a segment of what `memtable` has from the watermark up to `end`.
  absl::Status Flush(const Memtable& memtable, DocNumber end);
  // Replaces neighbouring segments by one without the postings of deleted documents.
  absl::Status Merge(std::span<const stored::Segment* const> segments);
  // Replaces the settings by `definition`, and all postings by those that it gives. `redefines`
  // starts a new incarnation.
  absl::Status Rebuild(const stored::Collection& definition, bool redefines,
                       const PostingsOptions& options);

 private:
  // Changes a manifest, and may add queries to the transaction that stores it.
  using Edit = std::function<absl::Status(stored::Manifest&, std::vector<libpq::Query>&)>;

  SegmentJob(Database& database, const Listing& listing, const Lease& lease,
             const base::Cancellation& cancellation, std::shared_ptr<libpq::Session> session)
      : database_(database),
        listing_(listing),
        lease_(lease),
        cancellation_(cancellation),
        session_(std::move(session)) {}

  uint32_t collection() const { return listing_.definition.number(); }

  absl::StatusOr<stored::Segment> WriteFlushed(const Memtable& memtable, DocNumber end);
  absl::StatusOr<stored::Segment> WriteMerged(std::span<const stored::Segment* const> segments,
                                              std::span<const DocNumber> dead);
  absl::StatusOr<std::vector<DocNumber>> ReadTombstones(DocNumber first, DocNumber end);
  // Adds a segment to a manifest that is not stored yet, with the merges that are then due.
  absl::Status Extend(stored::Manifest& manifest, const Memtable& memtable, DocNumber end);
  absl::Status Install(const Edit& edit);

  Database& database_;
  const Listing& listing_;
  const Lease& lease_;
  const base::Cancellation& cancellation_;
  std::shared_ptr<libpq::Session> session_;  // In no transaction.
};

std::vector<const stored::Segment*> SegmentsOf(const stored::Manifest& manifest);

}  // namespace reprise::store::postgres

#endif  // REPRISE_INDEX_STORE_POSTGRES_SEGMENT_JOB_H_
