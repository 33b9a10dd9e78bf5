// Stores a document, then looks for it, with nothing but gRPC and the code that protoc generates.
// CMakeLists.txt, beside this file, says how to build it.

#include <grpcpp/grpcpp.h>

#include <chrono>
#include <iostream>
#include <string>

#include "reprise/v1/ingest.grpc.pb.h"
#include "reprise/v1/query.grpc.pb.h"

namespace {

namespace v1 = reprise::v1;

constexpr char kSource[] =
    "The keeper climbed the stairs each evening, trimmed the wick, polished the great lens, "
    "and wrote the weather in a narrow green book";
constexpr std::chrono::seconds kTimeout{30};

grpc::Status Put(const std::shared_ptr<grpc::Channel>& channel) {
  v1::PutDocumentRequest request;
  request.set_collection("example");
  request.mutable_document()->set_id("lighthouse");
  request.mutable_document()->set_text(kSource);
  grpc::ClientContext context;
  context.set_deadline(std::chrono::system_clock::now() + kTimeout);
  v1::PutDocumentResponse response;
  return v1::IngestService::NewStub(channel)->PutDocument(&context, request, &response);
}

grpc::Status Check(const std::shared_ptr<grpc::Channel>& channel) {
  v1::CheckPlagiarismRequest request;
  request.set_collection("example");
  request.mutable_document()->set_text(std::string("My essay begins here. ") + kSource +
                                       ", or so they say.");
  grpc::ClientContext context;
  context.set_deadline(std::chrono::system_clock::now() + kTimeout);
  v1::CheckPlagiarismResponse response;
  grpc::Status status =
      v1::QueryService::NewStub(channel)->CheckPlagiarism(&context, request, &response);
  for (const v1::Source& source : response.sources()) {
    for (const v1::Passage& passage : source.passages()) {
      std::cout << passage.query_start() << " to " << passage.query_end() << " comes from "
                << source.id() << '\n';
    }
  }
  return status;
}

}  // namespace

int main(int argc, char** argv) {
  grpc::ChannelArguments arguments;
  // Without this, gRPC sends even loopback traffic to the environment's http_proxy.
  arguments.SetInt(GRPC_ARG_ENABLE_HTTP_PROXY, 0);
  const auto channel = grpc::CreateCustomChannel(argc > 1 ? argv[1] : "127.0.0.1:50051",
                                                 grpc::InsecureChannelCredentials(), arguments);
  grpc::Status status = Put(channel);
  if (status.ok()) status = Check(channel);
  if (status.ok()) return 0;
  std::cerr << "error: " << status.error_message() << '\n';
  return 1;
}
