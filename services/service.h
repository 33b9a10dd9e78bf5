#ifndef REPRISE_SERVICES_SERVICE_H_
#define REPRISE_SERVICES_SERVICE_H_

#include <google/protobuf/message.h>

#include <memory>
#include <optional>
#include <string>

#include "index/base/mutex.h"
#include "reprise/backend.h"
#include "services/caller.h"
#include "services/core/admission.h"
#include "services/core/metrics.h"
#include "services/handlers/context.h"

namespace reprise::services {

struct ServiceOptions {
  handlers::HandlerOptions handlers;
  std::optional<core::AdmissionOptions> admission;  // Without it, every call runs at once.
};

// The one door to the handlers, for gRPC, HTTP and the command line: it checks rights, bounds the
// work, and counts and logs each call. Thread-safe.
class Service {
 public:
  // `index` may be null, for a service that only compares.
  Service(std::unique_ptr<engine::Index> index, ServiceOptions options);

  // From now on every call needs one of these tokens.
  void SetTokens(core::Tokens tokens);

  // Fills in the principal of `caller`, or gives UNAUTHENTICATED. With it a transport turns a
  // stranger away before it reads a request. The methods below then check the token again only if
  // the tokens have been replaced since, so a revoked one stops an open stream.
  absl::Status Authenticate(Caller& caller) const;

  // Counts and logs a call that a transport ended before it had a request.
  void RecordRefusal(const google::protobuf::MethodDescriptor& method, const absl::Status& why);

  // Makes the call that takes this type of request. PutDocuments takes one batch at a time.
  absl::Status Call(const Caller& caller, const google::protobuf::Message& request,
                    google::protobuf::Message& response,
                    handlers::PreparedBatch* prepared = nullptr);

  // Does the costly part of a PutDocuments call of `bytes` bytes, while the batch before it is
  // still being stored. It changes nothing. The result is for Call, and null if that must do it
  // all.
  std::shared_ptr<handlers::PreparedBatch> PrepareAhead(const Caller& caller,
                                                        const v1::PutDocumentsRequest& request,
                                                        size_t bytes);

  // PutDocuments for a bulk load in this process: see handlers::BulkLoad. Rights are checked for
  // each batch. The whole load takes one turn, and counts as one call.
  absl::Status Load(const Caller& caller, int threads, const Backend::Batches& batches);

  // For Prometheus. The caller needs the right to read every collection.
  absl::StatusOr<std::string> RenderMetrics(const Caller& caller);

  // What the index says of itself. Both health checks follow it.
  absl::Status Health() const { return index_->Health(); }

  bool Unreachable() const { return index_->Unreachable(); }

  // For a server to call every second or so: it runs the index's maintenance, and resumes writing
  // if it can.
  void Maintain();

  // Writes the memtables to disk, so that the next open need not compute their postings again.
  absl::Status Flush(bool wait_for_compaction);

  // For tests, which look at what the calls have stored.
  engine::Index* index() const { return index_.get(); }
  const ServiceOptions& options() const { return options_; }

 private:
  // What a call does once it is authorised.
  struct Work {
    core::AdmissionQueue queue;
    size_t bytes;  // Of the request; counted only if there are admission queues.
    std::function<absl::Status(handlers::Context&)> run;
  };

  std::shared_ptr<const core::Tokens> CurrentTokens() const;
  absl::StatusOr<std::shared_ptr<const core::Principal>> PrincipalOf(const Caller& caller) const;
  // Runs `work` in its turn.
  absl::Status Execute(const core::Principal& principal, const base::Cancellation& cancellation,
                       const Work& work);

  const std::unique_ptr<engine::Index> index_;
  const ServiceOptions options_;
  std::optional<core::Admission> admission_;
  core::Metrics metrics_;

  mutable base::Mutex tokens_mutex_;
  std::shared_ptr<const core::Tokens> tokens_ ABSL_GUARDED_BY(tokens_mutex_);  // Null: none needed.
};

}  // namespace reprise::services

#endif  // REPRISE_SERVICES_SERVICE_H_
