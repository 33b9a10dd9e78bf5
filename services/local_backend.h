#ifndef REPRISE_SERVICES_LOCAL_BACKEND_H_
#define REPRISE_SERVICES_LOCAL_BACKEND_H_

#include <memory>

#include "index/engine/index.h"
#include "reprise/backend.h"

namespace reprise::services {

// A Backend that runs the handlers in this process. PutAll and checks of programs use `threads`
// threads (0 for all cores). PutAll leaves the index quick to open. `index` may be null if one only
// compares.
std::unique_ptr<Backend> MakeLocalBackend(std::unique_ptr<engine::Index> index, int threads = 0);

}  // namespace reprise::services

#endif  // REPRISE_SERVICES_LOCAL_BACKEND_H_
