#ifndef REPRISE_INDEX_STORE_OUTDATED_H_
#define REPRISE_INDEX_STORE_OUTDATED_H_

#include "absl/status/status.h"
#include "absl/strings/cord.h"

namespace reprise::store {

inline constexpr char kOutdatedPayload[] = "reprise/outdated";

// The error of a call that began with a Listing which no longer holds. It has changed nothing, and
// can be made again at once.
inline absl::Status Outdated() {
  absl::Status status = absl::UnavailableError(
      "the collection has just been reindexed, or PostgreSQL has restarted or failed over; try "
      "again");
  status.SetPayload(kOutdatedPayload, absl::Cord());
  return status;
}

inline bool IsOutdated(const absl::Status& status) {
  return status.GetPayload(kOutdatedPayload).has_value();
}

}  // namespace reprise::store

#endif  // REPRISE_INDEX_STORE_OUTDATED_H_
