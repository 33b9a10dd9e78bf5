// The tables of an index. docs/internals/storage-format.md describes them.

#ifndef REPRISE_INDEX_STORE_POSTGRES_SCHEMA_H_
#define REPRISE_INDEX_STORE_POSTGRES_SCHEMA_H_

#include "index/store/libpq/pool.h"

namespace reprise::store::postgres {

// The version of the tables that this release reads and writes.
inline constexpr int kSchemaVersion = 1;

// Makes sure that the database has an index of that version, making one if `create` allows it.
absl::Status OpenSchema(libpq::Pool& pool, bool create);

// Also reaches every shard.
absl::Status ProbeReading(libpq::Session& session);
// Commits a change of no meaning. Once that is acknowledged, no failover can undo anything that was
// visible before.
absl::Status AwaitReplication(libpq::Session& session);

}  // namespace reprise::store::postgres

#endif  // REPRISE_INDEX_STORE_POSTGRES_SCHEMA_H_
