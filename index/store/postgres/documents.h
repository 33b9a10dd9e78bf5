#ifndef REPRISE_INDEX_STORE_POSTGRES_DOCUMENTS_H_
#define REPRISE_INDEX_STORE_POSTGRES_DOCUMENTS_H_

#include <memory>
#include <string>
#include <unordered_map>
#include <vector>

#include "index/store/postgres/collection_row.h"

namespace reprise::store::postgres {

// Where a record lies, for its checksum.
inline uint64_t RecordPlace(DocNumber number, uint64_t attempt) { return number ^ attempt; }

// The documents that a session sees. The table `ids` says which are live, and which attempt at
// writing each one's record was committed: a shard may hold others, whose transactions failed.
class Documents final : public DocumentSnapshot {
 public:
  Documents(Database& database, uint32_t collection, const OpenRow& row)
      : database_(database),
        collection_(collection),
        session_(row.session),
        counters_(row.state.counters),
        record_bytes_(row.state.record_bytes) {}

  absl::StatusOr<std::vector<std::optional<IdEntry>>> FindAll(
      std::span<const std::string_view> ids) const override;
  absl::StatusOr<std::optional<IdEntry>> Find(std::string_view id) const override;
  absl::StatusOr<bool> Read(DocNumber number, Parts parts, StoredDocument& record) const override;
  void ExpectReads(absl::FunctionRef<std::vector<DocNumber>()> numbers) const override;
  absl::Status ScanRecords(DocNumber first, Parts parts, const RecordVisitor& visit) const override;
  absl::Status ScanIds(std::string_view first, uint64_t read_up_to,
                       const IdVisitor& visit) const override;
  absl::Status ScanRenewals(
      const std::function<void(DocNumber, int64_t time)>& visit) const override;
  absl::StatusOr<stored::Counters> ReadCounters() const override { return counters_; }
  uint64_t DiskBytes() const override { return record_bytes_; }

 private:
  // What has been fetched for one number.
  struct Fetched {
    std::optional<uint64_t> attempt;   // None if the document is not live.
    std::optional<libpq::Rows> owner;  // Of `bytes`. None if the record has not come.
    std::string_view bytes;
  };
  using FetchedByNumber = std::unordered_map<DocNumber, Fetched>;

  // Fetches `number`, and with it the next of the expected records if it is one of them.
  absl::Status FetchFrom(DocNumber number) const ABSL_EXCLUSIVE_LOCKS_REQUIRED(mutex_);
  // Gives each of `fetched` the one of `records` that is its attempt's.
  static void Attach(const libpq::Rows& records, FetchedByNumber& fetched);
  absl::Status Decode(DocNumber number, const Fetched& fetched, Parts parts,
                      StoredDocument& record) const;

  Database& database_;
  const uint32_t collection_;
  const std::shared_ptr<libpq::Session> session_;
  const stored::Counters counters_;
  const uint64_t record_bytes_;

  mutable base::Mutex mutex_;
  mutable FetchedByNumber fetched_ ABSL_GUARDED_BY(mutex_);
  mutable size_t fetched_bytes_ ABSL_GUARDED_BY(mutex_) = 0;
  mutable std::vector<DocNumber> expected_ ABSL_GUARDED_BY(mutex_);
  mutable size_t next_expected_ ABSL_GUARDED_BY(mutex_) = 0;  // All before it have been fetched.
  mutable size_t batch_size_ ABSL_GUARDED_BY(mutex_) = 0;
};

}  // namespace reprise::store::postgres

#endif  // REPRISE_INDEX_STORE_POSTGRES_DOCUMENTS_H_
