#include "index/store/postgres/documents.h"

#include <algorithm>

#include "index/store/big_endian.h"
#include "index/store/damage.h"
#include "index/store/postgres/checksum.h"

namespace reprise::store::postgres {
namespace {

// A reader may stop at any point, so batches start small, and double.
constexpr size_t kFirstBatch = 16;
constexpr size_t kLargestBatch = 1024;
// A scan fetches this much at a time, or one record.
constexpr size_t kScanBytes = size_t{4} << 20;
// A larger record is not fetched on the mere chance of being read.
constexpr size_t kLargestExpectedRecord = 32 << 10;
// Fetched records are kept up to this size in all, as many are read twice.
constexpr size_t kKeptBytes = size_t{32} << 20;

#define REPRISE_ID_KEY "(int4send(collection) || substr(id, 1, 1024))"

// The value of REPRISE_ID_KEY, by which ids are indexed.
std::string IdKey(uint32_t collection, std::string_view id) {
  return BigEndian(collection, 4).append(id.substr(0, 1024));
}

// From the columns id, number, text_bytes and digest.
absl::StatusOr<IdEntry> EntryFrom(const libpq::Rows::Row& row) {
  const std::string_view digest = row.Bytes(3);
  if (digest.size() != 16) return Damaged("an id has no readable entry");
  return IdEntry{row.Number(1),
                 row.Number(2),
                 {FromBigEndian(digest.substr(0, 8)), FromBigEndian(digest.substr(8))}};
}

}  // namespace

absl::StatusOr<std::vector<std::optional<IdEntry>>> Documents::FindAll(
    std::span<const std::string_view> ids) const {
  std::vector<std::string> keys;
  keys.reserve(ids.size());
  for (const std::string_view id : ids) keys.push_back(IdKey(collection_, id));
  ASSIGN_OR_RETURN(
      const libpq::Rows rows,
      session_->Run({"SELECT id, number, text_bytes, digest FROM reprise.ids WHERE " REPRISE_ID_KEY
                     " = ANY($1)",
                     {std::vector<std::string_view>(keys.begin(), keys.end())}}));
  std::unordered_map<std::string_view, std::optional<IdEntry>> by_id;
  for (const libpq::Rows::Row& row : rows) {
    ASSIGN_OR_RETURN(by_id[row.Bytes(0)], EntryFrom(row));
  }
  std::vector<std::optional<IdEntry>> entries;
  entries.reserve(ids.size());
  for (const std::string_view id : ids) entries.push_back(by_id[id]);
  return entries;
}

absl::StatusOr<std::optional<IdEntry>> Documents::Find(std::string_view id) const {
  ASSIGN_OR_RETURN(const auto entries, FindAll({&id, 1}));
  return entries.front();
}

void Documents::ExpectReads(absl::FunctionRef<std::vector<DocNumber>()> numbers) const {
  std::vector<DocNumber> expected = numbers();
  const base::MutexLock lock(mutex_);
  expected_ = std::move(expected);
  next_expected_ = 0;
  batch_size_ = kFirstBatch;
}

absl::StatusOr<bool> Documents::Read(DocNumber number, Parts parts, StoredDocument& record) const {
  record.number = number;
  if (number >= counters_.next_number()) return false;
  base::MutexLock lock(mutex_);
  const auto known = fetched_.find(number);
  if (known == fetched_.end() ||
      (known->second.attempt.has_value() && !known->second.owner.has_value()))
    RETURN_IF_ERROR(FetchFrom(number));
  const Fetched fetched = fetched_.at(number);
  lock.Unlock();
  if (!fetched.attempt.has_value()) return false;
  RETURN_IF_ERROR(Decode(number, fetched, parts, record));
  return true;
}

absl::Status Documents::FetchFrom(DocNumber number) const {
  if (fetched_bytes_ > kKeptBytes) {
    fetched_.clear();
    fetched_bytes_ = 0;
  }
  std::vector<DocNumber> numbers = {number};
  FetchedByNumber batch = {{number, {}}};
  const auto rest = std::span(expected_).subspan(next_expected_);
  if (std::ranges::find(rest, number) != rest.end()) {
    for (; next_expected_ < expected_.size() && numbers.size() < batch_size_; ++next_expected_) {
      const DocNumber next = expected_[next_expected_];
      if (!fetched_.contains(next) && batch.try_emplace(next).second) numbers.push_back(next);
    }
    batch_size_ = std::min(2 * batch_size_, kLargestBatch);
  }
  ASSIGN_OR_RETURN(
      const auto results,
      session_->RunAll(
          {{"SELECT number, attempt FROM reprise.ids WHERE collection = $1 AND number = ANY($2)",
            {collection_, numbers}},
           {"SELECT number, attempt, record FROM reprise.records WHERE collection = $1 AND number "
            "= ANY($2) AND (number = $3 OR length(record) <= $4)",
            {collection_, numbers, number, kLargestExpectedRecord}}}));
  for (const libpq::Rows::Row& row : results[0]) batch[row.Number(0)].attempt = row.Number(1);
  Attach(results[1], batch);
  for (auto& [each, fetched] : batch) {
    fetched_bytes_ += sizeof(Fetched) + fetched.bytes.size();
    fetched_[each] = std::move(fetched);
  }
  return absl::OkStatus();
}

void Documents::Attach(const libpq::Rows& records, FetchedByNumber& fetched) {
  for (const libpq::Rows::Row& row : records) {
    Fetched& one = fetched[row.Number(0)];
    if (one.attempt != row.Number(1)) continue;
    one.owner = records;
    one.bytes = row.Bytes(2);
  }
}

absl::Status Documents::Decode(DocNumber number, const Fetched& fetched, Parts parts,
                               StoredDocument& record) const {
  if (!fetched.owner.has_value()) {
    return database_.Missing(absl::StrCat("record ", number),
                             {"SELECT FROM reprise.ids WHERE collection = $1 AND number = $2 AND "
                              "EXISTS (SELECT FROM reprise.collections c WHERE c.number = $1)",
                              {collection_, number}});
  }
  const std::optional<std::string_view> bytes =
      WithoutChecksum(RecordPlace(number, *fetched.attempt), fetched.bytes);
  if (!bytes.has_value()) return Damaged(absl::StrCat("record ", number, " fails its checksum"));
  record.number = number;
  return DecodeRecord(*bytes, parts, record);
}

absl::Status Documents::ScanRecords(DocNumber first, Parts parts,
                                    const RecordVisitor& visit) const {
  StoredDocument record;
  for (size_t limit = kFirstBatch;; limit = std::min(2 * limit, kLargestBatch)) {
    ASSIGN_OR_RETURN(const libpq::Rows live,
                     session_->Run({"SELECT number, attempt, record_bytes FROM reprise.ids WHERE "
                                    "collection = $1 AND number >= $2 ORDER BY number LIMIT $3",
                                    {collection_, first, limit}}));
    if (live.empty()) return absl::OkStatus();
    std::vector<DocNumber> numbers;
    FetchedByNumber batch;
    size_t bytes = 0;
    for (const libpq::Rows::Row& row : live) {
      if (bytes >= kScanBytes) break;
      batch[numbers.emplace_back(row.Number(0))].attempt = row.Number(1);
      bytes += row.Number(2);
    }
    ASSIGN_OR_RETURN(const libpq::Rows records,
                     session_->Run({"SELECT number, attempt, record FROM reprise.records WHERE "
                                    "collection = $1 AND number = ANY($2)",
                                    {collection_, numbers}}));
    Attach(records, batch);
    for (const DocNumber number : numbers) {
      RETURN_IF_ERROR(Decode(number, batch[number], parts, record));
      ASSIGN_OR_RETURN(const bool go_on, visit(record));
      if (!go_on) return absl::OkStatus();
    }
    if (numbers.size() == live.size() && live.size() < limit) return absl::OkStatus();
    first = numbers.back() + 1;
  }
}

absl::Status Documents::ScanIds(std::string_view first, uint64_t read_up_to,
                                const IdVisitor& visit) const {
  static constexpr char kNextIds[] =
      "SELECT id, number, text_bytes, digest FROM reprise.ids WHERE " REPRISE_ID_KEY
      " >= $1 AND " REPRISE_ID_KEY " < $2 AND id >= $3 ORDER BY " REPRISE_ID_KEY ", id LIMIT $4";
  std::string next(first);
  for (size_t limit = 8 * kFirstBatch;; limit = std::min(2 * limit, 8 * kLargestBatch)) {
    ASSIGN_OR_RETURN(const libpq::Rows rows,
                     session_->Run({kNextIds,
                                    {libpq::Parameter::Bytes(IdKey(collection_, next)),
                                     libpq::Parameter::Bytes(IdKey(collection_ + 1, "")),
                                     libpq::Parameter::Bytes(next), limit}}));
    ExpectReads([&] {
      std::vector<DocNumber> numbers;
      for (const libpq::Rows::Row& row : rows) {
        if (row.Number(2) <= read_up_to) numbers.push_back(row.Number(1));
      }
      return numbers;
    });
    for (const libpq::Rows::Row& row : rows) {
      ASSIGN_OR_RETURN(const IdEntry entry, EntryFrom(row));
      ASSIGN_OR_RETURN(const bool go_on, visit(row.Bytes(0), entry));
      if (!go_on) return absl::OkStatus();
      next = row.Bytes(0);
    }
    if (rows.size() < limit) return absl::OkStatus();
    next += '\0';  // The least id after the last.
  }
}

absl::Status Documents::ScanRenewals(const std::function<void(DocNumber, int64_t)>& visit) const {
  constexpr size_t kLimit = 8 * kLargestBatch;
  for (DocNumber next = 0;;) {
    ASSIGN_OR_RETURN(const libpq::Rows rows,
                     session_->Run({"SELECT number, time FROM reprise.renewals WHERE collection = "
                                    "$1 AND number >= $2 ORDER BY number LIMIT $3",
                                    {collection_, next, kLimit}}));
    for (const libpq::Rows::Row& row : rows) {
      visit(row.Number(0), static_cast<int64_t>(row.Number(1)));
      next = row.Number(0) + 1;
    }
    if (rows.size() < kLimit) return absl::OkStatus();
  }
}

}  // namespace reprise::store::postgres
