#include <gtest/gtest.h>
#include <unicode/uversion.h>

#include "absl/strings/match.h"
#include "index/collection/settings.h"
#include "index/engine/folder_index.h"
#include "index/store/rocksdb/keys.h"
#include "index/store/rocksdb/rocks.h"
#include "tests/collection/test_index.h"
#include "tests/support/prose.h"
#include "tests/support/status.h"
#include "tests/support/temp_dir.h"

namespace reprise::collection {
namespace {

class StoredIndex : public testing::Test {
 protected:
  StoredIndex() {
    const std::unique_ptr<Index> index =
        test_support::Must(Index::Open({.database = {.path = path_}, .create = true}));
    EXPECT_OK(PutTexts(*index, {{"a", text_}}));
    EXPECT_OK(Writing(*index, [](Collection& all) { return all.store().Flush(0, {}); }));
  }

  absl::StatusOr<std::unique_ptr<Index>> OpenToRead() {
    return Index::Open({.database = {.path = path_, .read_only = true}});
  }

  // Leaves postings that no longer fit the text's hashes, as another release's would not.
  void MakePostingsStale(const std::string& method) {
    const std::unique_ptr<store::rocks::Database> database =
        test_support::Must(store::rocks::Database::Open({.path = path_}));
    stored::Collection collection;
    stored::Manifest manifest;
    ASSERT_OK(database->ReadMessage(store::rocks::keys::Collection("default"), collection));
    ASSERT_OK(database->ReadMessage(store::rocks::keys::Manifest(0), manifest));
    collection.mutable_collection()->mutable_settings()->set_seed(1);
    manifest.set_method(method);
    rocksdb::WriteBatch batch;
    batch.Put(store::rocks::keys::Collection("default"), collection.SerializeAsString());
    batch.Put(store::rocks::keys::Manifest(0), manifest.SerializeAsString());
    ASSERT_OK(database->Write(batch));
  }

  test_support::TempDir folder_;
  const std::string path_ = folder_.Path("index");
  const std::string text_ = test_support::Prose(1).Text(40);
};

TEST_F(StoredIndex, PostingsOfOtherFoldingOrAnotherIcuAreRebuilt) {
  EXPECT_TRUE(absl::StrContains(FingerprintMethod({}), "icu-" U_ICU_VERSION_SHORT));
  MakePostingsStale("hashing 1, folding 1/icu-60.2");
  const std::unique_ptr<Index> index = test_support::Must(OpenToRead());
  EXPECT_EQ(test_support::Must(ScoresOf(*index, text_, 0.8)), (Scores{{"a", 1}}));
  EXPECT_OK(CheckSound(*index));
}

TEST_F(StoredIndex, VerifyFindsWrongPostingsAndRepairsThem) {
  MakePostingsStale(FingerprintMethod({}));
  const std::unique_ptr<Index> index =
      test_support::Must(Index::Open({.database = {.path = path_}}));
  EXPECT_EQ(CheckSound(*index),
            absl::DataLossError("document \"a\" has missing or wrong postings"));
  EXPECT_OK(CheckSound(*index, /*repair=*/true));
  EXPECT_EQ(test_support::Must(ScoresOf(*index, text_, 0.8)), (Scores{{"a", 1}}));
}

TEST_F(StoredIndex, AGapOfDocumentsWithoutWordsIsLeftAlone) {
  {
    const std::unique_ptr<Index> index =
        test_support::Must(Index::Open({.database = {.path = path_}}));
    ASSERT_OK(PutTexts(*index, {{"dots", "..."}}));
    ASSERT_OK(Writing(*index, [](Collection& all) { return all.store().Flush(0, {}); }));
  }
  const std::unique_ptr<Index> index = test_support::Must(OpenToRead());
  EXPECT_FALSE(engine::RocksOf(*index->ForReading()).discarded_postings());
}

TEST_F(StoredIndex, AnUnknownVersionIsRefused) {
  folder_.Write("index/FORMAT", "reprise index format 99\n");
  const absl::Status refused = OpenToRead().status();
  EXPECT_TRUE(absl::IsFailedPrecondition(refused));
  EXPECT_TRUE(absl::StrContains(refused.message(), "format version 99")) << refused;
}

TEST_F(StoredIndex, ReadersShareItAndAWriterHasItAlone) {
  const std::unique_ptr<Index> reader = test_support::Must(OpenToRead());
  EXPECT_OK(OpenToRead().status());
  EXPECT_TRUE(
      absl::StrContains(Index::Open({.database = {.path = path_}}).status().message(), "--server"));
}

// The values come from a separate program, written from the definitions.
TEST(Fingerprinter, KeepsItsStoredValues) {
  v1::CollectionSettings settings;
  settings.set_seed(42);
  Fingerprints scratch;
  std::vector<store::PostingKey> keys;
  Fingerprinter(test_support::Must(PlanCollection("any", settings)))
      .PostingKeysOf("The quick brown fox jumps over the lazy dog.", scratch, keys);
  ASSERT_GT(keys.size(), 48U);
  EXPECT_EQ(keys[0].key(), 4157194596825U);
  EXPECT_EQ(keys[1].key(), 13502966602570U);
  EXPECT_EQ(keys[47].key(), 1718763055122U);
}

}  // namespace
}  // namespace reprise::collection
