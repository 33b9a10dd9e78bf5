// The records of one collection, and the way to them from an id.

#ifndef REPRISE_INDEX_STORE_ROCKSDB_DOCUMENTS_H_
#define REPRISE_INDEX_STORE_ROCKSDB_DOCUMENTS_H_

#include <functional>
#include <memory>
#include <optional>
#include <string_view>

#include "index/store/rocksdb/database.h"
#include "index/store/snapshot.h"

namespace rocksdb {
class Snapshot;
}

namespace reprise::store::rocks {

class Documents final : public DocumentSnapshot {
 public:
  // Must not outlive the database.
  Documents(Database& database, uint32_t collection);

  absl::StatusOr<std::optional<IdEntry>> Find(std::string_view id) const override;
  absl::StatusOr<bool> Read(DocNumber number, Parts parts, StoredDocument& record) const override;
  absl::Status ScanRecords(DocNumber first, Parts parts, const RecordVisitor& visit) const override;
  absl::Status ScanIds(std::string_view first, uint64_t read_up_to,
                       const IdVisitor& visit) const override;
  absl::Status ScanRenewals(
      const std::function<void(DocNumber, int64_t time)>& visit) const override;
  absl::StatusOr<stored::Counters> ReadCounters() const override;
  uint64_t DiskBytes() const override;

 private:
  Database* database_;
  uint32_t collection_;
  std::shared_ptr<const rocksdb::Snapshot> snapshot_;
};

// The writes of one Transaction.
class DocumentBatch {
 public:
  DocumentBatch(Database& database, uint32_t collection);
  ~DocumentBatch();

  // Before any change.
  void Reserve(size_t bytes);

  void Add(std::string_view id, std::string_view record, const IdEntry& entry);
  void Remove(std::string_view id, DocNumber number, bool may_be_renewed);
  void Renew(DocNumber number, int64_t time);
  void ClearRenewals();

  // Does nothing if there are no changes.
  absl::Status Commit(const stored::Counters& counters);

 private:
  Database& database_;
  uint32_t collection_;
  std::unique_ptr<rocksdb::WriteBatch> batch_;
};

}  // namespace reprise::store::rocks

#endif  // REPRISE_INDEX_STORE_ROCKSDB_DOCUMENTS_H_
