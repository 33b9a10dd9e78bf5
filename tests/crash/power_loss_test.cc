#include <gtest/gtest.h>

#include "tests/crash/faulty_disk.h"
#include "tests/crash/workload.h"
#include "tests/support/status.h"
#include "tests/support/temp_dir.h"

namespace reprise::collection {
namespace {

// Cuts the power three times, at random calls that may lie in recovery, and checks after each.
absl::Status SurvivePowerCuts(uint64_t seed, bool sync) {
  const test_support::TempDir folder;
  FaultyDisk disk;
  const IndexOptions options{
      .database = {.path = folder.Path("index"), .sync = sync, .env = disk.env()},
      .collections = {.postings = {.memtable_size = 250}},
      .create = true};
  Workload workload(seed);
  test_support::Prose random(seed);
  for (int cut = 0; cut < 3; ++cut) {
    disk.Arm(FaultyDisk::Fault::kPowerCut, random.Below(600));
    if (const absl::StatusOr<std::unique_ptr<Index>> index = Index::Open(options); index.ok()) {
      while (workload.Step(**index).ok()) {
      }
    }
    if (!disk.struck()) return absl::InternalError("it failed before the power did");
    disk.LoseUnsynced(seed + cut);
    disk.Heal();
    ASSIGN_OR_RETURN(const std::unique_ptr<Index> index, Index::Open(options));
    RETURN_IF_ERROR(workload.Check(*index));
    RETURN_IF_ERROR(CheckSound(*index));
  }
  return absl::OkStatus();
}

TEST(PowerLoss, LosesNothingAcknowledged) {
  for (int seed = 0; seed < (LongRuns() ? 300 : 15); ++seed) {
    ASSERT_OK(SurvivePowerCuts(seed, /*sync=*/true)) << "seed " << seed;
  }
}

// Each batch has the next two numbers, so a prefix of the load is easy to tell.
TEST(PowerLoss, KeepsTheStartOfALoadWithoutALog) {
  int cut_short = 0;
  for (int seed = 0; seed < (LongRuns() ? 300 : 20); ++seed) {
    SCOPED_TRACE(seed);
    const test_support::TempDir folder;
    FaultyDisk disk;
    IndexOptions options{
        .database = {.path = folder.Path("index"), .write_ahead_log = false, .env = disk.env()},
        .collections = {.postings = {.memtable_size = 250, .bulk = true}},
        .create = true};
    test_support::Prose prose(seed);
    Texts sent;
    size_t persisted = 0;
    disk.Arm(FaultyDisk::Fault::kPowerCut, 100 + prose.Below(600));
    if (const absl::StatusOr<std::unique_ptr<Index>> index = Index::Open(options); index.ok()) {
      for (absl::Status status; status.ok();) {
        const Texts batch = {{absl::StrCat(1000 + sent.size()), prose.Text(20)},
                             {absl::StrCat(1001 + sent.size()), prose.Text(20)}};
        sent.insert(batch.begin(), batch.end());
        status = PutTexts(**index, batch);
        if (!status.ok() || prose.Below(5) > 0) continue;
        status = (*index)->ForReading()->Flush(/*wait_for_compaction=*/true);
        if (status.ok()) persisted = sent.size();
      }
    }
    disk.LoseUnsynced(seed);
    disk.Heal();
    options.database.write_ahead_log = true;
    const std::unique_ptr<Index> index = test_support::Must(Index::Open(options));
    const Texts held = test_support::Must(ReadTexts(*index));
    ASSERT_GE(held.size(), persisted);
    ASSERT_EQ(held.size() % 2, 0U);
    ASSERT_EQ(std::ranges::mismatch(held, sent).in1, held.end());
    ASSERT_OK(CheckSound(*index));
    cut_short += !held.empty() && held.size() < sent.size();
  }
  EXPECT_GT(cut_short, 5);
}

TEST(PowerLoss, IsNoticedWhenSyncingIsOff) {
  const absl::Status lost = absl::InternalError("the index does not hold what was acknowledged");
  int seed = 0;
  while (seed < 15 && SurvivePowerCuts(seed, /*sync=*/false) != lost) ++seed;
  EXPECT_LT(seed, 15);
}

}  // namespace
}  // namespace reprise::collection
