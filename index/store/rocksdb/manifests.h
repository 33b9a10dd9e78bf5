#ifndef REPRISE_INDEX_STORE_ROCKSDB_MANIFESTS_H_
#define REPRISE_INDEX_STORE_ROCKSDB_MANIFESTS_H_

#include <functional>
#include <map>
#include <span>
#include <string>

#include "index/store/format.pb.h"
#include "index/store/indexing.h"
#include "index/store/rocksdb/database.h"

namespace reprise::store::rocks {

// Adds to the manifest's method that pages may be packed. The first release then takes the postings
// for those of another method and works them out anew, where it would otherwise misread them.
void NotePackedPages(stored::Manifest& manifest);

// The method by which this release makes the postings of a collection.
using MethodOf = std::function<std::string(const stored::Collection&)>;

// Whether a text of a collection has any postings.
using HasPostings = std::function<bool(const stored::Collection&, std::string_view)>;

struct RecoveredManifests {
  std::map<uint32_t, stored::Manifest> by_collection;
  bool any_discarded = false;
};

// The stored manifest of a database that is open for writing, after RecoverManifests.
absl::StatusOr<stored::Manifest> ReadManifest(const Database& database, uint32_t collection,
                                              const std::string& method);

// Reads each collection's manifest when a database has just been opened. One is discarded for an
// empty one if its postings were made by another method, lack a file, or pass over a document.
// Unless the database is read-only, this also deletes the segments that no manifest names, which a
// crash can leave.
absl::StatusOr<RecoveredManifests> RecoverManifests(Database& database,
                                                    std::span<const stored::Collection> collections,
                                                    const MethodOf& method_of,
                                                    const HasPostings& has_postings);

}  // namespace reprise::store::rocks

#endif  // REPRISE_INDEX_STORE_ROCKSDB_MANIFESTS_H_
