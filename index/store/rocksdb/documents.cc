#include "index/store/rocksdb/documents.h"

#include <array>

#include "index/store/rocksdb/keys.h"
#include "index/store/rocksdb/rocks.h"

namespace reprise::store::rocks {
namespace {

constexpr size_t kEntryBytes = 28;

std::array<char, kEntryBytes> EncodeEntry(const IdEntry& entry) {
  std::array<char, kEntryBytes> bytes{};
  StoreBigEndian(entry.number, 8, bytes.data());
  StoreBigEndian(entry.text_bytes, 4, &bytes[8]);
  StoreBigEndian(entry.digest.low, 8, &bytes[12]);
  StoreBigEndian(entry.digest.high, 8, &bytes[20]);
  return bytes;
}

absl::StatusOr<IdEntry> DecodeEntry(std::string_view bytes) {
  if (bytes.size() != kEntryBytes) return Damaged("an id has no readable entry");
  const auto field = [bytes](size_t at, size_t size) {
    return FromBigEndian(bytes.substr(at, size));
  };
  return IdEntry{field(0, 8), field(8, 4), {field(12, 8), field(20, 8)}};
}

// False if there is no such key.
absl::StatusOr<bool> GetAt(const Database& database, const rocksdb::Snapshot* snapshot,
                           Family family, const std::string& key, rocksdb::PinnableSlice& value) {
  rocksdb::ReadOptions options;
  options.snapshot = snapshot;
  const rocksdb::Status read = database.db().Get(options, database.family(family), key, &value);
  if (read.ok() || read.IsNotFound()) return read.ok();
  return FromRocks(read);
}

}  // namespace

Documents::Documents(Database& database, uint32_t collection)
    : database_(&database),
      collection_(collection),
      snapshot_(database.db().GetSnapshot(), [&db = database.db()](const rocksdb::Snapshot* done) {
        db.ReleaseSnapshot(done);
      }) {}

absl::StatusOr<std::optional<IdEntry>> Documents::Find(std::string_view id) const {
  rocksdb::PinnableSlice value;
  ASSIGN_OR_RETURN(const bool found, GetAt(*database_, snapshot_.get(), Family::kIds,
                                           keys::Id(collection_, id), value));
  if (!found) return std::nullopt;
  ASSIGN_OR_RETURN(const IdEntry entry, DecodeEntry(value.ToStringView()));
  return entry;
}

absl::StatusOr<bool> Documents::Read(DocNumber number, Parts parts, StoredDocument& record) const {
  rocksdb::PinnableSlice value;
  ASSIGN_OR_RETURN(const bool found, GetAt(*database_, snapshot_.get(), Family::kRecords,
                                           keys::Record(collection_, number), value));
  record.number = number;
  if (found) RETURN_IF_ERROR(DecodeRecord(value.ToStringView(), parts, record));
  return found;
}

absl::Status Documents::ScanRecords(DocNumber first, Parts parts,
                                    const RecordVisitor& visit) const {
  RangeIterator records(database_->db(), database_->family(Family::kRecords),
                        keys::Record(collection_, first), keys::Record(collection_ + 1, 0),
                        snapshot_.get());
  for (StoredDocument record; records.Valid(); records.Next()) {
    record.number = keys::DocumentOf(records.key());
    RETURN_IF_ERROR(DecodeRecord(records.value(), parts, record));
    ASSIGN_OR_RETURN(const bool go_on, visit(record));
    if (!go_on) break;
  }
  return records.status();
}

absl::Status Documents::ScanIds(std::string_view first, uint64_t /*read_up_to*/,
                                const IdVisitor& visit) const {
  RangeIterator ids(database_->db(), database_->family(Family::kIds), keys::Id(collection_, first),
                    keys::Id(collection_ + 1, ""), snapshot_.get());
  for (; ids.Valid(); ids.Next()) {
    ASSIGN_OR_RETURN(const IdEntry entry, DecodeEntry(ids.value()));
    ASSIGN_OR_RETURN(const bool go_on, visit(keys::IdOf(ids.key()), entry));
    if (!go_on) break;
  }
  return ids.status();
}

absl::Status Documents::ScanRenewals(const std::function<void(DocNumber, int64_t)>& visit) const {
  RangeIterator renewals(database_->db(), database_->family(Family::kMeta),
                         keys::Renewal(collection_, 0), keys::Renewal(collection_ + 1, 0),
                         snapshot_.get());
  for (; renewals.Valid(); renewals.Next()) {
    visit(keys::DocumentOf(renewals.key()), static_cast<int64_t>(FromBigEndian(renewals.value())));
  }
  return renewals.status();
}

absl::StatusOr<stored::Counters> Documents::ReadCounters() const {
  rocksdb::PinnableSlice value;
  RETURN_IF_ERROR(
      GetAt(*database_, snapshot_.get(), Family::kMeta, keys::Counters(collection_), value)
          .status());
  stored::Counters counters;
  if (!counters.ParseFromArray(value.data(), static_cast<int>(value.size()))) {
    return Damaged("unreadable counters");
  }
  return counters;
}

uint64_t Documents::DiskBytes() const {
  // Both families lead their keys with the collection's number.
  const std::string first = keys::Id(collection_, "");
  const std::string end = keys::Id(collection_ + 1, "");
  const rocksdb::Range range(first, end);
  rocksdb::SizeApproximationOptions options;
  options.include_memtables = true;
  uint64_t total = 0;
  for (const Family family : {Family::kRecords, Family::kIds}) {
    uint64_t bytes = 0;
    database_->db()
        .GetApproximateSizes(options, database_->family(family), &range, 1, &bytes)
        .PermitUncheckedError();
    total += bytes;
  }
  return total;
}

DocumentBatch::DocumentBatch(Database& database, uint32_t collection)
    : database_(database),
      collection_(collection),
      batch_(std::make_unique<rocksdb::WriteBatch>()) {}

DocumentBatch::~DocumentBatch() = default;

void DocumentBatch::Reserve(size_t bytes) { batch_ = std::make_unique<rocksdb::WriteBatch>(bytes); }

// Adding to a WriteBatch fails only for values of 4 GiB, which our limits rule out.
void DocumentBatch::Add(std::string_view id, std::string_view record, const IdEntry& entry) {
  batch_->Put(database_.family(Family::kRecords), keys::Record(collection_, entry.number), record);
  batch_->Put(database_.family(Family::kIds), keys::Id(collection_, id),
              {EncodeEntry(entry).data(), kEntryBytes});
}

void DocumentBatch::Remove(std::string_view id, DocNumber number, bool may_be_renewed) {
  batch_->Delete(database_.family(Family::kRecords), keys::Record(collection_, number));
  batch_->Delete(database_.family(Family::kIds), keys::Id(collection_, id));
  batch_->Put(database_.family(Family::kMeta), keys::Tombstone(collection_, number), "");
  if (may_be_renewed)
    batch_->Delete(database_.family(Family::kMeta), keys::Renewal(collection_, number));
}

void DocumentBatch::Renew(DocNumber number, int64_t time) {
  batch_->Put(database_.family(Family::kMeta), keys::Renewal(collection_, number),
              BigEndian(time, 8));
}

void DocumentBatch::ClearRenewals() {
  batch_->DeleteRange(database_.family(Family::kMeta), keys::Renewal(collection_, 0),
                      keys::Renewal(collection_ + 1, 0));
}

absl::Status DocumentBatch::Commit(const stored::Counters& counters) {
  if (batch_->Count() == 0) return absl::OkStatus();
  batch_->Put(database_.family(Family::kMeta), keys::Counters(collection_),
              counters.SerializeAsString());
  return database_.WriteDocuments(*batch_);
}

}  // namespace reprise::store::rocks
