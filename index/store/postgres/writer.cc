#include "index/store/postgres/writer.h"

#include "index/store/big_endian.h"
#include "index/store/postgres/checksum.h"
#include "index/store/postgres/postings.h"

namespace reprise::store::postgres {

Writer::Writer(const Context& context, std::unique_ptr<base::TurnLock> turn, OpenRow row,
               uint64_t attempt)
    : Transaction(row.state.counters),
      context_(context),
      turn_(std::move(turn)),
      row_(std::move(row)),
      attempt_(attempt),
      documents_(std::make_shared<Documents>(context.database, context.collection, row_)) {}

absl::StatusOr<Snapshot> Writer::Read() {
  const base::TurnLock following(context_.follower.turn);
  return Snapshot{documents_,
                  std::make_shared<Postings>(context_.database, context_.cache_owner, row_,
                                             context_.follower.Follow(row_.state, *documents_))};
}

absl::Status Writer::Expect(std::span<const std::string_view> ids, size_t /*bytes*/) {
  if (ids.empty()) return absl::OkStatus();
  ASSIGN_OR_RETURN(const auto found, documents_->FindAll(ids));
  for (size_t i = 0; i < ids.size(); ++i) expected_[std::string(ids[i])] = found[i];
  return absl::OkStatus();
}

absl::StatusOr<std::optional<IdEntry>> Writer::Find(std::string_view id) {
  const auto found = expected_.find(std::string(id));
  return found != expected_.end() ? found->second : documents_->Find(id);
}

void Writer::AddRecord(std::string_view id, std::string_view record, const IdEntry& entry) {
  Added& added = added_.emplace_back(Added{id, std::string(record), entry});
  AppendChecksum(RecordPlace(entry.number, attempt_), added.record);
}

void Writer::QueueAdditions(std::span<const Added> some, std::vector<libpq::Query>& queries) const {
  std::vector<uint64_t> numbers;
  std::vector<uint64_t> text_bytes;
  std::vector<uint64_t> record_bytes;
  std::vector<std::string> digests;
  std::vector<std::string_view> ids;
  std::vector<std::string_view> records;
  for (const Added& added : some) {
    numbers.push_back(added.entry.number);
    text_bytes.push_back(added.entry.text_bytes);
    record_bytes.push_back(added.record.size());
    digests.push_back(BigEndian(added.entry.digest.low, 8) + BigEndian(added.entry.digest.high, 8));
    ids.push_back(added.id);
    records.push_back(added.record);
  }
  static constexpr char kAddIds[] = R"(
      INSERT INTO reprise.ids (collection, attempt, number, text_bytes, record_bytes, digest, id)
      SELECT $1, $2, unnest($3), unnest($4), unnest($5), unnest($6), unnest($7))";
  queries.push_back(
      {"INSERT INTO reprise.records (collection, attempt, number, record) SELECT $1, $2, "
       "unnest($3), unnest($4)",
       {context_.collection, attempt_, numbers, records}});
  queries.push_back({kAddIds,
                     {context_.collection, attempt_, numbers, text_bytes, record_bytes,
                      std::vector<std::string_view>(digests.begin(), digests.end()), ids}});
}

// In this order, since a document may be added, renewed and removed in one transaction.
void Writer::QueueOtherChanges(std::vector<libpq::Query>& queries) const {
  static constexpr char kRenew[] = R"(
      INSERT INTO reprise.renewals (collection, number, time) SELECT $1, unnest($2), unnest($3)
      ON CONFLICT (collection, number) DO UPDATE SET time = excluded.time)";
  static constexpr char kRemove[] = R"(
      WITH gone AS (DELETE FROM reprise.ids WHERE collection = $1 AND number = ANY($2) RETURNING number, record_bytes),
           renewed AS (DELETE FROM reprise.renewals WHERE collection = $1 AND number = ANY($2)),
           buried AS (INSERT INTO reprise.tombstones (collection, number) SELECT $1, number FROM gone),
           dead AS (INSERT INTO reprise.dead_records (collection, number) SELECT $1, number FROM gone)
      UPDATE reprise.collections SET record_bytes = record_bytes - (SELECT coalesce(sum(record_bytes), 0) FROM gone)
      WHERE number = $1)";
  static constexpr char kCount[] = R"(
      UPDATE reprise.collections
      SET next_number = $2, documents = $3, text_bytes = $4, has_renewals = $5 <> 0, record_bytes = record_bytes + $6
      WHERE number = $1)";
  const uint32_t collection = context_.collection;
  if (!renewals_.empty()) {
    std::vector<uint64_t> numbers;
    std::vector<uint64_t> times;
    for (const auto& [number, time] : renewals_) {
      numbers.push_back(number);
      times.push_back(time);
    }
    queries.push_back({kRenew, {collection, numbers, times}});
  }
  if (clears_renewals_)
    queries.push_back({"DELETE FROM reprise.renewals WHERE collection = $1", {collection}});
  if (!removed_.empty()) queries.push_back({kRemove, {collection, removed_}});
  uint64_t added_bytes = 0;
  for (const Added& added : added_) added_bytes += added.record.size();
  queries.push_back({kCount,
                     {collection, counters().next_number(), counters().documents(),
                      counters().text_bytes(), counters().has_renewals(), added_bytes}});
}

absl::Status Writer::Commit() {
  // With the turn held to the end, no query of this process fingerprints these documents again.
  const base::TurnLock following(context_.follower.turn);
  // Records do not depend on the postings. If those cannot be had, it is queries that say so.
  absl::Status followed = context_.follower.Follow(row_.state, *documents_).status();
  if (absl::IsUnavailable(followed)) return followed;

  constexpr size_t kBytesAtOnce = size_t{8} << 20;
  std::vector<libpq::Query> queries;
  for (std::span<const Added> rest = added_; !rest.empty();) {
    if (!queries.empty())
      RETURN_IF_ERROR(row_.session->RunAll(std::exchange(queries, {})).status());
    size_t count = 0;
    for (size_t bytes = 0; count < rest.size() && bytes < kBytesAtOnce; ++count)
      bytes += rest[count].record.size() + rest[count].id.size();
    QueueAdditions(rest.first(count), queries);
    rest = rest.subspan(count);
  }
  QueueOtherChanges(queries);
  queries.push_back({"COMMIT"});
  RETURN_IF_ERROR(row_.session->RunAll(queries).status());
  if (followed.ok()) context_.follower.AddOwn(first_added(), added_keys());
  return absl::OkStatus();
}

}  // namespace reprise::store::postgres
