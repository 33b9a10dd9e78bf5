#include "index/store/postgres/segment_job.h"

#include <algorithm>

#include "index/store/bulk_memtable.h"
#include "index/store/postgres/documents.h"
#include "index/store/postgres/follower.h"
#include "index/store/postgres/pages.h"
#include "index/store/postgres/segment_writer.h"

namespace reprise::store::postgres {
namespace {

absl::Status Overtaken() {
  return absl::UnavailableError("another process has changed the postings meanwhile");
}

// Puts `segment` in the place of a range, unless it has no postings.
void Replace(stored::Manifest& manifest, SegmentRange range, const stored::Segment& segment) {
  auto& segments = *manifest.mutable_segments();
  segments.erase(segments.begin() + range.start, segments.begin() + range.end);
  manifest.set_watermark(std::max(manifest.watermark(), segment.end()));
  if (segment.postings() == 0) return;
  *segments.Add() = segment;
  std::rotate(segments.pointer_begin() + range.start, segments.pointer_end() - 1,
              segments.pointer_end());
}

void Append(stored::Manifest& manifest, const stored::Segment& segment) {
  const auto end = static_cast<size_t>(manifest.segments_size());
  Replace(manifest, {end, end}, segment);
}

}  // namespace

std::vector<const stored::Segment*> SegmentsOf(const stored::Manifest& manifest) {
  return {manifest.segments().pointer_begin(), manifest.segments().pointer_end()};
}

absl::StatusOr<SegmentJob> SegmentJob::Start(Database& database, const Listing& listing,
                                             const Lease& lease,
                                             const base::Cancellation& cancellation) {
  ASSIGN_OR_RETURN(std::shared_ptr<libpq::Session> session, database.pool().Take());
  return SegmentJob(database, listing, lease, cancellation, std::move(session));
}

absl::StatusOr<stored::Segment> SegmentJob::WriteFlushed(const Memtable& memtable, DocNumber end) {
  ASSIGN_OR_RETURN(const std::unique_ptr<SegmentWriter> writer,
                   SegmentWriter::Start(*session_, lease_,
                                        {collection(), memtable.first(), end, memtable.size()}));
  RETURN_IF_ERROR(writer->AddMemtable(memtable, /*threads=*/1));
  return writer->Finish();
}

absl::StatusOr<stored::Segment> SegmentJob::WriteMerged(
    std::span<const stored::Segment* const> segments, std::span<const DocNumber> dead) {
  SegmentWriter::Plan plan{collection(), segments.front()->first(), segments.back()->end()};
  std::vector<SegmentCursor> cursors;
  for (const stored::Segment* segment : segments) {
    cursors.push_back(ReadSegment(database_, *session_, *segment));
    plan.expected += segment->postings();
  }
  ASSIGN_OR_RETURN(const std::unique_ptr<SegmentWriter> writer,
                   SegmentWriter::Start(*session_, lease_, plan));
  RETURN_IF_ERROR(writer->AddMerged(cursors, dead, cancellation_));
  return writer->Finish();
}

absl::Status SegmentJob::Flush(const Memtable& memtable, DocNumber end) {
  BulkMemtable still(memtable.first(), memtable.size(), nullptr);  // The other goes on growing.
  CopyPostings(memtable, end, still);
  ASSIGN_OR_RETURN(const stored::Segment segment, WriteFlushed(still, end));
  const std::string method = database_.indexing().method(listing_.definition);
  return Install([&](stored::Manifest& manifest, std::vector<libpq::Query>& /*queries*/) {
    if (manifest.watermark() != segment.first() || !CheckMethod(manifest, method).ok())
      return Overtaken();
    manifest.set_method(method);
    Append(manifest, segment);
    return absl::OkStatus();
  });
}

absl::StatusOr<std::vector<DocNumber>> SegmentJob::ReadTombstones(DocNumber first, DocNumber end) {
  constexpr size_t kLimit = 100'000;
  std::vector<DocNumber> dead;
  while (true) {
    ASSIGN_OR_RETURN(const libpq::Rows rows,
                     session_->Run({"SELECT number FROM reprise.tombstones WHERE collection = $1 "
                                    "AND number >= $2 AND number < $3 ORDER BY number LIMIT $4",
                                    {collection(), first, end, kLimit}}));
    for (const libpq::Rows::Row& row : rows) dead.push_back(row.Number(0));
    if (rows.size() < kLimit) return dead;
    first = dead.back() + 1;
  }
}

absl::Status SegmentJob::Merge(std::span<const stored::Segment* const> segments) {
  ASSIGN_OR_RETURN(const std::vector<DocNumber> dead,
                   ReadTombstones(segments.front()->first(), segments.back()->end()));
  if (segments.size() == 1 && dead.empty()) return absl::OkStatus();
  ASSIGN_OR_RETURN(const stored::Segment merged, WriteMerged(segments, dead));
  RETURN_IF_ERROR(Install([&](stored::Manifest& manifest, std::vector<libpq::Query>& /*queries*/) {
    const std::vector<const stored::Segment*> now = SegmentsOf(manifest);
    const auto found =
        std::ranges::search(now, segments, {}, &stored::Segment::number, &stored::Segment::number);
    if (found.empty()) return Overtaken();
    const auto start = static_cast<size_t>(found.begin() - now.begin());
    Replace(manifest, {start, start + segments.size()}, merged);
    return absl::OkStatus();
  }));
  // Not with the lock held, as they may be many. One that stays does no harm.
  constexpr size_t kAtOnce = 10'000;
  for (size_t start = 0; start < dead.size(); start += kAtOnce) {
    const auto some = std::span(dead).subspan(start, std::min(kAtOnce, dead.size() - start));
    RETURN_IF_ERROR(
        session_
            ->Run({"DELETE FROM reprise.tombstones WHERE collection = $1 AND number = ANY($2)",
                   {collection(), std::vector(some.begin(), some.end())}})
            .status());
  }
  return absl::OkStatus();
}

absl::Status SegmentJob::Extend(stored::Manifest& manifest, const Memtable& memtable,
                                DocNumber end) {
  ASSIGN_OR_RETURN(const stored::Segment flushed, WriteFlushed(memtable, end));
  Append(manifest, flushed);
  while (true) {
    const std::vector<const stored::Segment*> segments = SegmentsOf(manifest);
    const SegmentRange due =
        MergeDue(segments, {.bulk = true}, [](uint64_t /*number*/) { return false; });
    if (due.empty()) return absl::OkStatus();
    ASSIGN_OR_RETURN(const stored::Segment merged, WriteMerged(due.Of(segments), {}));
    std::vector<uint64_t> replaced;
    for (const stored::Segment* segment : due.Of(segments)) replaced.push_back(segment->number());
    RETURN_IF_ERROR(
        session_
            ->Run(
                {"UPDATE reprise.segments SET retired = now(), lease = NULL WHERE number = ANY($1)",
                 {replaced}})
            .status());
    Replace(manifest, due, merged);
  }
}

absl::Status SegmentJob::Rebuild(const stored::Collection& definition, bool redefines,
                                 const PostingsOptions& options) {
  stored::Manifest rebuilt = EmptyManifest(database_.indexing().method(definition));
  auto memtable = std::make_unique<BulkMemtable>(0, options.memtable_size, nullptr);
  const PostingKeysOf keys_of = database_.indexing().start(definition);
  std::vector<PostingKey> keys;
  DocNumber end = 0;
  // Outside any transaction, the scan also gets what is written meanwhile: writers commit in the
  // order of their numbers. What comes after its end lies above the new watermark.
  RETURN_IF_ERROR(Documents(database_, collection(), {session_})
                      .ScanRecords(0, Parts::kHeaderAndText,
                                   [&](const StoredDocument& record) -> absl::StatusOr<bool> {
                                     RETURN_IF_ERROR(cancellation_.Check());
                                     if (memtable->size() >= options.memtable_size ||
                                         record.number - memtable->first() >= kWidestSegment) {
                                       RETURN_IF_ERROR(Extend(rebuilt, *memtable, record.number));
                                       memtable = std::make_unique<BulkMemtable>(
                                           record.number, options.memtable_size, nullptr);
                                     }
                                     keys_of(record.text, keys);
                                     memtable->Add(record.number, keys);
                                     end = record.number + 1;
                                     return true;
                                   }));
  if (end > 0) RETURN_IF_ERROR(Extend(rebuilt, *memtable, end));
  return Install([&](stored::Manifest& manifest, std::vector<libpq::Query>& queries) {
    manifest = rebuilt;
    if (redefines) {
      queries.push_back(
          {"UPDATE reprise.collections SET definition = $2, generation = generation + 1 WHERE "
           "number = $1",
           {collection(), libpq::Parameter::Bytes(definition.SerializeAsString())}});
    }
    return absl::OkStatus();
  });
}

absl::Status SegmentJob::Install(const Edit& edit) {
  // This fails after a failover, which may have undone writes that the job has read.
  ASSIGN_OR_RETURN(const OpenRow row, LockRow(database_, listing_, cancellation_));
  stored::Manifest manifest = row.state.manifest;
  std::vector<libpq::Query> queries;
  RETURN_IF_ERROR(edit(manifest, queries));
  std::vector<uint64_t> numbers;
  std::vector<uint64_t> sizes;
  for (const stored::Segment& segment : manifest.segments()) {
    numbers.push_back(segment.number());
    sizes.push_back(PageBytes(segment));
  }
  static constexpr char kKeep[] = R"(
      UPDATE reprise.segments SET lease = NULL, bytes = ($2::bigint[])[array_position($1, number::bigint)]
      WHERE number = ANY($1) AND retired IS NULL)";
  static constexpr char kRetire[] = R"(
      UPDATE reprise.segments SET retired = now(), lease = NULL
      WHERE collection = $1 AND retired IS NULL AND (lease IS NULL OR lease = $2) AND number <> ALL($3))";
  ASSIGN_OR_RETURN(const auto checks,
                   row.session->RunAll({{kKeep, {numbers, sizes}}, lease_.Holds()}));
  if (checks[0].affected() != numbers.size() || checks[1].empty()) return LeaseLost();
  queries.push_back({kRetire, {collection(), lease_.token(), numbers}});
  queries.push_back({"UPDATE reprise.collections SET manifest = $2 WHERE number = $1",
                     {collection(), libpq::Parameter::Bytes(manifest.SerializeAsString())}});
  queries.push_back({"COMMIT"});
  return row.session->RunAll(queries).status();
}

}  // namespace reprise::store::postgres
