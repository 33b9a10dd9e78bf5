#ifndef REPRISE_INDEX_STORE_POSTGRES_POSTGRES_STORE_H_
#define REPRISE_INDEX_STORE_POSTGRES_POSTGRES_STORE_H_

#include <memory>

#include "index/store/indexing.h"
#include "index/store/postgres/options.h"
#include "index/store/store.h"

namespace reprise::store::postgres {

// An index in a PostgreSQL database, which any number of processes may use at once. None of them
// holds any state that matters: docs/internals/postgres.md has the protocol.
absl::StatusOr<std::unique_ptr<Store>> OpenStore(const StoreOptions& options, Indexing indexing);

}  // namespace reprise::store::postgres

#endif  // REPRISE_INDEX_STORE_POSTGRES_POSTGRES_STORE_H_
