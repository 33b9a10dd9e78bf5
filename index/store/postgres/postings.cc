#include "index/store/postgres/postings.h"

#include <algorithm>

namespace reprise::store::postgres {

absl::StatusOr<std::vector<PostingList>> Postings::LookUpBands(std::span<const uint64_t> keys,
                                                               size_t max_postings,
                                                               DocNumber since) const {
  RETURN_IF_ERROR(memtable_.status());
  std::vector<PostingList> lists(keys.size());
  std::vector<Probe> probes;  // By segment, so that each list gets its oldest postings first.
  for (const stored::Segment& segment : manifest_.segments()) {
    if (segment.end() <= since) continue;
    for (size_t i = 0; i < keys.size(); ++i)
      probes.push_back({&segment, keys[i],
                        PageKey(segment.number(), PageNumber(keys[i], segment.page_bits())),
                        &lists[i]});
  }
  RETURN_IF_ERROR(FetchHeads(probes));
  ASSIGN_OR_RETURN(const std::optional<FetchedSlices> later,
                   FetchLaterSlices(probes, max_postings));
  for (const Probe& probe : probes) RETURN_IF_ERROR(AddList(probe, later, max_postings));
  (*memtable_)->Lookup(keys, max_postings, lists);
  return lists;
}

absl::Status Postings::FetchHeads(std::span<Probe> probes) const {
  std::vector<uint64_t> wanted;
  for (Probe& probe : probes) {
    probe.bytes = database_.cache().Find({cache_owner_, probe.page_key});
    if (probe.bytes == nullptr) wanted.push_back(probe.page_key);
  }
  std::optional<FetchedSlices> fetched;
  if (!wanted.empty()) {
    ASSIGN_OR_RETURN(
        libpq::Rows rows,
        session_->Run(
            {"SELECT key, slice, page FROM reprise.pages WHERE key = ANY($1) AND slice = 0",
             {wanted}}));
    fetched.emplace(database_, std::move(rows));
  }
  for (Probe& probe : probes) {
    if (probe.bytes == nullptr) {
      ASSIGN_OR_RETURN(const std::string_view bytes, fetched->Get(probe.page_key, 0));
      probe.bytes = std::make_shared<const std::string>(bytes);
      database_.cache().Add({cache_owner_, probe.page_key}, probe.bytes);
    }
    probe.head = Head::Parse(*probe.bytes);
    if (!probe.head.has_value()) return NoteMalformed(database_, probe.segment->number());
  }
  return absl::OkStatus();
}

absl::StatusOr<std::optional<FetchedSlices>> Postings::FetchLaterSlices(
    std::span<const Probe> probes, size_t max_postings) const {
  if (max_postings <= kHeadPostings) return std::nullopt;
  std::vector<uint64_t> wanted;
  for (const Probe& probe : probes) {
    if (probe.head->LongLength(probe.key) > 0) wanted.push_back(probe.page_key);
  }
  if (wanted.empty()) return std::nullopt;
  ASSIGN_OR_RETURN(libpq::Rows rows,
                   session_->Run({"SELECT key, slice, page FROM reprise.pages WHERE key = ANY($1) "
                                  "AND slice BETWEEN 1 AND $2",
                                  {wanted, LastSlice(max_postings)}}));
  return FetchedSlices(database_, std::move(rows));
}

absl::Status Postings::AddList(const Probe& probe, const std::optional<FetchedSlices>& later,
                               size_t max_postings) const {
  if (probe.head->packed().empty()) return absl::OkStatus();
  PostingList& list = *probe.list;
  const uint64_t length_before = list.length;
  const uint64_t long_length = probe.head->LongLength(probe.key);
  const uint32_t last =
      LastSlice(std::min<uint64_t>(long_length, max_postings - list.postings.size()));
  std::string_view packed = probe.head->packed();
  for (uint32_t slice = 0; slice <= last; ++slice) {
    if (slice > 0) {
      ASSIGN_OR_RETURN(packed, later->Get(probe.page_key, slice));
    }
    if (!FindInPage(packed, *probe.segment, probe.key, max_postings, list))
      return NoteMalformed(database_, probe.segment->number());
  }
  if (long_length > 0) list.length = length_before + long_length;
  return absl::OkStatus();
}

absl::Status Postings::Scan(const PostingVisitor& visit,
                            const base::Cancellation& cancellation) const {
  RETURN_IF_ERROR(memtable_.status());
  for (const stored::Segment& segment : manifest_.segments())
    RETURN_IF_ERROR(ReadSegment(database_, *session_, segment).VisitAll(visit, cancellation));
  (*memtable_)->Scan(visit);
  return absl::OkStatus();
}

PostingsSnapshot::Description Postings::Describe() const {
  Description description{{manifest_.segments().begin(), manifest_.segments().end()}};
  if (memtable_.ok()) description.memtables.push_back((*memtable_)->CountLists());
  return description;
}

}  // namespace reprise::store::postgres
