#include "services/grpc_server.h"

#include <grpcpp/ext/proto_server_reflection_plugin.h>
#include <grpcpp/grpcpp.h>
#include <grpcpp/health_check_service_interface.h>

#include <atomic>

#include "index/text/utf8.h"
#include "reprise/v1/admin.grpc.pb.h"
#include "reprise/v1/ingest.grpc.pb.h"
#include "reprise/v1/query.grpc.pb.h"
#include "services/grpc_status.h"
#include "services/log.h"
#include "services/methods.h"
#include "services/service.h"

namespace reprise {
namespace {

// A longer message, percent-encoded, can overflow the client's limit on metadata and hide the code.
constexpr size_t kMaxErrorBytes = 2000;
// Past these gRPC itself answers RESOURCE_EXHAUSTED. They bound the requests not yet admitted.
constexpr int kMaxThreads = 1024;
constexpr size_t kMaxBufferBytes = size_t{1} << 30;

Caller CallerOf(const grpc::ServerContext& context) {
  Caller caller;
  if (const auto header = context.client_metadata().find("authorization");
      header != context.client_metadata().end()) {
    caller.authorization.assign(header->second.begin(), header->second.end());
  }
  // IsCancelled polls the network, so it is asked every few milliseconds at most.
  using Clock = std::chrono::system_clock;
  constexpr std::chrono::milliseconds kPollEvery(5);
  auto next_poll = std::make_shared<std::atomic<Clock::time_point>>(Clock::now() + kPollEvery);
  caller.cancellation =
      Cancellation([&context, kPollEvery, next_poll, deadline = context.deadline()] {
        const Clock::time_point now = Clock::now();
        if (now > deadline) return absl::DeadlineExceededError("the deadline has passed");
        if (now < next_poll->load()) return absl::OkStatus();
        if (context.IsCancelled()) return absl::CancelledError("the call was cancelled");
        next_poll->store(now + kPollEvery);
        return absl::OkStatus();
      });
  return caller;
}

grpc::Status Serve(reprise::Service& service, const grpc::ServerContext& context,
                   const google::protobuf::Message& request, google::protobuf::Message& response) {
  const absl::Status status = service.Call(CallerOf(context), request, response);
  return ToGrpc({status.code(), Absl(TruncateUtf8(Message(status), kMaxErrorBytes))});
}

std::shared_ptr<grpc::ServerCredentials> CredentialsFor(const std::optional<ServerTls>& tls) {
  if (!tls.has_value()) return grpc::InsecureServerCredentials();
  grpc::SslServerCredentialsOptions options(
      tls->client_authorities.empty() ? GRPC_SSL_DONT_REQUEST_CLIENT_CERTIFICATE
                                      : GRPC_SSL_REQUEST_AND_REQUIRE_CLIENT_CERTIFICATE_AND_VERIFY);
  options.pem_root_certs = tls->client_authorities;
  options.pem_key_cert_pairs.push_back({tls->key, tls->certificate});
  return grpc::SslServerCredentials(options);
}

void LogForGrpc(gpr_log_func_args* line) {
  Log(LogLevel::kWarning, "grpc", {{"message", line->message}});
}

}  // namespace

template <typename Generated>
class Forwarder : public Generated::Service {
 public:
  explicit Forwarder(reprise::Service& service) : service_(service) {}

 protected:
  reprise::Service& service_;
};

#define REPRISE_SERVE(Method, Response)                                                 \
  grpc::Status Method(grpc::ServerContext* context, const v1::Method##Request* request, \
                      v1::Response* response) override {                                \
    return Serve(service_, *context, *request, *response);                              \
  }

struct IngestForwarder : Forwarder<v1::IngestService> {
  using Forwarder::Forwarder;
  REPRISE_SERVE(PutDocument, PutDocumentResponse)
  REPRISE_SERVE(DeleteDocuments, DeleteDocumentsResponse)

  grpc::Status PutDocuments(grpc::ServerContext* context,
                            grpc::ServerReaderWriter<v1::PutDocumentsResponse,
                                                     v1::PutDocumentsRequest>* stream) override {
    if (const auto known = service_.Authenticate(CallerOf(*context)); !known.ok())
      return ToGrpc(known.status());
    v1::PutDocumentsRequest request;
    v1::PutDocumentsResponse response;
    while (stream->Read(&request)) {
      if (draining) return {grpc::UNAVAILABLE, "the server is shutting down"};
      if (grpc::Status status = Serve(service_, *context, request, response); !status.ok())
        return status;
      if (!stream->Write(response)) break;
    }
    return grpc::Status::OK;
  }

  std::atomic<bool> draining = false;
};

struct QueryForwarder : Forwarder<v1::QueryService> {
  using Forwarder::Forwarder;
  REPRISE_SERVE(FindSimilar, FindSimilarResponse)
  REPRISE_SERVE(CheckPlagiarism, CheckPlagiarismResponse)
  REPRISE_SERVE(Compare, CompareResponse)
  REPRISE_SERVE(FindPhrase, FindPhraseResponse)
  REPRISE_SERVE(GetDocument, Document)
  REPRISE_SERVE(ListDocuments, ListDocumentsResponse)
};

struct AdminForwarder : Forwarder<v1::AdminService> {
  using Forwarder::Forwarder;
  REPRISE_SERVE(CreateCollection, Collection)
  REPRISE_SERVE(ListCollections, ListCollectionsResponse)
  REPRISE_SERVE(DeleteCollection, DeleteCollectionResponse)
  REPRISE_SERVE(ReindexCollection, Collection)
  REPRISE_SERVE(GetStats, Stats)
  REPRISE_SERVE(CreateBackup, Backup)
  REPRISE_SERVE(VerifyCollection, VerifyCollectionResponse)
  REPRISE_SERVE(Purge, PurgeResponse)
};

#undef REPRISE_SERVE

struct GrpcServer::Parts {
  explicit Parts(Service& service) : ingest(service), query(service), admin(service) {}

  IngestForwarder ingest;
  QueryForwarder query;
  AdminForwarder admin;
  Address address;
  std::unique_ptr<grpc::Server> server;
};

absl::StatusOr<std::unique_ptr<GrpcServer>> GrpcServer::Start(Service& service,
                                                              const Listener& listener) {
  gpr_set_log_function(LogForGrpc);
  grpc::EnableDefaultHealthCheckService(true);
  // Calling it also keeps the linker from dropping the library.
  grpc::reflection::InitProtoReflectionServerBuilderPlugin();

  auto parts = std::make_unique<Parts>(service);
  parts->address = listener.address;
  grpc::ServerBuilder builder;
  builder.AddListeningPort(listener.address.ToString(), CredentialsFor(listener.tls),
                           &parts->address.port);
  builder.AddChannelArgument(GRPC_ARG_ALLOW_REUSEPORT, 0);  // Or two servers share a port unawares.
  builder.SetMaxReceiveMessageSize(kMaxRequestBytes);
  grpc::ResourceQuota quota;
  builder.SetResourceQuota(quota.Resize(kMaxBufferBytes).SetMaxThreads(kMaxThreads));
  // By default a thread is started and ended for almost every call under load.
  builder.SetSyncServerOption(grpc::ServerBuilder::MAX_POLLERS, 64);
  builder.RegisterService(&parts->ingest)
      .RegisterService(&parts->query)
      .RegisterService(&parts->admin);
  parts->server = builder.BuildAndStart();
  if (parts->server == nullptr) {
    return absl::UnavailableError(absl::StrCat(
        "cannot listen on ", listener.address.ToString(),
        ": the port is taken, the address is not this machine's",
        listener.tls.has_value() ? ", or the certificate and key are not a pair in PEM" : ""));
  }
  for (const char* name :
       {v1::QueryService::service_full_name(), v1::AdminService::service_full_name()}) {
    parts->server->GetHealthCheckService()->SetServingStatus(name, true);
  }
  std::unique_ptr<GrpcServer> server(new GrpcServer(std::move(parts)));
  server->SetWritable(true);
  return server;
}

GrpcServer::GrpcServer(std::unique_ptr<Parts> parts) : parts_(std::move(parts)) {}

GrpcServer::~GrpcServer() { Drain(std::chrono::seconds(0)); }

const Address& GrpcServer::address() const { return parts_->address; }

void GrpcServer::SetWritable(bool writable) {
  for (const char* name : {"", v1::IngestService::service_full_name()}) {
    parts_->server->GetHealthCheckService()->SetServingStatus(name, writable);
  }
}

void GrpcServer::Drain(std::chrono::seconds grace) {
  if (parts_->ingest.draining.exchange(true)) return;
  parts_->server->GetHealthCheckService()->Shutdown();
  parts_->server->Shutdown(std::chrono::system_clock::now() + grace);
}

}  // namespace reprise
