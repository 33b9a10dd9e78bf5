#ifndef REPRISE_SERVICES_ROUTES_H_
#define REPRISE_SERVICES_ROUTES_H_

#include <google/protobuf/message.h>

#include <functional>

#include "services/access.h"
#include "services/admission.h"

namespace reprise {

class Context;

// How one call of the contract is served.
struct Route {
  // Needed on the request's `collection`, or on the whole index if it has no such field.
  Right right = Right::kAdmin;
  Lane lane = Lane::kQuick;
  std::function<absl::Status(Context&, const google::protobuf::Message&,
                             google::protobuf::Message&)>
      handle;
};

// The route of the call that takes this type of request, or null.
const Route* FindRoute(const google::protobuf::Descriptor* request);

}  // namespace reprise

#endif  // REPRISE_SERVICES_ROUTES_H_
