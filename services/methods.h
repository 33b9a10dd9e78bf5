// The calls of the contract, looked up in its descriptors. No two take the same type of request.

#ifndef REPRISE_SERVICES_METHODS_H_
#define REPRISE_SERVICES_METHODS_H_

#include <google/protobuf/descriptor.h>
#include <google/protobuf/message.h>

#include <string>
#include <vector>

#include "index/base/status.h"

namespace reprise {

// The largest request that a server takes: a text at its limit, and room for the rest.
inline constexpr size_t kMaxRequestBytes = size_t{136} << 20;

const std::vector<const google::protobuf::MethodDescriptor*>& AllMethods();

// The call that takes `request` and gives `response`.
absl::StatusOr<const google::protobuf::MethodDescriptor*> MethodFor(
    const google::protobuf::Message& request, const google::protobuf::Message& response);

}  // namespace reprise

#endif  // REPRISE_SERVICES_METHODS_H_
