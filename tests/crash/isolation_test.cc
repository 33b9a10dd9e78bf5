// One slow or failing thing must not stop the rest. No test here is timed: a call that waited for
// the one that is held up would never return.

#include <gtest/gtest.h>

#include <filesystem>
#include <future>

#include "index/engine/folder_index.h"
#include "index/store/rocksdb/backup.h"
#include "tests/crash/faulty_disk.h"
#include "tests/crash/workload.h"
#include "tests/support/status.h"
#include "tests/support/temp_dir.h"

namespace reprise::collection {
namespace {

class Isolation : public testing::Test {
 protected:
  void Open() {
    index_.reset();
    index_ = test_support::Must(Index::Open(options_));
  }

  void Put(int count) {
    for (int i = 0; i < count; ++i) {
      const Texts one = {{absl::StrCat("d", next_id_++), prose_.Text(30)}};
      ASSERT_OK(PutTexts(*index_, one));
      texts_.insert(*one.begin());
    }
  }

  void FailAWrite() {
    disk_.Arm(FaultyDisk::Fault::kFull, 0);
    ASSERT_FALSE(PutTexts(*index_, {{"lost", "a text"}}).ok());
    ASSERT_FALSE(index_->Health().ok());
  }

  void ExpectAllFound() {
    for (const auto& [id, text] : texts_) {
      EXPECT_EQ(test_support::Must(ScoresOf(*index_, text, 0.8)), (Scores{{id, 1}}));
    }
  }

  // Starts `work`, and returns once it is stuck at its first write of a segment.
  std::future<absl::Status> StartAndHold(const std::function<absl::Status()>& work) {
    disk_.HoldNextSegment();
    std::future<absl::Status> running = std::async(std::launch::async, work);
    disk_.AwaitHeld();
    return running;
  }

  test_support::TempDir folder_;
  FaultyDisk disk_;
  IndexOptions options_{.database = {.path = folder_.Path("index"), .env = disk_.env()},
                        .create = true};
  std::unique_ptr<Index> index_ = test_support::Must(Index::Open(options_));
  test_support::Prose prose_{1};
  Texts texts_;
  int next_id_ = 0;
  const base::Cancellation expired_{[] { return absl::DeadlineExceededError(""); }};
};

TEST_F(Isolation, WritingResumesBesideACallThatBeganBeforeTheFailure) {
  Put(5);
  ASSERT_OK(Writing(*index_, [](Collection& all) { return all.store().Flush(0, {}); }));
  Put(5);
  ASSERT_OK(Reading(*index_, [&](const CollectionView& view) -> absl::Status {
    const Texts before = texts_;
    FailAWrite();
    disk_.Heal();
    Put(5);
    // This deletes every file that the old view reads.
    RETURN_IF_ERROR(test_support::Must(index_->ForWriting())->Purge({}));
    for (const auto& [id, text] : before) {
      ASSIGN_OR_RETURN(const auto found, search::FindSimilar(view, text, {}, {}));
      EXPECT_EQ(found.matches_size(), 1) << id;
    }
    return absl::OkStatus();
  }));
  Open();
  ExpectAllFound();
  EXPECT_OK(CheckSound(*index_));
}

TEST_F(Isolation, WithoutRoomForTheLogTheIndexIsNotOpenedAnew) {
  Put(5);
  FailAWrite();
  disk_.Heal();
  disk_.SetFreeSpace((1 << 20) + 100);
  EXPECT_TRUE(absl::IsResourceExhausted(index_->ForWriting().status()));
  EXPECT_FALSE(engine::RocksOf(*index_->ForReading()).database().gave_up_folder());
  ExpectAllFound();
  disk_.SetFreeSpace(2 << 20);
  Put(1);
}

TEST_F(Isolation, AfterAFailedAttemptToOpenAnewQueriesAndBackupsGoOn) {
  for (int call = 6; !HasFailure(); call *= 2) {
    Put(1);
    FailAWrite();
    disk_.Arm(FaultyDisk::Fault::kFull, call);
    const bool resumed = index_->ForWriting().ok();
    disk_.Heal();
    ExpectAllFound();
    const std::string backups = folder_.Path(absl::StrCat("backups-", call));
    const std::string restored = folder_.Path(absl::StrCat("restored-", call));
    ASSERT_OK(index_->WithFiles(
        [&](store::rocks::Database& database) {
          return CreateBackup(database, backups, 0, {}).status();
        },
        {}));
    ASSERT_OK(store::rocks::RestoreBackup(backups, 0, restored).status());
    EXPECT_EQ(test_support::Must(
                  ReadTexts(*test_support::Must(Index::Open({.database = {.path = restored}})))),
              texts_);
    if (resumed) break;
    Open();
  }
  EXPECT_GT(texts_.size(), 3U);
}

TEST_F(Isolation, ReindexingHoldsUpNoOtherCollectionAndNoCallPastItsDeadline) {
  options_.collections.postings.memtable_size = 100;
  Open();
  Put(10);
  ASSERT_OK(Writing(*index_, [](Collection& all) { return all.store().Compact({}); }));
  const std::shared_ptr<Catalog> catalog = test_support::Must(index_->ForWriting());
  auto reindexing = StartAndHold([&] { return catalog->Reindex("", {}).status(); });
  EXPECT_OK(catalog->FindOrCreate("new").status());
  EXPECT_OK(catalog->Reindex("new", {}).status());
  EXPECT_OK(catalog->Delete("new"));
  EXPECT_OK(catalog->Maintain());
  EXPECT_TRUE(absl::IsDeadlineExceeded(catalog->Delete("", expired_)));
  EXPECT_TRUE(absl::IsUnavailable(PutTexts(*index_, {{"late", "a text"}})));
  ExpectAllFound();
  disk_.Release();
  EXPECT_OK(reindexing.get());
  ExpectAllFound();
}

TEST_F(Isolation, WritesGoOnThroughARebuildAndACompaction) {
  options_.collections.postings.memtable_size = 500;
  for (const bool rebuild : {true, false}) {
    Open();
    Put(40);
    ASSERT_OK(Writing(*index_, [](Collection& all) { return all.store().Compact({}); }));
    ASSERT_OK(DeleteTexts(*index_, {texts_.begin()->first}));  // So that there is work for a merge.
    texts_.erase(texts_.begin());
    auto running = StartAndHold([&] {
      return Writing(*index_, [&](Collection& all) {
        return rebuild ? all.store().Rebuild({}) : all.store().Compact({});
      });
    });
    Put(2);
    ExpectAllFound();
    disk_.Release();
    EXPECT_OK(running.get());
    ExpectAllFound();
    EXPECT_OK(CheckSound(*index_));
  }
}

TEST_F(Isolation, AWriterGivesUpItsWaitAtItsDeadline) {
  EXPECT_OK(Writing(*index_, [&](Collection& all) {
    const auto meanwhile = [&](const CollectionView& /*view*/) {
      EXPECT_TRUE(absl::IsDeadlineExceeded(all.Commit({}, expired_)));
      EXPECT_TRUE(absl::IsDeadlineExceeded(all.Delete({}, expired_).status()));
      return absl::OkStatus();
    };
    return all.ScreenAndCommit({}, meanwhile, {});
  }));
}

TEST_F(Isolation, ADamagedSegmentShowsInHealthStopsNoWriteAndIsRepaired) {
  options_.collections.postings.bulk = true;
  Open();
  std::string segment;
  for (int i = 0; i < 3; ++i) {
    Put(20);
    ASSERT_OK(Writing(*index_, [](Collection& all) { return all.store().Flush(0, {}); }));
    for (const auto& file : std::filesystem::directory_iterator(options_.database.path)) {
      if (i == 0 && file.path().extension() == ".sst") {
        segment = "index/" + file.path().filename().string();
      }
    }
  }
  index_.reset();
  std::string bytes = folder_.Read(segment);
  bytes[2000] ^= 1;
  folder_.Write(segment, bytes);
  options_.collections = {.postings = {.merge_on_open = true}};
  Open();

  EXPECT_TRUE(absl::IsDataLoss(
      Writing(*index_, [](Collection& all) { return all.store().WaitForCompaction(); })));
  EXPECT_TRUE(absl::IsDataLoss(index_->Health()));
  EXPECT_OK(index_->WriteFailure());
  Put(1);
  EXPECT_OK(CheckSound(*index_, /*repair=*/true));
  EXPECT_OK(index_->Health());
  ExpectAllFound();
}

}  // namespace
}  // namespace reprise::collection
