#ifndef REPRISE_SERVICES_GRPC_HEALTH_H_
#define REPRISE_SERVICES_GRPC_HEALTH_H_

#include <atomic>

#include "services/grpc/endpoint.h"

namespace reprise::services::rpc {

struct ServerState {
  std::atomic<bool> reachable = true;
  std::atomic<bool> writable = true;
  std::atomic<bool> draining = false;
};

// Adds the standard health service, and returns its descriptor. `state` must outlive `endpoints`.
const google::protobuf::ServiceDescriptor* AddHealth(const ServerState& state,
                                                     Endpoints& endpoints);

}  // namespace reprise::services::rpc

#endif  // REPRISE_SERVICES_GRPC_HEALTH_H_
