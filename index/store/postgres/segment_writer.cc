#include "index/store/postgres/segment_writer.h"

#include <algorithm>

#include "index/store/postgres/checksum.h"
#include "index/store/postgres/slices.h"

namespace reprise::store::postgres {

absl::StatusOr<std::unique_ptr<SegmentWriter>> SegmentWriter::Start(libpq::Session& session,
                                                                    const Lease& lease,
                                                                    const Plan& plan) {
  // Committed before any page is, so that no failover can give the number out again.
  ASSIGN_OR_RETURN(
      const libpq::Rows added,
      session.Run({"INSERT INTO reprise.segments (collection, pages, lease) VALUES ($1, $2, $3) "
                   "RETURNING number",
                   {plan.collection, uint64_t{1} << PageBitsFor(plan.expected), lease.token()}}));
  return std::unique_ptr<SegmentWriter>(
      new SegmentWriter(session, lease, added.front().Number(0), plan));
}

absl::Status SegmentWriter::StorePages(const PageRun& run,
                                       std::span<const PackedPosting> postings) {
  const auto page_of = [bits = info().page_bits()](const PackedPosting& posting) {
    return PageNumber(posting.posting_key.key(), bits);
  };
  size_t start = 0;
  for (const PageRun::Page& page : run.pages) {
    const size_t count =
        std::ranges::upper_bound(postings, page.number, {}, page_of) - postings.begin();
    RETURN_IF_ERROR(AddEmptyPages(page.number));
    RETURN_IF_ERROR(AddPage(postings.first(count),
                            std::string_view(run.bytes).substr(start, page.end - start)));
    postings = postings.subspan(count);
    start = page.end;
  }
  return absl::OkStatus();
}

absl::Status SegmentWriter::AddEmptyPages(uint64_t end) {
  while (next_page_ < end) RETURN_IF_ERROR(AddPage({}, {}));
  return absl::OkStatus();
}

absl::Status SegmentWriter::AddPage(std::span<const PackedPosting> postings,
                                    std::string_view packed) {
  constexpr size_t kBytesAtOnce = size_t{2} << 20;
  constexpr size_t kRowOverhead = 64;
  const uint64_t key = PageKey(info().number(), next_page_++);
  uint64_t slice = 0;
  for (std::string& bytes : CutIntoSlices(postings, packed, info().page_bits())) {
    AppendChecksum(SlicePlace(key, slice), bytes);
    unsent_bytes_ += bytes.size() + kRowOverhead;
    keys_.push_back(key);
    slices_.push_back(slice++);
    pages_.push_back(std::move(bytes));
  }
  return unsent_bytes_ >= kBytesAtOnce ? SendRows() : absl::OkStatus();
}

absl::Status SegmentWriter::SendRows() {
  // A process that wakes from a long freeze must add nothing to a segment that has been collected.
  static constexpr char kInsert[] = R"(
      INSERT INTO reprise.pages (key, slice, page) SELECT unnest($1), unnest($2), unnest($3)
      WHERE EXISTS (SELECT FROM reprise.segments WHERE number = $4 AND lease = $5))";
  ASSIGN_OR_RETURN(
      const libpq::Rows inserted,
      session_.Run({kInsert,
                    {keys_, slices_, std::vector<std::string_view>(pages_.begin(), pages_.end()),
                     info().number(), lease_.token()}}));
  if (inserted.affected() != keys_.size()) return LeaseLost();
  keys_.clear();
  slices_.clear();
  pages_.clear();
  unsent_bytes_ = 0;
  return absl::OkStatus();
}

absl::StatusOr<stored::Segment> SegmentWriter::Finish() {
  if (info().postings() == 0) return info();
  RETURN_IF_ERROR(AddEmptyPages(uint64_t{1} << info().page_bits()));
  if (!keys_.empty()) RETURN_IF_ERROR(SendRows());
  return info();
}

}  // namespace reprise::store::postgres
