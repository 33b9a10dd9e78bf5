#ifndef REPRISE_INDEX_STORE_LIBPQ_CONNECTION_H_
#define REPRISE_INDEX_STORE_LIBPQ_CONNECTION_H_

#include <chrono>
#include <memory>
#include <span>
#include <string>
#include <unordered_map>
#include <vector>

#include "index/base/cancellation.h"
#include "index/store/libpq/address.h"
#include "index/store/libpq/query.h"

struct pg_conn;

namespace reprise::store::libpq {

struct Timeouts {
  std::chrono::milliseconds lock;       // PostgreSQL gives up waiting for a lock,
  std::chrono::milliseconds statement;  // and gives up a statement.
  std::chrono::milliseconds silence;    // We give up on a server that says nothing.
};

// One connection to PostgreSQL. Any error closes it, which rolls back its transaction. Not
// thread-safe.
class Connection {
 public:
  static absl::StatusOr<std::unique_ptr<Connection>> Open(const Address& address,
                                                          const Timeouts& timeouts);

  Connection(const Connection&) = delete;
  Connection& operator=(const Connection&) = delete;
  ~Connection();

  // Runs the queries in one round trip, and gives a result for each. Unless they begin or are part
  // of a transaction, they are one. A commit counts only if the synchronous standbys have it too.
  // After UNAVAILABLE or a cancellation, it may or may not have happened.
  absl::StatusOr<std::vector<Rows>> Run(std::span<const Query> queries,
                                        const base::Cancellation& cancellation);

  // Ends a transaction that is still open, without waiting for the answer. With `commit`, which is
  // only for one that has written nothing, that is quicker across shards.
  void EndTransaction(bool commit) noexcept;

  // Whether it is worth using again, as far as can be told without waiting.
  bool IsUsable() const;
  // Whether the last error was that of a lock which was not to be had.
  bool lock_timed_out() const { return lock_timed_out_; }
  // Whether the last error was that the server is gone or silent.
  bool lost_server() const { return lost_server_; }

  // Names one run of one server. It changes with a restart and with a failover, the two events in
  // which a commit that was visible can be undone.
  const std::string& epoch() const { return epoch_; }

  void set_silence(std::chrono::milliseconds silence) { silence_ = silence; }
  void Close();

 private:
  Connection(pg_conn* connection, std::chrono::milliseconds silence)
      : connection_(connection), silence_(silence) {}

  absl::Status Configure(const Timeouts& timeouts);
  // Notes for each command that it sends whether its result is that of a query.
  absl::Status Send(std::span<const Query> queries, std::vector<bool>& is_query);
  // All results up to the next synchronisation point.
  absl::StatusOr<std::vector<Rows>> Receive(const base::Cancellation& cancellation);
  absl::Status AwaitResult(const base::Cancellation& cancellation);
  absl::Status ErrorOf(const pg_result* result);
  absl::Status LoseServer();

  pg_conn* connection_;  // Null once closed.
  std::chrono::milliseconds silence_;
  std::string epoch_;
  std::unordered_map<const char*, std::string> prepared_;  // The names of statements.
  bool answer_pending_ = false;                            // To EndTransaction.
  bool unreplicated_ = false;
  bool lock_timed_out_ = false;
  bool lost_server_ = false;
};

}  // namespace reprise::store::libpq

#endif  // REPRISE_INDEX_STORE_LIBPQ_CONNECTION_H_
