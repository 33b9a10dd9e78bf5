#ifndef REPRISE_SERVICES_GRPC_SERVER_H_
#define REPRISE_SERVICES_GRPC_SERVER_H_

#include <chrono>
#include <memory>

#include "services/core/listener.h"

namespace reprise::services {
class Service;
}

namespace reprise::services::rpc {

// The three services over gRPC, with reflection and the standard health service. Connections and
// open calls are bounded in number and time.
class GrpcServer {
 public:
  // `service` must outlive the server.
  static absl::StatusOr<std::unique_ptr<GrpcServer>> Start(Service& service,
                                                           const core::Listener& listener);
  ~GrpcServer();

  // With the port that was taken.
  const contract::Address& address() const;

  // For the health service. While only writing has stopped, queries go on, so it names just the
  // server as a whole and IngestService as not serving.
  void SetHealth(bool reachable, bool writable);

  // Takes no new calls, lets those under way finish, and cancels what is left after `grace`.
  void Drain(std::chrono::seconds grace);

 private:
  struct Parts;
  explicit GrpcServer(std::unique_ptr<Parts> parts);

  std::unique_ptr<Parts> parts_;
};

}  // namespace reprise::services::rpc

#endif  // REPRISE_SERVICES_GRPC_SERVER_H_
