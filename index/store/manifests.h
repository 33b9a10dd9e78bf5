#ifndef REPRISE_INDEX_STORE_MANIFESTS_H_
#define REPRISE_INDEX_STORE_MANIFESTS_H_

#include <map>
#include <span>
#include <string>

#include "index/store/database.h"
#include "index/store/format.pb.h"

namespace reprise {

// A manifest of no runs: all postings are yet to be worked out from the records.
stored::Manifest EmptyManifest(const std::string& method);

struct RecoveredManifests {
  std::map<uint32_t, stored::Manifest> by_collection;
  bool any_discarded = false;
};

// Reads each collection's manifest when a database has just been opened. One is discarded for an
// empty one if its postings were made by another `method` or are not all there. Unless the database
// is read-only, this also deletes the runs that no manifest names, which a crash can leave.
absl::StatusOr<RecoveredManifests> RecoverManifests(Database& database,
                                                    std::span<const stored::Collection> collections,
                                                    const std::string& method);

}  // namespace reprise

#endif  // REPRISE_INDEX_STORE_MANIFESTS_H_
