#include "index/store/postgres/lease.h"

#include "index/base/exceptions.h"
#include "index/hash/seed.h"

namespace reprise::store::postgres {

absl::StatusOr<std::unique_ptr<Lease>> Lease::TryToTake(Database& database, const Job& job) {
  static constexpr char kTake[] = R"(
      INSERT INTO reprise.leases AS old (collection, job, token, until, blocks_writes)
      VALUES ($1, $2, $3, now() + $4 * interval '1 ms', $5 <> 0)
      ON CONFLICT (collection, job) DO UPDATE
      SET token = excluded.token, until = excluded.until, blocks_writes = excluded.blocks_writes
      WHERE old.until <= now())";
  RETURN_IF_ERROR(database.CheckWritable());
  ASSIGN_OR_RETURN(const uint64_t token, hash::DrawSeed());
  ASSIGN_OR_RETURN(const libpq::Rows taken,
                   database.pool().Run({kTake,
                                        {job.collection, libpq::Parameter::Text(job.name), token,
                                         database.timing().lease.count(), job.blocks_writes}}));
  if (taken.affected() == 0) return nullptr;
  std::unique_ptr<Lease> lease(new Lease(database, job, token));
  lease->renewer_ = std::thread(&Lease::RenewUntilEnded, lease.get());
  return lease;
}

absl::StatusOr<std::unique_ptr<Lease>> Lease::Take(Database& database, const Job& job,
                                                   const base::Cancellation& cancellation) {
  while (true) {
    ASSIGN_OR_RETURN(std::unique_ptr<Lease> lease, TryToTake(database, job));
    if (lease != nullptr) return lease;
    RETURN_IF_ERROR(cancellation.Check());
    std::this_thread::sleep_for(std::chrono::milliseconds(100));
  }
}

Lease::~Lease() {
  {
    const base::MutexLock lock(mutex_);
    ended_ = true;
    ended_changed_.NotifyAll();
  }
  if (renewer_.joinable()) renewer_.join();
  // If this fails, the lease runs out by itself.
  base::CatchExceptions([this] {
    return database_.pool()
        .Run({"DELETE FROM reprise.leases WHERE collection = $1 AND token = $2",
              {job_.collection, token_}})
        .status();
  }).IgnoreError();
}

void Lease::RenewUntilEnded() {
  static constexpr char kRenew[] = R"(
      UPDATE reprise.leases SET until = now() + $3 * interval '1 ms'
      WHERE collection = $1 AND token = $2 AND until > clock_timestamp())";
  const std::chrono::milliseconds length = database_.timing().lease;
  base::MutexLock lock(mutex_);
  while (!ended_) {
    if (ended_changed_.WaitUntil(mutex_, std::chrono::steady_clock::now() + length / 4)) continue;
    lock.Unlock();
    // A job that has lost its lease learns so when it next writes.
    base::CatchExceptions([&] {
      return database_.pool().Run({kRenew, {job_.collection, token_, length.count()}}).status();
    }).IgnoreError();
    lock.Lock();
  }
}

libpq::Query Lease::Holds() const {
  return {
      "SELECT FROM reprise.leases WHERE collection = $1 AND token = $2 AND until > "
      "clock_timestamp()",
      {job_.collection, token_}};
}

}  // namespace reprise::store::postgres
