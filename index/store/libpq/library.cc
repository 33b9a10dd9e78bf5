#include "index/store/libpq/library.h"

#include <dlfcn.h>

#include "index/base/dynamic_library.h"

namespace reprise::store::libpq {
namespace {

Library functions;

bool OpenLibrary() {
  void* const handle = dlopen("libpq.so.5", RTLD_NOW | RTLD_LOCAL);
  bool complete = handle != nullptr;
#define REPRISE_FIND_FUNCTION(name) \
  complete = complete && base::FindFunction(handle, #name, functions.name);
  REPRISE_LIBPQ_FUNCTIONS(REPRISE_FIND_FUNCTION)
#undef REPRISE_FIND_FUNCTION
  return complete;
}

}  // namespace

absl::Status LoadLibrary() {
  static const bool loaded = OpenLibrary();
  return loaded ? absl::OkStatus()
                : absl::FailedPreconditionError(
                      "an index in PostgreSQL needs libpq 14 or later; install the package libpq5");
}

const Library& library() { return functions; }

}  // namespace reprise::store::libpq
