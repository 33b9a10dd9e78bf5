// A collection's row in the table `collections`: its settings, counters and manifest, and its lock.

#ifndef REPRISE_INDEX_STORE_POSTGRES_COLLECTION_ROW_H_
#define REPRISE_INDEX_STORE_POSTGRES_COLLECTION_ROW_H_

#include <memory>
#include <optional>
#include <vector>

#include "index/store/postgres/database.h"
#include "index/store/store.h"

namespace reprise::store::postgres {

// What the row says of the collection's contents at one moment.
struct CollectionState {
  uint64_t version = 0;  // Counts the transactions that have locked the row and committed.
  stored::Counters counters;
  stored::Manifest manifest;
  uint64_t record_bytes = 0;
};

// A transaction, and the state that it sees.
struct OpenRow {
  std::shared_ptr<libpq::Session> session;
  CollectionState state;
  // Set by LockRow: the token of a lease that keeps all writers out but its holder.
  std::optional<uint64_t> blocked_by;
};

absl::StatusOr<std::vector<Listing>> ReadListings(Database& database);
absl::StatusOr<std::optional<Listing>> ReadListing(Database& database, const std::string& name);
// Nothing if the name is taken.
absl::StatusOr<std::optional<Listing>> InsertCollection(Database& database,
                                                        const stored::Collection& definition);
// Leaves its documents and segments as garbage.
absl::Status DropCollection(Database& database, const Listing& listing,
                            const base::Cancellation& cancellation);

// The next two give NOT_FOUND if the collection is gone, and UNAVAILABLE if it is no longer the
// incarnation of `listing`.

// Begins a read-only snapshot.
absl::StatusOr<OpenRow> ReadRow(Database& database, const Listing& listing);

// Begins a transaction that holds the collection's write lock. It has written the row, so its
// commit waits for the standbys even if it changes nothing else: what it has seen is then safe too.
absl::StatusOr<OpenRow> LockRow(Database& database, const Listing& listing,
                                const base::Cancellation& cancellation);

}  // namespace reprise::store::postgres

#endif  // REPRISE_INDEX_STORE_POSTGRES_COLLECTION_ROW_H_
