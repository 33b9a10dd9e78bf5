// Rows of `records` and `pages` may lie on shards, where a deletion cannot be rolled back. So each
// is deleted only when it is known for garbage, and that knowledge is safe from a failover.

#ifndef REPRISE_INDEX_STORE_POSTGRES_GARBAGE_H_
#define REPRISE_INDEX_STORE_POSTGRES_GARBAGE_H_

#include "index/base/cancellation.h"
#include "index/store/postgres/database.h"

namespace reprise::store::postgres {

// Deletes the records of deleted documents, dropped collections, and retired or abandoned segments,
// once they are older than `grace`. It works in small steps, so a cancellation loses none of it. If
// another process is at it, it waits only with `wait`.
absl::Status CollectGarbage(Database& database, std::chrono::milliseconds grace, bool wait,
                            const base::Cancellation& cancellation);

// Deletes the records that a shard has committed and the coordinator has not: postgres_fdw has no
// two-phase commit. It reads the keys of all records.
absl::Status CollectOrphans(Database& database, const base::Cancellation& cancellation);

}  // namespace reprise::store::postgres

#endif  // REPRISE_INDEX_STORE_POSTGRES_GARBAGE_H_
