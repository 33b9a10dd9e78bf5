#ifndef REPRISE_INDEX_STORE_POSTGRES_LEASE_H_
#define REPRISE_INDEX_STORE_POSTGRES_LEASE_H_

#include <memory>
#include <thread>

#include "index/store/postgres/database.h"

namespace reprise::store::postgres {

// The right to do one kind of job on one collection, which other processes then leave alone. A
// thread renews it, so it runs out only if this process dies, freezes or is cut off, and then for
// good.
class Lease {
 public:
  struct Job {
    uint32_t collection = 0;  // 0 for the whole index.
    const char* name;
    bool blocks_writes = false;  // Only the holder may change the collection's documents.
  };

  // Null if another has it.
  static absl::StatusOr<std::unique_ptr<Lease>> TryToTake(Database& database, const Job& job);
  // Waits for it.
  static absl::StatusOr<std::unique_ptr<Lease>> Take(Database& database, const Job& job,
                                                     const base::Cancellation& cancellation);

  Lease(const Lease&) = delete;
  Lease& operator=(const Lease&) = delete;
  ~Lease();

  uint64_t token() const { return token_; }

  // Finds a row for as long as the lease holds.
  libpq::Query Holds() const;

 private:
  Lease(Database& database, const Job& job, uint64_t token)
      : database_(database), job_(job), token_(token) {}

  void RenewUntilEnded();

  Database& database_;
  const Job job_;
  const uint64_t token_;

  base::Mutex mutex_;
  base::Condition ended_changed_;
  bool ended_ ABSL_GUARDED_BY(mutex_) = false;
  std::thread renewer_;
};

inline absl::Status LeaseLost() {
  return absl::UnavailableError(
      "this process was out of touch with PostgreSQL for so long that its job was given up");
}

}  // namespace reprise::store::postgres

#endif  // REPRISE_INDEX_STORE_POSTGRES_LEASE_H_
