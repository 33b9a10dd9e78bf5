#include <cmath>

#include "tests/collection/test_index.h"
#include "tests/support/prose.h"
#include "tests/support/status.h"

namespace reprise::collection {
namespace {

TEST(Similar, ThresholdsAreInclusiveAndChecked) {
  const std::unique_ptr<Index> index = test_support::Must(Index::Open({}));
  ASSERT_OK(PutTexts(*index, {{"long", "a b c d e f g h i"}, {"same", "A b c d e f g h"}}));
  EXPECT_EQ(test_support::Must(ScoresOf(*index, "a b c d e f g h", 0.8)),
            (Scores{{"long", 0.8}, {"same", 1}}));
  EXPECT_EQ(test_support::Must(ScoresOf(*index, "a b c d e f g h", 0.801)), (Scores{{"same", 1}}));
  EXPECT_EQ(test_support::Must(ScoresOf(*index, "a b c d e f g h", 1)), (Scores{{"same", 1}}));
  for (const double refused : {0.0, 0.49, 1.01, std::nan("")}) {
    EXPECT_TRUE(absl::IsInvalidArgument(ScoresOf(*index, "a", refused).status())) << refused;
  }
}

TEST(Similar, HotBucketsOfCopiesAreFoundWhole) {
  test_support::Prose prose(5);
  const std::unique_ptr<Index> index = test_support::Must(Index::Open({}));
  CreateSeeded(*index);
  const std::string page = prose.Text(150);
  Texts texts;
  for (int i = 0; i < 700; ++i) {
    texts[absl::StrCat("copy", i)] = page;
    texts[absl::StrCat("near", i)] = prose.Edit(page, 1);
  }
  ASSERT_OK(PutTexts(*index, texts));
  const auto all = test_support::Must(SearchSimilar(*index, page, {.limit = 0}));
  EXPECT_EQ(all.matches_size(), 1400);
  EXPECT_FALSE(all.truncated());
  const auto few = test_support::Must(SearchSimilar(*index, page, {.limit = 3}));
  EXPECT_EQ(few.matches(2).jaccard(), 1);
  EXPECT_FALSE(few.truncated());
  const auto near = test_support::Must(SearchSimilar(*index, texts["near699"], {.limit = 3}));
  EXPECT_EQ(near.matches(0).id(), "near699");
  EXPECT_EQ(near.matches_size(), 3);
}

TEST(Similar, ATemplateBoundsTheWorkButHidesNoNearDuplicate) {
  test_support::Prose prose(6);
  const std::unique_ptr<Index> index = test_support::Must(Index::Open({}));
  CreateSeeded(*index);
  const std::string boilerplate = prose.Text(170) + " ";
  std::vector<std::string> bodies;
  Texts texts;
  for (int i = 0; i < 1500; ++i) {
    texts[absl::StrCat(i)] = boilerplate + bodies.emplace_back(prose.Text(30));
  }
  ASSERT_OK(PutTexts(*index, texts));
  for (int i = 0; i < 1500; i += 50) {
    const std::string query = boilerplate + prose.Edit(bodies[i], 2);
    const auto bounded = test_support::Must(SearchSimilar(*index, query, {.limit = 0}));
    ASSERT_EQ(bounded.matches_size(), 1);
    EXPECT_EQ(bounded.matches(0).id(), absl::StrCat(i));
    EXPECT_TRUE(bounded.truncated());
  }
  const auto exhaustive =
      test_support::Must(SearchSimilar(*index, texts["7"], {.limit = 0, .exhaustive = true}));
  EXPECT_EQ(exhaustive.matches_size(), 1);
  EXPECT_FALSE(exhaustive.truncated());
}

TEST(Similar, StopsWhenCancelled) {
  const std::unique_ptr<Index> index = test_support::Must(Index::Open({}));
  ASSERT_OK(PutTexts(*index, {{"a", "some text"}}));
  const base::Cancellation cancelled([] { return absl::CancelledError(); });
  EXPECT_TRUE(absl::IsCancelled(Reading(*index, [&](const CollectionView& view) {
    return search::FindSimilar(view, "some text", {}, cancelled).status();
  })));
}

}  // namespace
}  // namespace reprise::collection
