#ifndef REPRISE_INDEX_STORE_LIBPQ_POOL_H_
#define REPRISE_INDEX_STORE_LIBPQ_POOL_H_

#include <chrono>
#include <memory>
#include <vector>

#include "index/base/mutex.h"
#include "index/store/libpq/connection.h"

namespace reprise::store::libpq {

class Session;

// The connections of one process to one database. It makes as many as are used at once, and keeps a
// few. Thread-safe; it outlives its sessions.
class Pool {
 public:
  Pool(Address address, const Timeouts& timeouts)
      : address_(std::move(address)), timeouts_(timeouts) {}

  absl::StatusOr<std::shared_ptr<Session>> Take();

  // One query, on whichever connection.
  absl::StatusOr<Rows> Run(const Query& query);

 private:
  friend class Session;

  void GiveBack(std::unique_ptr<Connection> connection) noexcept;

  const Address address_;
  const Timeouts timeouts_;

  base::Mutex mutex_;
  std::vector<std::unique_ptr<Connection>> idle_ ABSL_GUARDED_BY(mutex_);
  // Why connecting last failed. Until `next_try_` calls get that at once, and do not pile up.
  absl::Status connect_failure_ ABSL_GUARDED_BY(mutex_);
  std::chrono::steady_clock::time_point next_try_ ABSL_GUARDED_BY(mutex_);
};

// A connection on loan. When it goes back, a transaction that is still open is given up.
// Thread-safe.
class Session {
 public:
  Session(Pool& pool, std::unique_ptr<Connection> connection)
      : pool_(pool), epoch_(connection->epoch()), connection_(std::move(connection)) {}
  Session(const Session&) = delete;
  Session& operator=(const Session&) = delete;
  ~Session();

  // As Connection::Run.
  absl::StatusOr<std::vector<Rows>> RunAll(const std::vector<Query>& queries,
                                           const base::Cancellation& cancellation = {});
  absl::StatusOr<Rows> Run(const Query& query, const base::Cancellation& cancellation = {});

  // Runs `first` in a new read-only transaction. All later queries see the database as it did.
  absl::StatusOr<Rows> BeginSnapshot(const Query& first);
  // Runs a statement that may take any time. The session is of no use afterwards.
  absl::Status RunLast(const Query& query, const base::Cancellation& cancellation);

  // Replaces Timeouts::silence for this loan.
  void SetSilence(std::chrono::milliseconds silence);
  bool lock_timed_out() const;
  const std::string& epoch() const { return epoch_; }

 private:
  Pool& pool_;
  const std::string epoch_;
  mutable base::Mutex mutex_;
  std::unique_ptr<Connection> connection_ ABSL_GUARDED_BY(mutex_);
  bool read_only_ ABSL_GUARDED_BY(mutex_) = false;
};

}  // namespace reprise::store::libpq

#endif  // REPRISE_INDEX_STORE_LIBPQ_POOL_H_
