#include "services/methods.h"

#include "reprise/v1/admin.pb.h"
#include "reprise/v1/ingest.pb.h"
#include "reprise/v1/query.pb.h"

namespace reprise {

const std::vector<const google::protobuf::MethodDescriptor*>& AllMethods() {
  static const auto methods = [] {
    std::vector<const google::protobuf::MethodDescriptor*> all;
    for (const google::protobuf::Descriptor* one_of_each_file :
         {v1::PutDocumentRequest::descriptor(), v1::FindSimilarRequest::descriptor(),
          v1::Stats::descriptor()}) {
      const google::protobuf::ServiceDescriptor* service = one_of_each_file->file()->service(0);
      for (int i = 0; i < service->method_count(); ++i) all.push_back(service->method(i));
    }
    return all;
  }();
  return methods;
}

absl::StatusOr<const google::protobuf::MethodDescriptor*> MethodFor(
    const google::protobuf::Message& request, const google::protobuf::Message& response) {
  const google::protobuf::Descriptor* input = request.GetDescriptor();
  for (const google::protobuf::MethodDescriptor* method : AllMethods()) {
    if (method->input_type() == input && method->output_type() == response.GetDescriptor())
      return method;
  }
  return absl::UnimplementedError(
      absl::StrCat("no call takes ", request.GetTypeName(), " and gives ", response.GetTypeName()));
}

}  // namespace reprise
