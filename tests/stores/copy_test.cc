#include "index/collection/copy.h"

#include "tests/stores/test_store.h"
#include "tests/support/status.h"

namespace reprise::collection {
namespace {

// The parameter is the store that is copied to, from the other.
class Copy : public EachStore {
 protected:
  void SetUp() override {
    const CollectionOptions options{.clock = [this] { return now_; }};
    to_ = test_support::Must(Index::Open(NewIndex(options)));
    const std::string other = GetParam() == StoreKind::kRocksDb ? TempDatabase().url() : "";
    from_ = test_support::Must(
        Index::Open({.database = {.path = other}, .collections = options, .create = true}));
  }

  absl::StatusOr<CopyCounts> RunCopy() {
    return CopyCollection(*from_->ForReading(), *to_->ForReading(), "", {});
  }

  int64_t now_ = 1000;
  std::unique_ptr<Index> from_;
  std::unique_ptr<Index> to_;
};

INSTANTIATE_TEST_SUITE_P(ToRocksDb, Copy, testing::Values(StoreKind::kRocksDb));
INSTANTIATE_TEST_SUITE_P(ToPostgres, Copy, testing::Values(StoreKind::kPostgres));

TEST_P(Copy, GoesOnWithWhatIsLackingAndDeletesNothing) {
  ASSERT_OK(PutTexts(*from_, {{"a", "one"}, {"b", "two"}, {"c", "three"}}));
  EXPECT_EQ(test_support::Must(RunCopy()).copied, 3U);
  ASSERT_OK(PutTexts(*from_, {{"b", "changed"}, {"d", "four"}}));
  ASSERT_OK(DeleteTexts(*from_, {"c"}));
  const CopyCounts counts = test_support::Must(RunCopy());
  EXPECT_EQ(std::tuple(counts.copied, counts.already_there, counts.only_in_target),
            std::tuple(2U, 1U, 1U));
  EXPECT_EQ(test_support::Must(ReadTexts(*to_)),
            (Texts{{"a", "one"}, {"b", "changed"}, {"c", "three"}, {"d", "four"}}));
  EXPECT_EQ(StatsOf(*to_).settings().SerializeAsString(),
            StatsOf(*from_).settings().SerializeAsString());
  EXPECT_OK(CheckSound(*to_));
}

TEST_P(Copy, RefusesACollectionWithAnotherSeed) {
  ASSERT_OK(PutTexts(*from_, {{"a", "one"}}));
  ASSERT_OK(PutTexts(*to_, {{"a", "its own"}}));
  EXPECT_TRUE(absl::IsFailedPrecondition(RunCopy().status()));
  EXPECT_EQ(test_support::Must(ReadTexts(*to_)), (Texts{{"a", "its own"}}));
}

TEST_P(Copy, DocumentsExpireWhenTheyWouldHave) {
  ASSERT_OK(PutTexts(*from_, {{"old", "one"}, {"renewed", "two"}, {"renewed later", "three"}}));
  now_ = 1030;
  ASSERT_OK(PutTexts(*from_, {{"renewed", "two"}}));
  ASSERT_OK(RunCopy().status());
  now_ = 1050;
  ASSERT_OK(PutTexts(*from_, {{"renewed later", "three"}}));
  now_ = 1070;
  EXPECT_EQ(test_support::Must(RunCopy()).copied, 0U);

  v1::CollectionSettings settings;
  settings.set_expire_after_seconds(60);
  ASSERT_OK(to_->ForReading()->Reindex("", settings).status());
  EXPECT_EQ(test_support::Must(ReadTexts(*to_)),
            (Texts{{"renewed", "two"}, {"renewed later", "three"}}));
  now_ = 1100;
  EXPECT_EQ(test_support::Must(ReadTexts(*to_)), (Texts{{"renewed later", "three"}}));
  now_ = 1111;
  EXPECT_EQ(StatsOf(*to_).documents(), 0U);
}

}  // namespace
}  // namespace reprise::collection
