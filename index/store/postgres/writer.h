#ifndef REPRISE_INDEX_STORE_POSTGRES_WRITER_H_
#define REPRISE_INDEX_STORE_POSTGRES_WRITER_H_

#include <functional>
#include <map>
#include <memory>
#include <string>
#include <vector>

#include "index/store/postgres/documents.h"
#include "index/store/postgres/follower.h"

namespace reprise::store::postgres {

// A Transaction on a row that LockRow has locked. It gathers its changes, and sends them with the
// commit.
class Writer final : public Transaction {
 public:
  struct Context {
    Database& database;
    Follower& follower;
    uint32_t collection;
    uint64_t cache_owner;
  };

  // `turn` keeps the other writers of this process waiting here, and not on a connection each.
  // `attempt` is a random number.
  Writer(const Context& context, std::unique_ptr<base::TurnLock> turn, OpenRow row,
         uint64_t attempt);

  const DocumentSnapshot& documents() const override { return *documents_; }
  absl::StatusOr<Snapshot> Read() override;
  absl::Status Expect(std::span<const std::string_view> ids, size_t bytes) override;
  absl::StatusOr<std::optional<IdEntry>> Find(std::string_view id) override;
  absl::Status Commit() override;

 private:
  struct Added {
    std::string_view id;
    std::string record;  // With its checksum.
    IdEntry entry;
  };

  void AddRecord(std::string_view id, std::string_view record, const IdEntry& entry) override;
  void RemoveRecord(std::string_view /*id*/, DocNumber number) override {
    removed_.push_back(number);
  }
  void AddRenewal(DocNumber number, int64_t time) override { renewals_[number] = time; }
  void RemoveRenewals() override { clears_renewals_ = true; }

  void QueueAdditions(std::span<const Added> some, std::vector<libpq::Query>& queries) const;
  void QueueOtherChanges(std::vector<libpq::Query>& queries) const;

  const Context context_;
  const std::unique_ptr<base::TurnLock> turn_;
  const OpenRow row_;
  const uint64_t attempt_;
  const std::shared_ptr<const Documents> documents_;

  std::unordered_map<std::string, std::optional<IdEntry>> expected_;
  std::vector<Added> added_;
  std::vector<DocNumber> removed_;
  std::map<DocNumber, int64_t> renewals_;
  bool clears_renewals_ = false;
};

}  // namespace reprise::store::postgres

#endif  // REPRISE_INDEX_STORE_POSTGRES_WRITER_H_
