#include "services/routes.h"

#include <map>

#include "services/handlers.h"

namespace reprise {
namespace {

template <typename Request, typename Response>
std::pair<const google::protobuf::Descriptor*, Route> RouteTo(
    absl::StatusOr<Response> (*handler)(Context&, const Request&), Right right, Lane lane) {
  const auto handle = [handler](Context& context, const google::protobuf::Message& request,
                                google::protobuf::Message& response) -> absl::Status {
    ASSIGN_OR_RETURN(dynamic_cast<Response&>(response),
                     handler(context, dynamic_cast<const Request&>(request)));
    return absl::OkStatus();
  };
  return {Request::descriptor(), {right, lane, handle}};
}

}  // namespace

const Route* FindRoute(const google::protobuf::Descriptor* request) {
  static const std::map<const google::protobuf::Descriptor*, Route> routes = {
      RouteTo(handlers::PutDocument, Right::kWrite, Lane::kWrite),
      RouteTo(handlers::PutDocuments, Right::kWrite, Lane::kWrite),
      RouteTo(handlers::DeleteDocuments, Right::kWrite, Lane::kWrite),

      RouteTo(handlers::FindSimilar, Right::kRead, Lane::kQuick),
      RouteTo(handlers::CheckPlagiarism, Right::kRead, Lane::kSearch),
      RouteTo(handlers::Compare, Right::kNone, Lane::kSearch),
      RouteTo(handlers::FindPhrase, Right::kRead, Lane::kSearch),
      RouteTo(handlers::GetDocument, Right::kRead, Lane::kQuick),
      RouteTo(handlers::ListDocuments, Right::kRead, Lane::kQuick),

      RouteTo(handlers::CreateCollection, Right::kAdmin, Lane::kWrite),
      RouteTo(handlers::ListCollections, Right::kNone,
              Lane::kQuick),  // It lists what one may read.
      RouteTo(handlers::DeleteCollection, Right::kAdmin, Lane::kWrite),
      RouteTo(handlers::ReindexCollection, Right::kAdmin, Lane::kUpkeep),
      RouteTo(handlers::GetStats, Right::kRead, Lane::kQuick),
      RouteTo(handlers::CreateBackup, Right::kAdmin, Lane::kUpkeep),
      RouteTo(handlers::VerifyCollection, Right::kAdmin, Lane::kUpkeep),
      RouteTo(handlers::Purge, Right::kAdmin, Lane::kUpkeep),
  };
  const auto found = routes.find(request);
  return found == routes.end() ? nullptr : &found->second;
}

}  // namespace reprise
