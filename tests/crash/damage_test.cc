#include <gtest/gtest.h>

#include <filesystem>

#include "tests/crash/faulty_disk.h"
#include "tests/crash/workload.h"
#include "tests/support/status.h"
#include "tests/support/temp_dir.h"

namespace reprise::collection {
namespace {

namespace fs = std::filesystem;

class Damage : public testing::Test {
 protected:
  // "closed" was shut down in good order. "killed" is a copy of it while it ran, with a live log.
  Damage() {
    const std::unique_ptr<Index> index = test_support::Must(Index::Open(OptionsAt("closed")));
    for (int step = 0; step < 12; ++step) EXPECT_OK(workload_.Step(*index));
    EXPECT_OK(Writing(*index, [](Collection& all) { return all.store().Compact({}); }));
    fs::copy(folder_.Path("closed"), folder_.Path("killed"));
  }

  IndexOptions OptionsAt(const std::string& name, bool accept_log_damage = false) {
    return {.database = {.path = folder_.Path(name),
                         .accept_log_damage = accept_log_damage,
                         .env = disk_.env()},
            .create = true};
  }

  // The name of `file` in a fresh copy of its folder, "damaged".
  std::string CopyForDamage(const fs::path& file) {
    fs::remove_all(folder_.Path("damaged"));
    fs::copy(file.parent_path(), folder_.Path("damaged"));
    return "damaged/" + file.filename().string();
  }

  void Flip(const fs::path& file, size_t at) {
    const std::string name = CopyForDamage(file);
    std::string bytes = folder_.Read(name);
    bytes[at] = static_cast<char>(~bytes[at]);
    folder_.Write(name, bytes);
  }

  absl::Status OpenAndCheck(bool repair = false) {
    ASSIGN_OR_RETURN(const std::unique_ptr<Index> index, Index::Open(OptionsAt("damaged")));
    if (repair) RETURN_IF_ERROR(CheckSound(*index, /*repair=*/true));
    RETURN_IF_ERROR(workload_.Check(*index));
    return CheckSound(*index);
  }

  // Expects DATA_LOSS or no change.
  bool FlipIsNoticed(const fs::path& file, size_t at) {
    Flip(file, at);
    const absl::Status status = OpenAndCheck();
    EXPECT_TRUE(status.ok() || absl::IsDataLoss(status)) << file << " at " << at << ": " << status;
    return !status.ok();
  }

  fs::path OnlyFileOfKilled(const std::string& extension) {
    for (const fs::path& file : fs::directory_iterator(folder_.Path("killed"))) {
      if (file.extension() == extension) return file;
    }
    throw std::runtime_error("no " + extension);
  }

  test_support::TempDir folder_;
  FaultyDisk disk_;  // Never armed: it spares the syncs.
  Workload workload_{5};
};

TEST_F(Damage, AFlippedByteGivesDataLossOrNoChange) {
  test_support::Prose random(1);
  int noticed = 0;
  for (const char* kind : {"closed", "killed"}) {
    for (const fs::path& file : fs::directory_iterator(folder_.Path(kind))) {
      for (int i = 0; i < (LongRuns() ? 150 : 6) && fs::file_size(file) > 0; ++i) {
        const int at = random.Below(static_cast<int>(fs::file_size(file)));
        noticed += FlipIsNoticed(file, at);
      }
    }
  }
  EXPECT_GT(noticed, 20);
}

// The end of a table has what RocksDB reads before it checks a checksum.
TEST_F(Damage, AFlippedByteAtTheEndOfATableGivesDataLossOrNoChange) {
  int noticed = 0;
  for (const fs::path& file : fs::directory_iterator(folder_.Path("closed"))) {
    if (file.extension() != ".sst") continue;
    const size_t size = fs::file_size(file);
    for (size_t at = size - std::min<size_t>(size, LongRuns() ? 1000 : 160); at < size; ++at) {
      noticed += FlipIsNoticed(file, at);
    }
  }
  EXPECT_GT(noticed, 100);
}

TEST_F(Damage, AMissingOrShortenedFileGivesDataLossOrNoChange) {
  for (const char* kind : {"closed", "killed"}) {
    for (const fs::path& file : fs::directory_iterator(folder_.Path(kind))) {
      if (file.filename() == "FORMAT") continue;  // Without it the folder is no index.
      for (const bool remove : {true, false}) {
        const std::string copy = folder_.Path(CopyForDamage(file));
        remove ? static_cast<void>(fs::remove(copy))
               : fs::resize_file(copy, fs::file_size(copy) / 2);
        const absl::Status status = OpenAndCheck();
        EXPECT_TRUE(status.ok() || absl::IsDataLoss(status))
            << file << (remove ? " removed: " : " cut: ") << status;
      }
    }
  }
}

TEST_F(Damage, PostingsAreRebuiltFromTheRecords) {
  const fs::path segment = OnlyFileOfKilled(".sst");
  Flip(segment, 20);
  EXPECT_TRUE(absl::IsDataLoss(OpenAndCheck()));
  EXPECT_OK(OpenAndCheck(/*repair=*/true));
  EXPECT_OK(OpenAndCheck());

  // Damage that opening meets is repaired unasked.
  Flip(segment, fs::file_size(segment) - 1);
  EXPECT_OK(OpenAndCheck());
  fs::remove(folder_.Path(CopyForDamage(segment)));
  EXPECT_OK(OpenAndCheck());
}

TEST_F(Damage, ADamagedLogIsGivenUpOnlyWhenAsked) {
  const fs::path log = OnlyFileOfKilled(".log");
  Flip(log, fs::file_size(log) / 2);
  EXPECT_TRUE(absl::IsDataLoss(OpenAndCheck(/*repair=*/true)));
  const std::unique_ptr<Index> index =
      test_support::Must(Index::Open(OptionsAt("damaged", /*accept_log_damage=*/true)));
  EXPECT_OK(CheckSound(*index));
  EXPECT_FALSE(test_support::Must(ReadTexts(*index)).empty());
}

}  // namespace
}  // namespace reprise::collection
