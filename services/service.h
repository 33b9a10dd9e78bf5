#ifndef REPRISE_SERVICES_SERVICE_H_
#define REPRISE_SERVICES_SERVICE_H_

#include <google/protobuf/message.h>

#include <memory>
#include <mutex>
#include <optional>
#include <string>

#include "services/access.h"
#include "services/admission.h"
#include "services/context.h"
#include "services/metrics.h"

namespace reprise {

struct ServiceOptions {
  HandlerOptions handlers;
  std::optional<AdmissionOptions> admission;  // Without it, every call runs at once.
};

// Who makes a call, and whether they still wait for it.
struct Caller {
  std::string authorization;  // The header of that name.
  Cancellation cancellation;
};

// The one door to the handlers, for gRPC, HTTP and the command line: it checks rights, bounds the
// work, and counts and logs each call. Thread-safe.
class Service {
 public:
  // `index` may be null, for a service that only compares.
  Service(std::unique_ptr<Index> index, ServiceOptions options);

  // From now on every call needs one of these tokens.
  void SetTokens(Tokens tokens);

  // Lets a transport turn a stranger away before it reads a request.
  absl::StatusOr<std::shared_ptr<const Principal>> Authenticate(const Caller& caller) const;

  // The same, and a refusal is counted and logged as a call of `method`.
  absl::Status Screen(const Caller& caller, const google::protobuf::MethodDescriptor& method);

  // Makes the call that takes this type of request. PutDocuments takes one batch at a time.
  absl::Status Call(const Caller& caller, const google::protobuf::Message& request,
                    google::protobuf::Message& response);

  // For Prometheus. The caller needs the right to read every collection.
  absl::StatusOr<std::string> RenderMetrics(const Caller& caller);

  // OK unless writing has stopped.
  absl::Status Health() const { return index_->Health(); }

  // For a server to call every second or so: it tidies, and resumes writing if it can.
  void Upkeep();

  Index* index() const { return index_.get(); }
  const ServiceOptions& options() const { return options_; }

 private:
  absl::Status Dispatch(const Principal& principal, const std::string& collection,
                        const Cancellation& cancellation, const google::protobuf::Message& request,
                        google::protobuf::Message& response);

  const std::unique_ptr<Index> index_;
  const ServiceOptions options_;
  std::optional<Admission> admission_;
  Metrics metrics_;

  mutable std::mutex tokens_mutex_;
  std::optional<Tokens> tokens_;
};

}  // namespace reprise

#endif  // REPRISE_SERVICES_SERVICE_H_
