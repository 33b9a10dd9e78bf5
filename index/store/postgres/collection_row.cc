#include "index/store/postgres/collection_row.h"

#include "index/store/damage.h"
#include "index/store/outdated.h"

namespace reprise::store::postgres {
namespace {

// The first three columns, with the epoch, make the incarnation. The table's file changes when a
// dump is restored.
#define REPRISE_LISTING_COLUMNS "pg_relation_filenode(tableoid), number, generation, definition"
#define REPRISE_STATE_COLUMNS                                                             \
  "pg_relation_filenode(tableoid), number, generation, version, next_number, documents, " \
  "text_bytes, has_renewals, "                                                            \
  "record_bytes, manifest"

std::string IncarnationOf(const libpq::Session& session, const libpq::Rows::Row& row) {
  std::string incarnation = session.epoch();
  for (const int column : {0, 1, 2}) incarnation += row.Bytes(column);
  return incarnation;
}

absl::StatusOr<std::vector<Listing>> ListingsFrom(Database& database, const libpq::Query& query) {
  ASSIGN_OR_RETURN(const std::shared_ptr<libpq::Session> session, database.pool().Take());
  ASSIGN_OR_RETURN(const libpq::Rows rows, session->Run(query));
  std::vector<Listing> listings;
  for (const libpq::Rows::Row& row : rows) {
    Listing& listing = listings.emplace_back(Listing{.incarnation = IncarnationOf(*session, row)});
    if (!listing.definition.ParseFromString(std::string(row.Bytes(3))))
      return Damaged("a collection has no readable settings");
    listing.definition.set_number(row.Number(1));
  }
  return listings;
}

absl::StatusOr<std::optional<Listing>> OneListingFrom(Database& database,
                                                      const libpq::Query& query) {
  ASSIGN_OR_RETURN(std::vector<Listing> listings, ListingsFrom(database, query));
  if (listings.empty()) return std::nullopt;
  return std::move(listings.front());
}

absl::StatusOr<OpenRow> OpenRowFrom(std::shared_ptr<libpq::Session> session,
                                    const libpq::Rows& rows, const Listing& listing) {
  if (rows.empty()) return JustDeleted();
  const libpq::Rows::Row row = rows.front();
  if (IncarnationOf(*session, row) != listing.incarnation) return Outdated();
  CollectionState state{.version = row.Number(3), .record_bytes = row.Number(8)};
  state.counters.set_next_number(row.Number(4));
  state.counters.set_documents(row.Number(5));
  state.counters.set_text_bytes(row.Number(6));
  state.counters.set_has_renewals(row.Number(7) != 0);
  // Without a manifest the postings are worked out from the records, which is slow but right.
  if (!state.manifest.ParseFromString(std::string(row.Bytes(9)))) state.manifest.Clear();
  return OpenRow{std::move(session), std::move(state)};
}

// PostgreSQL's own timeout misses a client that has frozen half-way through sending or receiving.
absl::Status EndStalledWriters(Database& database) {
  static constexpr char kEnd[] = R"(
      SELECT pg_terminate_backend(pid) FROM pg_stat_activity
      WHERE datname = current_database() AND usename = current_user
        AND application_name = current_setting('application_name') AND wait_event_type = 'Client'
        AND state_change < now() - $1 * interval '1 ms'
        AND pid IN (SELECT pid FROM pg_locks WHERE relation = 'reprise.collections'::regclass AND mode = 'RowExclusiveLock'))";
  return database.pool().Run({kEnd, {database.timing().stall.count()}}).status();
}

}  // namespace

absl::StatusOr<std::vector<Listing>> ReadListings(Database& database) {
  return ListingsFrom(database, {"SELECT " REPRISE_LISTING_COLUMNS " FROM reprise.collections"});
}

absl::StatusOr<std::optional<Listing>> ReadListing(Database& database, const std::string& name) {
  return OneListingFrom(
      database, {"SELECT " REPRISE_LISTING_COLUMNS " FROM reprise.collections WHERE name = $1",
                 {libpq::Parameter::Text(name)}});
}

absl::StatusOr<std::optional<Listing>> InsertCollection(Database& database,
                                                        const stored::Collection& definition) {
  RETURN_IF_ERROR(database.CheckWritable());
  return OneListingFrom(
      database, {"INSERT INTO reprise.collections (name, definition, manifest) VALUES ($1, $2, $3) "
                 "ON CONFLICT (name) DO NOTHING RETURNING " REPRISE_LISTING_COLUMNS,
                 {libpq::Parameter::Text(definition.collection().name()),
                  libpq::Parameter::Bytes(definition.SerializeAsString()),
                  libpq::Parameter::Bytes(
                      EmptyManifest(database.indexing().method(definition)).SerializeAsString())}});
}

absl::Status DropCollection(Database& database, const Listing& listing,
                            const base::Cancellation& cancellation) {
  ASSIGN_OR_RETURN(const OpenRow row, LockRow(database, listing, cancellation));
  const uint32_t number = listing.definition.number();
  return row.session
      ->RunAll({{"DELETE FROM reprise.collections WHERE number = $1", {number}},
                {"INSERT INTO reprise.dropped (collection, next_number) VALUES ($1, $2)",
                 {number, row.state.counters.next_number()}},
                {"UPDATE reprise.segments SET retired = now(), lease = NULL WHERE collection = $1 "
                 "AND retired IS NULL",
                 {number}},
                {"COMMIT"}})
      .status();
}

absl::StatusOr<OpenRow> ReadRow(Database& database, const Listing& listing) {
  ASSIGN_OR_RETURN(std::shared_ptr<libpq::Session> session, database.pool().Take());
  ASSIGN_OR_RETURN(const libpq::Rows rows,
                   session->BeginSnapshot({"SELECT " REPRISE_STATE_COLUMNS
                                           " FROM reprise.collections WHERE number = $1",
                                           {listing.definition.number()}}));
  return OpenRowFrom(std::move(session), rows, listing);
}

absl::StatusOr<OpenRow> LockRow(Database& database, const Listing& listing,
                                const base::Cancellation& cancellation) {
  RETURN_IF_ERROR(database.CheckWritable());
  const std::vector<libpq::Query> queries = {
      {"BEGIN"},
      {"SELECT set_config('idle_in_transaction_session_timeout', $1::text, true)",
       {database.timing().stall.count()}},
      {"UPDATE reprise.collections SET version = version + 1 WHERE number = $1 "
       "RETURNING " REPRISE_STATE_COLUMNS,
       {listing.definition.number()}},
      {"SELECT token FROM reprise.leases WHERE collection = $1 AND blocks_writes AND until > "
       "clock_timestamp()",
       {listing.definition.number()}}};
  for (bool first = true;; first = false) {
    ASSIGN_OR_RETURN(std::shared_ptr<libpq::Session> session, database.pool().Take());
    const absl::StatusOr<std::vector<libpq::Rows>> results = session->RunAll(queries, cancellation);
    if (results.ok()) {
      ASSIGN_OR_RETURN(OpenRow row, OpenRowFrom(std::move(session), (*results)[2], listing));
      --row.state.version;  // This transaction may not commit, and so far has changed nothing else.
      if (!results->back().empty()) row.blocked_by = results->back().front().Number(0);
      return row;
    }
    if (!first || !session->lock_timed_out()) return results.status();
    RETURN_IF_ERROR(EndStalledWriters(database));
  }
}

}  // namespace reprise::store::postgres
