#ifndef REPRISE_SERVICES_GRPC_SERVER_H_
#define REPRISE_SERVICES_GRPC_SERVER_H_

#include <chrono>
#include <memory>

#include "services/listener.h"

namespace reprise {

class Service;

// The three services over gRPC, with reflection and the standard health service.
class GrpcServer {
 public:
  // `service` must outlive the server.
  static absl::StatusOr<std::unique_ptr<GrpcServer>> Start(Service& service,
                                                           const Listener& listener);
  ~GrpcServer();

  // With the port that was taken.
  const Address& address() const;

  // What the health service says of the server as a whole and of IngestService. The other two stay
  // serving, as queries go on.
  void SetWritable(bool writable);

  // Takes no new calls, lets those under way finish, and cancels what is left after `grace`.
  void Drain(std::chrono::seconds grace);

 private:
  struct Parts;
  explicit GrpcServer(std::unique_ptr<Parts> parts);

  std::unique_ptr<Parts> parts_;
};

}  // namespace reprise

#endif  // REPRISE_SERVICES_GRPC_SERVER_H_
