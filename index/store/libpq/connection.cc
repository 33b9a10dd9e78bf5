#include "index/store/libpq/connection.h"

#include <poll.h>

#include <algorithm>
#include <array>

#include "absl/cleanup/cleanup.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_split.h"
#include "index/base/utf8.h"
#include "index/store/damage.h"
#include "index/store/libpq/library.h"

namespace reprise::store::libpq {
namespace {

constexpr int kOldestServer = 140000;

// On one line, and safe to pass on.
std::string Tidied(const char* message) {
  const std::vector<std::string> words =
      absl::StrSplit(base::RepairUtf8(message == nullptr ? "" : message), absl::ByAnyChar(" \t\n"),
                     absl::SkipEmpty());
  return absl::StrJoin(words, " ");
}

absl::StatusCode CodeOf(std::string_view sql_state) {
  // The first two characters are the class. Those of a shard come through as they are.
  static constexpr std::array<std::pair<std::string_view, absl::StatusCode>, 14> kCodes = {{
      {"08", absl::StatusCode::kUnavailable},         // Connections.
      {"25", absl::StatusCode::kUnavailable},         // No longer the primary, or idle too long.
      {"28", absl::StatusCode::kFailedPrecondition},  // Logging in.
      {"3F", absl::StatusCode::kFailedPrecondition},  // No such schema.
      {"40", absl::StatusCode::kUnavailable},         // Deadlocks.
      {"42", absl::StatusCode::kFailedPrecondition},  // Privileges, and missing tables.
      {"53300", absl::StatusCode::kUnavailable},      // Too many connections.
      {"53", absl::StatusCode::kResourceExhausted},   // Disk and memory.
      {"55", absl::StatusCode::kUnavailable},         // Locks.
      {"57", absl::StatusCode::kUnavailable},         // Timeouts and shutdowns.
      {"58", absl::StatusCode::kUnavailable},         // Input and output.
      {"HV", absl::StatusCode::kUnavailable},         // Foreign tables.
      {"XX001", absl::StatusCode::kDataLoss},
      {"XX002", absl::StatusCode::kDataLoss},
  }};
  const auto found = std::ranges::find_if(
      kCodes, [sql_state](const auto& code) { return sql_state.starts_with(code.first); });
  return found == kCodes.end() ? absl::StatusCode::kInternal : found->second;
}

// A commit whose wait for its standby is cut short succeeds, with nothing but a warning. That is
// known by its source file, since its words depend on the server's language.
void NoteWarning(void* unreplicated, const PGresult* notice) {
  const char* file = library().PQresultErrorField(notice, PG_DIAG_SOURCE_FILE);
  if (file != nullptr && std::string_view(file).ends_with("syncrep.c"))
    *static_cast<bool*>(unreplicated) = true;
}

}  // namespace

absl::StatusOr<std::unique_ptr<Connection>> Connection::Open(const Address& address,
                                                             const Timeouts& timeouts) {
  std::vector<const char*> keywords;
  std::vector<const char*> values;
  for (const auto& [keyword, value] : address) {
    keywords.push_back(keyword.c_str());
    values.push_back(value.c_str());
  }
  keywords.push_back(nullptr);
  values.push_back(nullptr);
  std::unique_ptr<Connection> opened(new Connection(
      library().PQconnectdbParams(keywords.data(), values.data(), /*expand_dbname=*/0),
      timeouts.silence));
  PGconn* const raw = opened->connection_;
  if (library().PQstatus(raw) != CONNECTION_OK)
    return absl::UnavailableError("cannot connect to PostgreSQL: " +
                                  Tidied(library().PQerrorMessage(raw)));
  if (library().PQserverVersion(raw) < kOldestServer)
    return absl::FailedPreconditionError("Reprise needs PostgreSQL 14 or later");
  library().PQsetNoticeReceiver(raw, NoteWarning, &opened->unreplicated_);
  if (library().PQsetnonblocking(raw, 1) != 0 || library().PQenterPipelineMode(raw) == 0)
    return opened->LoseServer();
  RETURN_IF_ERROR(opened->Configure(timeouts));
  return opened;
}

Connection::~Connection() { Close(); }

void Connection::Close() { library().PQfinish(std::exchange(connection_, nullptr)); }

absl::Status Connection::Configure(const Timeouts& timeouts) {
  // Each statement has one good plan, by an index. Left to itself, the planner would keep the plan
  // that suited a table when that was empty.
  static constexpr char kSettings[] = R"(
      SELECT pg_catalog.set_config(name, value, false) FROM (VALUES
        ('search_path', 'pg_catalog'), ('client_min_messages', 'warning'),
        ('default_transaction_isolation', 'read committed'),
        ('plan_cache_mode', 'force_generic_plan'), ('enable_seqscan', 'off'), ('enable_bitmapscan', 'off'),
        ('enable_sort', 'off'), ('jit', 'off'), ('max_parallel_workers_per_gather', '0'),
        ('lock_timeout', $1::text), ('statement_timeout', $2::text), ('idle_in_transaction_session_timeout', '1h'),
        ('client_connection_check_interval', '1s'), ('tcp_keepalives_idle', '10'),
        ('tcp_keepalives_interval', '5'), ('tcp_keepalives_count', '3')) AS settings (name, value))";
  static constexpr char kDurability[] = R"(
      SELECT set_config('synchronous_commit', 'on', false) WHERE current_setting('synchronous_commit') IN ('off', 'local'))";
  const std::array<Query, 3> queries = {
      {{kSettings, {timeouts.lock.count(), timeouts.statement.count()}},
       {kDurability},
       {"SELECT pg_postmaster_start_time()"}}};
  ASSIGN_OR_RETURN(const std::vector<Rows> results, Run(queries, {}));
  epoch_ = results.back().front().Bytes(0);
  return absl::OkStatus();
}

absl::StatusOr<std::vector<Rows>> Connection::Run(std::span<const Query> queries,
                                                  const base::Cancellation& cancellation) {
  if (connection_ == nullptr)
    return absl::UnavailableError("the connection to PostgreSQL was closed after an error");
  absl::Cleanup close = [this] { Close(); };
  std::vector<bool> is_query;
  RETURN_IF_ERROR(Send(queries, is_query));
  if (std::exchange(answer_pending_, false)) RETURN_IF_ERROR(Receive(cancellation).status());
  ASSIGN_OR_RETURN(std::vector<Rows> all, Receive(cancellation));
  if (unreplicated_)
    return absl::UnavailableError(
        "PostgreSQL stopped waiting for its standby, so the write may be lost in a failover");
  if (all.size() != is_query.size())
    return absl::InternalError("PostgreSQL did not answer each query");
  std::vector<Rows> results;
  for (size_t i = 0; i < all.size(); ++i) {
    if (is_query[i]) results.push_back(std::move(all[i]));
  }
  std::move(close).Cancel();
  return results;
}

absl::Status Connection::Send(std::span<const Query> queries, std::vector<bool>& is_query) {
  for (const Query& query : queries) {
    std::vector<Oid> types;
    std::vector<const char*> values;
    std::vector<int> lengths;
    for (const Parameter& parameter : query.parameters) {
      types.push_back(parameter.type());
      values.push_back(parameter.bytes().data());
      lengths.push_back(static_cast<int>(parameter.bytes().size()));
    }
    const auto count = static_cast<int>(values.size());
    const auto [statement, is_new] = prepared_.try_emplace(query.sql.text);
    if (is_new) {
      statement->second = absl::StrCat("s", prepared_.size());
      if (library().PQsendPrepare(connection_, statement->second.c_str(), query.sql.text, count,
                                  types.data()) == 0)
        return LoseServer();
      is_query.push_back(false);
    }
    const std::vector<int> binary(values.size(), 1);
    if (library().PQsendQueryPrepared(connection_, statement->second.c_str(), count, values.data(),
                                      lengths.data(), binary.data(), /*resultFormat=*/1) == 0)
      return LoseServer();
    is_query.push_back(true);
  }
  return library().PQpipelineSync(connection_) == 0 ? LoseServer() : absl::OkStatus();
}

absl::StatusOr<std::vector<Rows>> Connection::Receive(const base::Cancellation& cancellation) {
  std::vector<Rows> results;
  // A null follows each result. Two in a row mean that nothing more will come.
  for (int nulls = 0; nulls < 2;) {
    RETURN_IF_ERROR(AwaitResult(cancellation));
    PGresult* const result = library().PQgetResult(connection_);
    nulls = result == nullptr ? nulls + 1 : 0;
    if (result == nullptr) continue;
    Rows rows(result);
    const ExecStatusType status = library().PQresultStatus(result);
    if (status == PGRES_PIPELINE_SYNC) return results;
    if (status != PGRES_COMMAND_OK && status != PGRES_TUPLES_OK) return ErrorOf(result);
    results.push_back(std::move(rows));
  }
  return LoseServer();
}

absl::Status Connection::AwaitResult(const base::Cancellation& cancellation) {
  constexpr int kCheckEveryMs = 50;
  auto last_heard = std::chrono::steady_clock::now();
  while (library().PQisBusy(connection_) != 0) {
    const int unsent = library().PQflush(connection_);
    if (unsent < 0) return LoseServer();
    if (library().PQisBusy(connection_) == 0) break;  // Flushing also reads.
    pollfd socket{.fd = library().PQsocket(connection_),
                  .events = static_cast<int16_t>(unsent == 0 ? POLLIN : POLLIN | POLLOUT)};
    if (poll(&socket, 1, kCheckEveryMs) > 0) {
      if (library().PQconsumeInput(connection_) == 0) return LoseServer();
      last_heard = std::chrono::steady_clock::now();
      continue;
    }
    RETURN_IF_ERROR(cancellation.Check());
    if (std::chrono::steady_clock::now() - last_heard > silence_) {
      lost_server_ = true;
      return absl::UnavailableError(absl::StrCat(
          "PostgreSQL has not answered for ", static_cast<double>(silence_.count()) / 1000,
          " s; it may be cut off, or waiting for a standby or a shard"));
    }
  }
  return absl::OkStatus();
}

absl::Status Connection::ErrorOf(const pg_result* result) {
  const char* const state = library().PQresultErrorField(result, PG_DIAG_SQLSTATE);
  if (state == nullptr) return LoseServer();  // The error is libpq's own.
  const std::string_view sql_state = state;
  lock_timed_out_ = sql_state == "55P03";
  std::string message =
      "PostgreSQL: " + Tidied(library().PQresultErrorField(result, PG_DIAG_MESSAGE_PRIMARY));
  // That of a connection says which shard failed, and why. Other details may quote a row.
  const char* const detail = library().PQresultErrorField(result, PG_DIAG_MESSAGE_DETAIL);
  if (sql_state.starts_with("08") && detail != nullptr) message += " (" + Tidied(detail) + ")";
  return CodeOf(sql_state) == absl::StatusCode::kDataLoss
             ? Damaged(message)
             : absl::Status(CodeOf(sql_state), message);
}

absl::Status Connection::LoseServer() {
  lost_server_ = true;
  return absl::UnavailableError("the connection to PostgreSQL was lost: " +
                                Tidied(library().PQerrorMessage(connection_)));
}

void Connection::EndTransaction(bool commit) noexcept {
  if (connection_ == nullptr || answer_pending_ ||
      library().PQtransactionStatus(connection_) == PQTRANS_IDLE)
    return;
  answer_pending_ = true;
  if (library().PQsendQueryParams(connection_, commit ? "COMMIT" : "ROLLBACK", 0, nullptr, nullptr,
                                  nullptr, nullptr, 1) == 0 ||
      library().PQpipelineSync(connection_) == 0 || library().PQflush(connection_) != 0) {
    Close();
  }
}

bool Connection::IsUsable() const {
  if (connection_ == nullptr) return false;
  pollfd socket{.fd = library().PQsocket(connection_), .events = POLLRDHUP};
  return poll(&socket, 1, 0) == 0;
}

}  // namespace reprise::store::libpq
