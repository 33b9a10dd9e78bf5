#include "services/service.h"

#include <chrono>
#include <system_error>

#include "absl/functional/function_ref.h"
#include "index/base/priority.h"
#include "index/base/quote.h"
#include "index/collection/limits.h"
#include "index/store/outdated.h"
#include "services/contract/methods.h"
#include "services/core/log.h"
#include "services/handlers/bulk_load.h"
#include "services/handlers/handlers.h"
#include "services/handlers/routes.h"

namespace reprise::services {
namespace {

// The collection that a request is about, or kEveryCollection if it has no such field.
absl::StatusOr<std::string> CollectionOf(const google::protobuf::Message& request) {
  const google::protobuf::FieldDescriptor* field =
      request.GetDescriptor()->FindFieldByName("collection");
  if (field == nullptr) return core::kEveryCollection;
  std::string name = collection::CollectionName(request.GetReflection()->GetString(request, field));
  RETURN_IF_ERROR(collection::CheckName("collection", name));
  return name;
}

absl::Status Authorize(const core::Principal& principal, core::Right right,
                       const std::string& collection) {
  if (principal.May(right, collection)) return absl::OkStatus();
  const char* verb = right == core::Right::kRead
                         ? "read"
                         : (right == core::Right::kWrite ? "write to" : "administer");
  return absl::PermissionDeniedError(absl::StrCat("this token may not ", verb, " ",
                                                  collection == core::kEveryCollection
                                                      ? "the whole index"
                                                      : "collection " + base::Quoted(collection)));
}

core::AdmissionQueue QueueFor(core::AdmissionQueue usual, size_t bytes) {
  const size_t large = usual == core::AdmissionQueue::kWrite ? size_t{8} << 20 : size_t{256} << 10;
  return bytes > large ? core::AdmissionQueue::kLarge : usual;
}

bool IsOurFault(const absl::Status& status) {
  return absl::IsInternal(status) || absl::IsDataLoss(status) || absl::IsUnavailable(status) ||
         absl::IsUnknown(status);
}

// The route of a request that `principal` may make, on the collection that is put into
// `collection`.
absl::StatusOr<const handlers::Route*> AuthorizedRoute(const core::Principal& principal,
                                                       const google::protobuf::Message& request,
                                                       std::string& collection) {
  ASSIGN_OR_RETURN(collection, CollectionOf(request));
  const handlers::Route* route = handlers::FindRoute(request.GetDescriptor());
  if (route == nullptr) {
    return absl::UnimplementedError("no handler takes " + request.GetTypeName());
  }
  RETURN_IF_ERROR(Authorize(principal, route->right, collection));
  return route;
}

// What the log says of a call, as far as it became known.
struct CallFacts {
  std::string collection;
  std::string caller;
};

// Runs `call`, and counts and logs it.
absl::Status Record(core::Metrics& metrics, const google::protobuf::MethodDescriptor& method,
                    absl::FunctionRef<absl::Status(CallFacts&)> call) {
  const auto start = std::chrono::steady_clock::now();
  metrics.Started();
  CallFacts facts;
  absl::Status status = call(facts);
  const std::chrono::duration<double> took = std::chrono::steady_clock::now() - start;
  metrics.Finished(method.name(), status.code(), took.count());
  // The message of a caller's mistake may quote what was sent, so it stays out of the log.
  const bool routine = status.ok() && method.service()->name() == "QueryService";
  core::Log(IsOurFault(status) ? core::LogLevel::kError
                               : (routine ? core::LogLevel::kDebug : core::LogLevel::kInfo),
            "call",
            {{"method", method.name()},
             {"code", absl::StatusCodeToString(status.code())},
             {"collection", facts.collection},
             {"caller", facts.caller},
             {"seconds", took.count()},
             {"error", IsOurFault(status) ? base::Message(status) : ""}});
  return status;
}

}  // namespace

Service::Service(std::unique_ptr<engine::Index> index, ServiceOptions options)
    : index_(std::move(index)), options_(std::move(options)) {
  if (options_.admission.has_value()) admission_.emplace(*options_.admission);
}

void Service::SetTokens(core::Tokens tokens) {
  const base::MutexLock lock(tokens_mutex_);
  tokens_ = std::make_shared<const core::Tokens>(std::move(tokens));
}

std::shared_ptr<const core::Tokens> Service::CurrentTokens() const {
  const base::MutexLock lock(tokens_mutex_);
  return tokens_;
}

absl::Status Service::Authenticate(Caller& caller) const {
  caller.principal = nullptr;
  caller.checked_against = CurrentTokens();
  ASSIGN_OR_RETURN(caller.principal,
                   caller.checked_against == nullptr
                       ? core::Anyone()
                       : caller.checked_against->Authenticate(caller.authorization));
  return absl::OkStatus();
}

absl::StatusOr<std::shared_ptr<const core::Principal>> Service::PrincipalOf(
    const Caller& caller) const {
  if (caller.principal != nullptr && caller.checked_against == CurrentTokens()) {
    return caller.principal;
  }
  Caller anew{.authorization = caller.authorization};
  RETURN_IF_ERROR(Authenticate(anew));
  return anew.principal;
}

void Service::RecordRefusal(const google::protobuf::MethodDescriptor& method,
                            const absl::Status& why) {
  Record(metrics_, method, [&why](CallFacts&) { return why; }).IgnoreError();
}

std::shared_ptr<handlers::PreparedBatch> Service::PrepareAhead(
    const Caller& caller, const v1::PutDocumentsRequest& request, size_t bytes) {
  const auto batch = std::make_shared<handlers::PreparedBatch>();
  const auto prepare = [&](handlers::Context& context) {
    return handlers::PrepareAhead(context, request, *batch);
  };
  const absl::StatusOr<std::shared_ptr<const core::Principal>> principal = PrincipalOf(caller);
  std::string collection;
  const bool prepared =
      principal.ok() && AuthorizedRoute(**principal, request, collection).ok() &&
      Execute(**principal, caller.cancellation, {core::AdmissionQueue::kWrite, bytes, prepare})
          .ok();
  return prepared ? batch : nullptr;
}

absl::Status Service::Call(const Caller& caller, const google::protobuf::Message& request,
                           google::protobuf::Message& response, handlers::PreparedBatch* prepared) {
  ASSIGN_OR_RETURN(const google::protobuf::MethodDescriptor* method,
                   contract::MethodFor(request, response));
  return Record(metrics_, *method, [&](CallFacts& facts) -> absl::Status {
    ASSIGN_OR_RETURN(const std::shared_ptr<const core::Principal> principal, PrincipalOf(caller));
    facts.caller = principal->name;
    ASSIGN_OR_RETURN(const handlers::Route* route,
                     AuthorizedRoute(*principal, request, facts.collection));
    const size_t bytes = admission_.has_value() ? request.ByteSizeLong() : 0;
    const auto handle = [&](handlers::Context& context) {
      context.set_prepared(prepared);
      return route->handle(context, request, response);
    };
    const Work work{QueueFor(route->queue, bytes), bytes, handle};
    absl::Status status = Execute(*principal, caller.cancellation, work);
    if (!store::IsOutdated(status)) return status;
    prepared = nullptr;
    response.Clear();
    return Execute(*principal, caller.cancellation, work);
  });
}

absl::Status Service::Load(const Caller& caller, int threads, const Backend::Batches& batches) {
  return Record(metrics_, contract::PutDocumentsMethod(), [&](CallFacts& facts) -> absl::Status {
    ASSIGN_OR_RETURN(const std::shared_ptr<const core::Principal> principal, PrincipalOf(caller));
    facts.caller = principal->name;
    const auto check = [&](const v1::PutDocumentsRequest& batch) -> absl::Status {
      ASSIGN_OR_RETURN(const std::shared_ptr<const core::Principal> now, PrincipalOf(caller));
      return AuthorizedRoute(*now, batch, facts.collection).status();
    };
    const auto load = [&](handlers::Context& context) {
      return handlers::BulkLoad(context, threads, batches, check);
    };
    return Execute(*principal, caller.cancellation, {core::AdmissionQueue::kLarge, 0, load});
  });
}

absl::Status Service::Execute(const core::Principal& principal,
                              const base::Cancellation& cancellation, const Work& work) {
  const auto run = [&]() -> absl::Status {
    RETURN_IF_ERROR(cancellation.Check());
    std::optional<base::LongTimeSlices> slices;
    if (admission_.has_value() && work.queue != core::AdmissionQueue::kQuick) slices.emplace();
    try {
      handlers::Context context(index_.get(), options_.handlers, principal, cancellation);
      return work.run(context);
    } catch (const std::bad_alloc&) {
      return absl::ResourceExhaustedError("there is not enough memory for this request");
    } catch (const std::system_error& error) {  // Such as a thread that cannot start.
      return absl::UnavailableError(absl::StrCat("the system refused a resource: ", error.what()));
    }
  };
  return admission_.has_value() ? admission_->Run(work.queue, work.bytes, cancellation, run)
                                : run();
}

absl::Status Service::Flush(bool wait_for_compaction) {
  if (index_ == nullptr) return absl::OkStatus();
  return index_->ForReading()->Flush(wait_for_compaction);
}

absl::StatusOr<std::string> Service::RenderMetrics(const Caller& caller) {
  ASSIGN_OR_RETURN(const std::shared_ptr<const core::Principal> principal, PrincipalOf(caller));
  RETURN_IF_ERROR(Authorize(*principal, core::Right::kRead, core::kEveryCollection));
  core::Metrics::Gauges gauges{.writable = index_->WriteFailure().ok()};
  if (!index_->Unreachable()) {
    const std::shared_ptr<collection::Catalog> catalog = index_->ForReading();
    gauges.collections = catalog->List().value_or(std::vector<v1::Collection>()).size();
    gauges.documents = catalog->store().CountDocuments();
    gauges.disk_bytes = catalog->store().DiskBytes();
  }
  return metrics_.Render(gauges);
}

void Service::Maintain() {
  const absl::Status before = index_->WriteFailure();
  const absl::StatusOr<std::shared_ptr<collection::Catalog>> catalog = index_->ForWriting();
  if (!catalog.ok()) return;
  const absl::Status maintained = (*catalog)->Maintain();
  if (!index_->WriteFailure().ok()) return;  // Health tells of that.
  if (!before.ok()) {
    core::Log(core::LogLevel::kWarning, "writing resumed", {{"after", base::Message(before)}});
  }
  if (!maintained.ok()) {
    core::Log(core::LogLevel::kWarning, "maintenance put off",
              {{"error", base::Message(maintained)}});
  }
}

}  // namespace reprise::services
