#include "index/store/libpq/pool.h"

#include <array>

#include "index/base/exceptions.h"

namespace reprise::store::libpq {
namespace {

constexpr size_t kMostIdle = 16;
constexpr std::chrono::milliseconds kPauseAfterFailure{250};

}  // namespace

absl::StatusOr<std::shared_ptr<Session>> Pool::Take() {
  base::MutexLock lock(mutex_);
  while (!idle_.empty()) {
    std::unique_ptr<Connection> connection = std::move(idle_.back());
    idle_.pop_back();
    if (connection->IsUsable()) return std::make_shared<Session>(*this, std::move(connection));
  }
  if (std::chrono::steady_clock::now() < next_try_) return connect_failure_;
  lock.Unlock();
  absl::StatusOr<std::unique_ptr<Connection>> opened = Connection::Open(address_, timeouts_);
  if (opened.ok()) return std::make_shared<Session>(*this, *std::move(opened));
  lock.Lock();
  next_try_ = std::chrono::steady_clock::now() + kPauseAfterFailure;
  return connect_failure_ = opened.status();
}

absl::StatusOr<Rows> Pool::Run(const Query& query) {
  ASSIGN_OR_RETURN(const std::shared_ptr<Session> session, Take());
  return session->Run(query);
}

void Pool::GiveBack(std::unique_ptr<Connection> connection) noexcept {
  connection->set_silence(timeouts_.silence);
  const base::MutexLock lock(mutex_);
  // The others lead to the same server, and each would take as long to find it gone.
  if (connection->lost_server()) idle_.clear();
  if (idle_.size() >= kMostIdle || !connection->IsUsable()) return;
  base::CatchExceptions([&] {
    mutex_.AssertHeld();
    idle_.push_back(std::move(connection));
    return absl::OkStatus();
  }).IgnoreError();
}

Session::~Session() {
  connection_->EndTransaction(/*commit=*/read_only_);
  pool_.GiveBack(std::move(connection_));
}

absl::StatusOr<std::vector<Rows>> Session::RunAll(const std::vector<Query>& queries,
                                                  const base::Cancellation& cancellation) {
  const base::MutexLock lock(mutex_);
  return connection_->Run(queries, cancellation);
}

absl::StatusOr<Rows> Session::Run(const Query& query, const base::Cancellation& cancellation) {
  const base::MutexLock lock(mutex_);
  ASSIGN_OR_RETURN(const std::vector<Rows> results, connection_->Run({&query, 1}, cancellation));
  return results.front();
}

absl::StatusOr<Rows> Session::BeginSnapshot(const Query& first) {
  const base::MutexLock lock(mutex_);
  read_only_ = true;
  const std::array<Query, 2> queries = {
      {{"BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY"}, first}};
  ASSIGN_OR_RETURN(const std::vector<Rows> results, connection_->Run(queries, {}));
  return results.back();
}

absl::Status Session::RunLast(const Query& query, const base::Cancellation& cancellation) {
  RETURN_IF_ERROR(Run({"SET statement_timeout = 0"}).status());
  const base::MutexLock lock(mutex_);
  connection_->set_silence(std::chrono::days(30));
  absl::Status status = connection_->Run({&query, 1}, cancellation).status();
  connection_->Close();
  return status;
}

void Session::SetSilence(std::chrono::milliseconds silence) {
  const base::MutexLock lock(mutex_);
  connection_->set_silence(silence);
}

bool Session::lock_timed_out() const {
  const base::MutexLock lock(mutex_);
  return connection_->lock_timed_out();
}

}  // namespace reprise::store::libpq
