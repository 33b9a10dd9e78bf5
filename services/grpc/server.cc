#include "services/grpc/server.h"

#include <google/protobuf/stubs/logging.h>
#include <grpcpp/grpcpp.h>
#include <grpcpp/server_posix.h>
#include <sys/socket.h>
#include <unistd.h>

#include <algorithm>
#include <climits>
#include <future>

#include "services/contract/methods.h"
#include "services/core/log.h"
#include "services/grpc/call.h"
#include "services/grpc/reflection.h"

namespace reprise::services::rpc {
namespace {

constexpr size_t kMaxOpenCalls = 4096;
// For the requests that are not yet admitted. Past it gRPC itself answers RESOURCE_EXHAUSTED.
constexpr size_t kMaxBufferBytes = size_t{1} << 30;

void LogForGrpc(gpr_log_func_args* line) {
  core::Log(core::LogLevel::kWarning, "grpc", {{"message", line->message}});
}

void LogForProtobuf(google::protobuf::LogLevel /*level*/, const char* /*file*/, int /*line*/,
                    const std::string& message) {
  core::Log(core::LogLevel::kWarning, "protobuf", {{"message", message}});
}

Endpoints AllEndpoints(const ServerState& state) {
  Endpoints endpoints;
  for (const google::protobuf::MethodDescriptor* method : contract::AllMethods()) {
    endpoints[contract::PathOf(*method)] = {method};
  }
  std::vector<const google::protobuf::ServiceDescriptor*> services = contract::AllServices();
  services.push_back(AddHealth(state, endpoints));
  AddReflection(std::move(services), endpoints);
  return endpoints;
}

void Configure(grpc::ServerBuilder& builder, const core::Timeouts& timeouts) {
  builder.AddChannelArgument(GRPC_ARG_ENABLE_CHANNELZ, 0);
  // By default gRPC hangs up on a client that pings more than once in five minutes. A ping costs no
  // more than any other frame, and does not count as activity.
  builder.AddChannelArgument(GRPC_ARG_HTTP2_MAX_PING_STRIKES, 0);
  builder.AddChannelArgument(GRPC_ARG_MAX_CONNECTION_IDLE_MS,
                             static_cast<int>(std::min<int64_t>(timeouts.idle.count(), INT_MAX)));
  builder.SetMaxReceiveMessageSize(contract::kMaxRequestBytes);
  builder.SetResourceQuota(grpc::ResourceQuota().Resize(kMaxBufferBytes));
  // gRPC would inflate a request without any bound.
  builder.SetCompressionAlgorithmSupportStatus(GRPC_COMPRESS_DEFLATE, false);
  builder.SetCompressionAlgorithmSupportStatus(GRPC_COMPRESS_GZIP, false);
}

// A call that arrives just as the shutdown begins can be left in gRPC's queue, where it holds up
// its client and the shutdown for all of `grace`. gRPC empties that queue whenever a connection
// ends, so an empty connection is made and ended now and then.
void ShutDown(grpc::Server& server, std::chrono::seconds grace) {
  std::promise<void> done;
  const std::future<void> is_done = done.get_future();
  core::ThreadGroup helper;
  std::ignore = helper.Start([&] {
    while (is_done.wait_for(std::chrono::milliseconds(100)) == std::future_status::timeout) {
      int pair[2];
      if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0, pair) != 0) continue;
      close(pair[0]);
      grpc::AddInsecureChannelFromFd(&server, pair[1]);
    }
  });
  server.Shutdown(std::chrono::system_clock::now() + grace);
  done.set_value();
}

}  // namespace

// Each part outlives those after it.
struct GrpcServer::Parts {
  ServerState state;
  const Endpoints endpoints = AllEndpoints(state);
  std::unique_ptr<relay::Acceptor> acceptor;
  core::ClientLimiter calls{kMaxOpenCalls};
  grpc::AsyncGenericService incoming;
  std::promise<void> calls_over;
  std::optional<EventLoop> loop;
  std::unique_ptr<grpc::Server> server;
};

absl::StatusOr<std::unique_ptr<GrpcServer>> GrpcServer::Start(Service& service,
                                                              const core::Listener& listener) {
  gpr_set_log_function(LogForGrpc);
  google::protobuf::SetLogHandler(LogForProtobuf);
  auto owned = std::make_unique<Parts>();
  Parts& parts = *owned;
  ASSIGN_OR_RETURN(parts.acceptor, relay::Acceptor::Listen(listener));
  grpc::ServerBuilder builder;
  Configure(builder, listener.timeouts);
  builder.RegisterAsyncGenericService(&parts.incoming);
  parts.loop.emplace(builder.AddCompletionQueue());
  parts.server = builder.BuildAndStart();
  if (parts.server == nullptr) return absl::InternalError("gRPC did not start");
  RETURN_IF_ERROR(parts.loop->Start());

  AnswerCalls({new CallEnvironment{service, parts.endpoints, parts.state, listener.timeouts,
                                   *parts.acceptor, parts.calls, parts.incoming, *parts.loop},
               [&parts](const CallEnvironment* environment) {
                 delete environment;
                 parts.calls_over.set_value();
               }});
  std::unique_ptr<GrpcServer> started(new GrpcServer(std::move(owned)));
  RETURN_IF_ERROR(parts.acceptor->Start(
      [&parts](int socket) { grpc::AddInsecureChannelFromFd(parts.server.get(), socket); }));
  return started;
}

GrpcServer::GrpcServer(std::unique_ptr<Parts> parts) : parts_(std::move(parts)) {}

GrpcServer::~GrpcServer() { Drain(std::chrono::seconds(0)); }

const contract::Address& GrpcServer::address() const { return parts_->acceptor->address(); }

void GrpcServer::SetHealth(bool reachable, bool writable) {
  parts_->state.reachable = reachable;
  parts_->state.writable = writable;
}

void GrpcServer::Drain(std::chrono::seconds grace) {
  if (parts_->state.draining.exchange(true)) return;
  const auto deadline = std::chrono::steady_clock::now() + grace;
  parts_->acceptor->StopAccepting(deadline);
  ShutDown(*parts_->server, grace);
  parts_->calls_over.get_future().wait();
  parts_->acceptor->AwaitClosed();  // The last answers may still be on their way.
}

}  // namespace reprise::services::rpc
