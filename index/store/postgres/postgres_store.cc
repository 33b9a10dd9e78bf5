#include "index/store/postgres/postgres_store.h"

#include "index/base/exceptions.h"
#include "index/store/postgres/garbage.h"
#include "index/store/postgres/postgres_collection.h"
#include "index/store/postgres/schema.h"

namespace reprise::store::postgres {
namespace {

class PostgresStore final : public Store {
 public:
  PostgresStore(libpq::Address address, const StoreOptions& options, Indexing indexing)
      : database_(std::move(address), options, std::move(indexing)) {}

  absl::Status Open(bool create) { return OpenSchema(database_.pool(), create); }

  Traits traits() const override {
    return {.read_only = database_.read_only(),
            .shared = true,
            .purge_warning =
                "the rows are deleted, but their bytes stay in free space until PostgreSQL uses it "
                "again, and in its write-ahead log; `VACUUM FULL` rewrites the tables, on each "
                "shard too, and stops all calls meanwhile"};
  }

  absl::StatusOr<std::vector<Listing>> ListCollections() override {
    return ReadListings(database_);
  }
  absl::StatusOr<std::optional<Listing>> FindCollection(const std::string& name) override {
    return ReadListing(database_, name);
  }
  absl::StatusOr<std::optional<Listing>> AddCollection(stored::Collection definition) override {
    return InsertCollection(database_, definition);
  }
  absl::StatusOr<std::unique_ptr<CollectionStore>> OpenCollection(
      const Listing& listing, const PostingsOptions& options) override {
    return std::make_unique<PostgresCollection>(database_, listing, options);
  }
  absl::Status RemoveCollection(const Listing& listing) override {
    return DropCollection(database_, listing, {});
  }
  absl::Status Guard(const std::function<absl::Status()>& change) override {
    return base::CatchExceptions(change);
  }

  absl::Status Maintain() override {
    const base::TurnLock lock(maintenance_turn_);
    const auto now = std::chrono::steady_clock::now();
    const bool writes = !database_.read_only() && (now >= next_write_probe_ || !failure().ok());
    RETURN_IF_ERROR(Probe(writes));
    RETURN_IF_ERROR(database_.ForgetRetiredDamage());
    if (!writes) return absl::OkStatus();
    // The caller has other things to look after. If garbage is left, the next call goes on.
    const base::Cancellation for_a_moment([end = now + std::chrono::milliseconds(250)] {
      return std::chrono::steady_clock::now() < end ? absl::OkStatus() : absl::CancelledError();
    });
    absl::Status collected =
        CollectGarbage(database_, database_.timing().grace, /*wait=*/false, for_a_moment);
    if (absl::IsCancelled(collected)) return absl::OkStatus();
    next_write_probe_ = now + database_.timing().stall / 2;
    return collected;
  }

  // Commits are durable already. But an index that only commands use has no other time for this.
  absl::Status Persist() override {
    return CollectGarbage(database_, database_.timing().grace, /*wait=*/false, {});
  }

  absl::Status Purge(const base::Cancellation& cancellation) override {
    RETURN_IF_ERROR(CollectGarbage(database_, {}, /*wait=*/true, cancellation));
    RETURN_IF_ERROR(CollectOrphans(database_, cancellation));
    ASSIGN_OR_RETURN(const std::shared_ptr<libpq::Session> session, database_.pool().Take());
    return session->RunLast({"VACUUM reprise.records, reprise.pages, reprise.ids, "
                             "reprise.renewals, reprise.tombstones, reprise.dead_records"},
                            cancellation);
  }

  absl::Status failure() const override {
    const base::MutexLock lock(mutex_);
    return failure_;
  }
  bool readable() const override {
    const base::MutexLock lock(mutex_);
    return readable_;
  }
  absl::Status damage() const override { return database_.damage(); }

  uint64_t CountDocuments() override {
    return Count("SELECT sum(documents)::bigint FROM reprise.collections");
  }

  // For tables on shards, that of their contents.
  uint64_t DiskBytes() override {
    return Count(R"(
        SELECT sum(CASE
          WHEN relkind = 'r' THEN pg_total_relation_size(oid)
          WHEN relkind = 'p' AND relname = 'records' THEN (SELECT sum(record_bytes) FROM reprise.collections)
          WHEN relkind = 'p' AND relname = 'pages' THEN (SELECT sum(bytes) FROM reprise.segments) END)::bigint
        FROM pg_class WHERE relnamespace = 'reprise'::regnamespace)");
  }

 private:
  uint64_t Count(libpq::Sql sql) {
    const absl::StatusOr<libpq::Rows> rows = database_.pool().Run({sql});
    return rows.ok() ? rows->front().Number(0) : 0;
  }

  // Sets what failure() and readable() say. Only a write shows that a standby is missing.
  absl::Status Probe(bool writes) {
    const absl::StatusOr<std::shared_ptr<libpq::Session>> session = database_.pool().Take();
    absl::Status status = session.status();
    if (status.ok()) {
      (*session)->SetSilence(database_.timing().stall / 2);
      status = ProbeReading(**session);
    }
    const bool readable = status.ok();
    if (readable && writes) status = AwaitReplication(**session);
    const base::MutexLock lock(mutex_);
    readable_ = readable;
    return failure_ = status;
  }

  Database database_;

  base::Turn maintenance_turn_;
  std::chrono::steady_clock::time_point next_write_probe_ ABSL_GUARDED_BY(maintenance_turn_);

  mutable base::Mutex mutex_;
  absl::Status failure_ ABSL_GUARDED_BY(mutex_);
  bool readable_ ABSL_GUARDED_BY(mutex_) = true;
};

}  // namespace

absl::StatusOr<std::unique_ptr<Store>> OpenStore(const StoreOptions& options, Indexing indexing) {
  ASSIGN_OR_RETURN(libpq::Address address, libpq::ParseUrl(options.url));
  auto store = std::make_unique<PostgresStore>(std::move(address), options, std::move(indexing));
  RETURN_IF_ERROR(store->Open(options.create));
  return store;
}

}  // namespace reprise::store::postgres
