#include "index/store/postgres/database.h"

#include <vector>

#include "index/store/damage.h"

namespace reprise::store::postgres {

absl::Status Database::Missing(const std::string& what, const libpq::Query& still_wanted) {
  ASSIGN_OR_RETURN(const libpq::Rows wanted, pool_.Run(still_wanted));
  if (wanted.empty())
    return absl::UnavailableError(what + " was deleted while it was being read; try again");
  return Damaged(what + " is missing");
}

absl::Status Database::NoteDamage(uint64_t segment, absl::Status status) {
  const base::MutexLock lock(mutex_);
  if (status.ok()) damage_.erase(segment);
  if (absl::IsDataLoss(status)) damage_[segment] = status;
  return status;
}

bool Database::IsDamaged(uint64_t segment) const {
  const base::MutexLock lock(mutex_);
  return damage_.contains(segment);
}

absl::Status Database::damage() const {
  const base::MutexLock lock(mutex_);
  return damage_.empty() ? absl::OkStatus() : damage_.begin()->second;
}

absl::Status Database::ForgetRetiredDamage() {
  base::MutexLock lock(mutex_);
  const std::map<uint64_t, absl::Status> damaged = damage_;
  lock.Unlock();
  for (const auto& [segment, status] : damaged) {
    ASSIGN_OR_RETURN(const libpq::Rows in_use, pool_.Run(SegmentInUse(segment)));
    if (in_use.empty()) NoteDamage(segment, absl::OkStatus()).IgnoreError();
  }
  return absl::OkStatus();
}

}  // namespace reprise::store::postgres
