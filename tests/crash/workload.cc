#include "tests/crash/workload.h"

#include <cstdlib>

#include "tests/crash/scarcity.h"

namespace reprise::collection {

bool LongRuns() { return std::getenv("REPRISE_LONG_TESTS") != nullptr; }

absl::Status Workload::Step(Index& index) {
  const auto some_id = [this] { return absl::StrCat("d", prose_.Below(8)); };
  const int choice = prose_.Below(10);
  Texts after = acknowledged_;
  absl::Status status;
  if (choice < 6) {
    const Texts batch = {{some_id(), prose_.Text(20)}, {some_id(), prose_.Text(20)}};
    for (const auto& [id, text] : batch) after[id] = text;
    status = Exposed([&] { return PutTexts(index, batch); });
  } else if (choice < 8) {
    const std::string id = some_id();
    after.erase(id);
    status = Exposed([&] { return DeleteTexts(index, {id}); });
  } else {
    const auto merge = [choice](Collection& all) {
      return choice == 8 ? all.store().Flush(0, {}) : all.store().Compact({});
    };
    status = Exposed([&] { return Writing(index, merge); });
  }
  if (status.ok()) {
    acknowledged_ = after;
  } else {
    if_failed_write_landed_ = after;
  }
  return status;
}

absl::Status Workload::Maintain(Index& index, int step) {
  v1::CollectionSettings expiring;
  expiring.set_expire_after_seconds(1'000'000);
  return Exposed([&]() -> absl::Status {
    if (step == 0) return PutTexts(index, acknowledged_);
    if (step == 1) return Writing(index, [](Collection& all) { return all.store().Rebuild({}); });
    ASSIGN_OR_RETURN(const std::shared_ptr<Catalog> catalog, index.ForWriting());
    return catalog->Reindex("", expiring).status();
  });
}

absl::Status Workload::Check(Index& index) {
  ASSIGN_OR_RETURN(const Texts held, ReadTexts(index));
  if (held != acknowledged_ && held != if_failed_write_landed_) {
    return absl::InternalError("the index does not hold what was acknowledged");
  }
  for (const auto& [id, text] : held) {
    ASSIGN_OR_RETURN(const Scores scores, ScoresOf(index, text, 0.8));
    if (scores != Scores{{id, 1}}) return absl::InternalError(id + " is not found by its text");
  }
  // While writing has stopped, the failed write may yet turn up in the log.
  if (index.Health().ok()) {
    acknowledged_ = held;
    if_failed_write_landed_.reset();
  }
  return absl::OkStatus();
}

}  // namespace reprise::collection
