#include "services/grpc/health.h"

#include <algorithm>

#include "grpc/health/v1/health.pb.h"
#include "services/contract/methods.h"

namespace reprise::services::rpc {
namespace {

using HealthRequest = grpc::health::v1::HealthCheckRequest;
using HealthResponse = grpc::health::v1::HealthCheckResponse;

HealthResponse::ServingStatus StatusOf(const std::string& name, const ServerState& state) {
  const auto is_named = [&name](const google::protobuf::ServiceDescriptor* service) {
    return service->full_name() == name;
  };
  if (!name.empty() && std::ranges::none_of(contract::AllServices(), is_named)) {
    return HealthResponse::SERVICE_UNKNOWN;
  }
  // Queries go on while writing has stopped.
  const bool writes = name.empty() || is_named(contract::PutDocumentsMethod().service());
  return state.draining || !state.reachable || (writes && !state.writable)
             ? HealthResponse::NOT_SERVING
             : HealthResponse::SERVING;
}

}  // namespace

const google::protobuf::ServiceDescriptor* AddHealth(const ServerState& state,
                                                     Endpoints& endpoints) {
  const google::protobuf::ServiceDescriptor* health =
      HealthRequest::descriptor()->file()->service(0);
  for (int i = 0; i < health->method_count(); ++i) {
    const google::protobuf::MethodDescriptor* method = health->method(i);
    const auto answer = [&state, method](const google::protobuf::Message& request,
                                         google::protobuf::Message& response) {
      const auto status = StatusOf(dynamic_cast<const HealthRequest&>(request).service(), state);
      if (status == HealthResponse::SERVICE_UNKNOWN && !method->server_streaming()) {
        return absl::NotFoundError("this server has no such service");
      }
      dynamic_cast<HealthResponse&>(response).set_status(status);
      return absl::OkStatus();
    };
    endpoints[contract::PathOf(*method)] = {method, answer};
  }
  return health;
}

}  // namespace reprise::services::rpc
