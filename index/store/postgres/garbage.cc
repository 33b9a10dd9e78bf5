#include "index/store/postgres/garbage.h"

#include <algorithm>
#include <map>
#include <set>

#include "index/store/postgres/collection_row.h"
#include "index/store/postgres/lease.h"
#include "index/store/postgres/schema.h"
#include "index/store/postgres/slices.h"

namespace reprise::store::postgres {
namespace {

// The rows that one statement deletes, about.
constexpr uint64_t kStepRows = 8192;

// A piece of each kind of garbage.
struct Garbage {
  bool empty() const { return segments.empty() && records.empty() && collections.empty(); }

  libpq::Rows segments;
  libpq::Rows records;
  libpq::Rows collections;
};

// `until` is by the database's clock, in microseconds since 1970.
absl::StatusOr<Garbage> FindGarbage(libpq::Session& session, uint64_t until) {
#define REPRISE_UNTIL "'epoch'::timestamptz + $1 * interval '1 us'"
  ASSIGN_OR_RETURN(
      const auto found,
      session.RunAll(
          {{"SELECT number, pages FROM reprise.segments WHERE retired <= " REPRISE_UNTIL " LIMIT 1",
            {until}},
           {"SELECT collection, number FROM reprise.dead_records WHERE since <= " REPRISE_UNTIL
            " LIMIT $2",
            {until, kStepRows}},
           {"SELECT collection, next_number FROM reprise.dropped WHERE since <= " REPRISE_UNTIL
            " LIMIT 1",
            {until}}}));
  return Garbage{found[0], found[1], found[2]};
}

// Segments and collections shrink from their ends, and their rows say how much is left.
uint64_t LeftAfterStep(uint64_t size) { return size - std::min(size, kStepRows); }

absl::Status ShrinkSegment(libpq::Session& session, uint64_t segment, uint64_t pages) {
  const uint64_t left = LeftAfterStep(pages);
  return session
      .RunAll({{"DELETE FROM reprise.pages WHERE key >= $1 AND key < $2",
                {PageKey(segment, left), PageKey(segment, 0) + pages}},
               {"UPDATE reprise.segments SET pages = $2 WHERE number = $1", {segment, left}},
               {"DELETE FROM reprise.segments WHERE number = $1 AND pages = 0", {segment}}})
      .status();
}

absl::Status ShrinkCollection(libpq::Session& session, uint64_t collection, uint64_t next_number) {
  const uint64_t left = LeftAfterStep(next_number);
  return session
      .RunAll(
          {{"DELETE FROM reprise.records WHERE collection = $1 AND number >= $2",
            {collection, left}},
           {"DELETE FROM reprise.ids WHERE collection = $1 AND number >= $2", {collection, left}},
           {"DELETE FROM reprise.renewals WHERE collection = $1 AND number >= $2",
            {collection, left}},
           {"DELETE FROM reprise.tombstones WHERE collection = $1 AND number >= $2",
            {collection, left}},
           {"UPDATE reprise.dropped SET next_number = $2 WHERE collection = $1",
            {collection, left}},
           {"DELETE FROM reprise.dropped WHERE collection = $1 AND next_number = 0", {collection}}})
      .status();
}

absl::Status DeleteGarbage(libpq::Session& session, const Garbage& garbage) {
  RETURN_IF_ERROR(AwaitReplication(session));
  for (const libpq::Rows::Row& row : garbage.segments)
    RETURN_IF_ERROR(ShrinkSegment(session, row.Number(0), row.Number(1)));
  for (const libpq::Rows::Row& row : garbage.collections)
    RETURN_IF_ERROR(ShrinkCollection(session, row.Number(0), row.Number(1)));
  std::map<uint64_t, std::vector<DocNumber>> by_collection;
  for (const libpq::Rows::Row& row : garbage.records)
    by_collection[row.Number(0)].push_back(row.Number(1));
  for (const auto& [collection, numbers] : by_collection) {
    RETURN_IF_ERROR(
        session
            .RunAll({{"DELETE FROM reprise.records WHERE collection = $1 AND number = ANY($2)",
                      {collection, numbers}},
                     {"DELETE FROM reprise.dead_records WHERE collection = $1 AND number = ANY($2)",
                      {collection, numbers}}})
            .status());
  }
  return absl::OkStatus();
}

// By attempt, the numbers of the records from `first` up to `end` that no id leads to.
using Orphans = std::map<uint64_t, std::vector<DocNumber>>;

absl::StatusOr<Orphans> Unnamed(libpq::Session& session, uint32_t collection, DocNumber first,
                                DocNumber end, const libpq::Rows& records) {
  ASSIGN_OR_RETURN(const libpq::Rows ids,
                   session.Run({"SELECT number, attempt FROM reprise.ids WHERE collection = $1 AND "
                                "number >= $2 AND number < $3",
                                {collection, first, end}}));
  std::set<std::pair<DocNumber, uint64_t>> named;
  for (const libpq::Rows::Row& row : ids) named.emplace(row.Number(0), row.Number(1));
  Orphans orphans;
  for (const libpq::Rows::Row& row : records) {
    if (!named.contains({row.Number(0), row.Number(1)}))
      orphans[row.Number(1)].push_back(row.Number(0));
  }
  return orphans;
}

absl::Status CollectOrphansWithin(Database& database, const Listing& listing, DocNumber first,
                                  DocNumber end, const base::Cancellation& cancellation) {
  const uint32_t collection = listing.definition.number();
  ASSIGN_OR_RETURN(const std::shared_ptr<libpq::Session> session, database.pool().Take());
  ASSIGN_OR_RETURN(const libpq::Rows records,
                   session->Run({"SELECT number, attempt FROM reprise.records WHERE collection = "
                                 "$1 AND number >= $2 AND number < $3",
                                 {collection, first, end}}));
  ASSIGN_OR_RETURN(Orphans orphans, Unnamed(*session, collection, first, end, records));
  if (orphans.empty()) return absl::OkStatus();
  {  // Some may be of a writer whose commit was under way. With the lock, that has ended.
    ASSIGN_OR_RETURN(const OpenRow row, LockRow(database, listing, cancellation));
    ASSIGN_OR_RETURN(orphans, Unnamed(*row.session, collection, first, end, records));
    RETURN_IF_ERROR(row.session->Run({"COMMIT"}).status());
  }
  for (const auto& [attempt, numbers] : orphans) {
    RETURN_IF_ERROR(session
                        ->Run({"DELETE FROM reprise.records WHERE collection = $1 AND number = "
                               "ANY($2) AND attempt = $3",
                               {collection, numbers, attempt}})
                        .status());
  }
  return absl::OkStatus();
}

}  // namespace

absl::Status CollectGarbage(Database& database, std::chrono::milliseconds grace, bool wait,
                            const base::Cancellation& cancellation) {
  static constexpr char kRetireAbandoned[] = R"(
      UPDATE reprise.segments SET retired = now(), lease = NULL
      WHERE lease IS NOT NULL AND NOT EXISTS (SELECT FROM reprise.leases WHERE token = lease AND until > now()))";
  RETURN_IF_ERROR(database.CheckWritable());
  ASSIGN_OR_RETURN(const std::shared_ptr<libpq::Session> session, database.pool().Take());
  RETURN_IF_ERROR(session->Run({kRetireAbandoned}).status());
  RETURN_IF_ERROR(session->Run({"DELETE FROM reprise.leases WHERE until <= now()"}).status());
  // Fixed now, or the work would never end beside steady writes.
  ASSIGN_OR_RETURN(const libpq::Rows now,
                   session->Run({"SELECT (extract(epoch FROM now()) * 1000000)::bigint"}));
  const uint64_t until = now.front().Number(0) - std::chrono::microseconds(grace).count();
  std::unique_ptr<Lease> lease;
  while (true) {
    ASSIGN_OR_RETURN(const Garbage garbage, FindGarbage(*session, until));
    if (garbage.empty()) return absl::OkStatus();
    if (lease == nullptr) {
      const Lease::Job job{.name = "garbage"};
      ASSIGN_OR_RETURN(
          lease, wait ? Lease::Take(database, job, cancellation) : Lease::TryToTake(database, job));
      if (lease == nullptr) return absl::OkStatus();
      continue;
    }
    RETURN_IF_ERROR(DeleteGarbage(*session, garbage));
    RETURN_IF_ERROR(cancellation.Check());
  }
}

absl::Status CollectOrphans(Database& database, const base::Cancellation& cancellation) {
  ASSIGN_OR_RETURN(const std::vector<Listing> listings, ReadListings(database));
  for (const Listing& listing : listings) {
    ASSIGN_OR_RETURN(
        const libpq::Rows row,
        database.pool().Run({"SELECT next_number FROM reprise.collections WHERE number = $1",
                             {listing.definition.number()}}));
    const DocNumber next_number = row.empty() ? 0 : row.front().Number(0);
    for (DocNumber first = 0; first <= next_number; first += kStepRows) {
      RETURN_IF_ERROR(cancellation.Check());
      const DocNumber end = first + kStepRows > next_number ? INT64_MAX : first + kStepRows;
      const absl::Status collected =
          CollectOrphansWithin(database, listing, first, end, cancellation);
      if (absl::IsNotFound(collected)) break;  // It has been dropped meanwhile.
      RETURN_IF_ERROR(collected);
    }
  }
  return absl::OkStatus();
}

}  // namespace reprise::store::postgres
