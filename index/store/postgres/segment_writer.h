#ifndef REPRISE_INDEX_STORE_POSTGRES_SEGMENT_WRITER_H_
#define REPRISE_INDEX_STORE_POSTGRES_SEGMENT_WRITER_H_

#include <memory>
#include <string>
#include <vector>

#include "index/store/postgres/lease.h"
#include "index/store/segment_builder.h"

namespace reprise::store::postgres {

// Writes a new segment into the table `pages`. It stays unread until a manifest names it, and
// becomes garbage if the lease ends before that.
class SegmentWriter final : public SegmentBuilder {
 public:
  struct Plan {
    uint32_t collection = 0;
    DocNumber first = 0;
    DocNumber end = 0;
    uint64_t expected = 0;  // Postings, at most.
  };

  // The session, which is in no transaction, and the lease outlive the writer.
  static absl::StatusOr<std::unique_ptr<SegmentWriter>> Start(libpq::Session& session,
                                                              const Lease& lease, const Plan& plan);

  // Returns once all its pages are durable. A segment without postings has none.
  absl::StatusOr<stored::Segment> Finish();

 private:
  SegmentWriter(libpq::Session& session, const Lease& lease, uint64_t number, const Plan& plan)
      : SegmentBuilder(number, plan.first, plan.end, plan.expected),
        session_(session),
        lease_(lease) {}

  absl::Status StorePages(const PageRun& run, std::span<const PackedPosting> postings) override;
  absl::Status AddEmptyPages(uint64_t end);
  absl::Status AddPage(std::span<const PackedPosting> postings, std::string_view packed);
  absl::Status SendRows();

  libpq::Session& session_;
  const Lease& lease_;
  uint64_t next_page_ = 0;

  // The columns of the rows that are yet to be sent.
  std::vector<uint64_t> keys_;
  std::vector<uint64_t> slices_;
  std::vector<std::string> pages_;
  size_t unsent_bytes_ = 0;
};

}  // namespace reprise::store::postgres

#endif  // REPRISE_INDEX_STORE_POSTGRES_SEGMENT_WRITER_H_
