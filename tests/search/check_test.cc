#include "index/search/check.h"

#include <set>

#include "tests/search/check_fixture.h"

namespace reprise::search {
namespace {

using SourceIds = std::set<std::string>;

class CheckTest : public PassageIndexTest {
 protected:
  absl::StatusOr<v1::CheckPlagiarismResponse> TryCheck(
      const std::string& text, const base::Cancellation& cancellation = {}) {
    v1::Document query;
    query.set_id("query");
    query.set_text(text);
    return CheckPlagiarism(test_support::Must(collection_->View()), query, exclusions_, options_,
                           cancellation);
  }
  v1::CheckPlagiarismResponse Check(const std::string& text) {
    return test_support::Must(TryCheck(text));
  }

  SourceIds SourcesOf(const std::string& text) {
    const v1::CheckPlagiarismResponse result = Check(text);
    SourceIds ids;
    for (const v1::Source& source : result.sources()) ids.insert(source.id());
    return ids;
  }

  v1::Exclusions exclusions_;
  CheckOptions options_;
};

TEST_F(CheckTest, FindsEveryCopyOfFifteenWordsInMemoryAndOnDisk) {
  std::string query;
  SourceIds ids;
  for (int i = 0; i < 200; ++i) {
    const std::string copied = prose_.Text(15);
    ids.insert(std::to_string(i));
    Put(std::to_string(i), prose_.Text(1 + i) + " " + copied + " " + prose_.Text(30));
    query += copied + " " + prose_.Text(20) + " ";
    if (i != 100) continue;
    ASSERT_OK(collection_->store().Flush(0, {}));
  }
  options_.limit = 0;
  EXPECT_EQ(SourcesOf(query), ids);
  EXPECT_FALSE(Check(query).truncated());
}

TEST_F(CheckTest, FiveContentWordsInARowAlwaysLeadToTheirSource) {
  for (int i = 0; i < 100; ++i) {
    std::string copied;
    for (int word = 0; word < 5; ++word) copied += " of the " + prose_.Word();
    Put("source", prose_.Text(40) + copied + " " + prose_.Text(40));
    ASSERT_EQ(SourcesOf(prose_.Text(300) + copied + " " + prose_.Text(300)), SourceIds{"source"});
  }
}

TEST_F(CheckTest, NeverMatchesItsOwnIdOrWhatIsGone) {
  const std::string text = prose_.Text(50);
  for (const char* id : {"query", "replaced", "kept"}) Put(id, text);
  Put("replaced", prose_.Text(50));
  EXPECT_EQ(SourcesOf(text), SourceIds{"kept"});
}

TEST_F(CheckTest, FindsShortQueries) {
  Put("whole", "Yes, it is.");
  Put("long", prose_.Text(200) + " To be, or not to be, that is the question: " + prose_.Text(200));
  Put("empty", "");
  EXPECT_EQ(SourcesOf("yes it is"), SourceIds{"whole"});
  EXPECT_EQ(SourcesOf("to be or not to be"), SourceIds{"long"});
  EXPECT_EQ(SourcesOf("the question"), SourceIds{});
  EXPECT_EQ(SourcesOf(""), SourceIds{});
}

TEST_F(CheckTest, AHotBucketIsBoundedAndHidesNoOtherSource) {
  const std::string boilerplate = prose_.Text(200);
  const std::string rare = prose_.Text(20);
  for (int i = 0; i < 400; ++i) Put(std::to_string(i), boilerplate + " " + prose_.Text(30));
  Put("rare", rare);
  const std::string query = boilerplate + " " + rare;
  int steps = 0;
  const auto result = test_support::Must(TryCheck(query, base::Cancellation([&steps] {
                                                    ++steps;
                                                    return absl::OkStatus();
                                                  })));
  EXPECT_EQ(result.similarity(), 1);
  EXPECT_TRUE(result.truncated());
  EXPECT_EQ(result.sources_size(), 21);
  EXPECT_TRUE(SourcesOf(query).contains("rare"));

  // A bucket ten times as hot takes no more steps.
  for (int i = 400; i < 4000; ++i) Put(std::to_string(i), boilerplate + " " + prose_.Text(30));
  ASSERT_OK(TryCheck(query, base::Cancellation([&steps] {
                       return --steps < 0 ? absl::CancelledError() : absl::OkStatus();
                     }))
                .status());

  options_ = {.limit = 150};
  EXPECT_EQ(Check(query).sources_size(), 150);
  options_ = {.limit = 0, .exhaustive = true};
  const auto all = Check(query);
  EXPECT_EQ(all.sources_size(), 4001);
  EXPECT_FALSE(all.truncated());
}

TEST_F(CheckTest, ManyExcludedDraftsHideNoSource) {
  const std::string text = prose_.Text(100);
  for (int i = 0; i < 300; ++i) Put(std::to_string(i), text + " " + prose_.Word(), "kim");
  Put("other", text + " " + prose_.Word(), "lee");
  v1::Exclusions::MetadataValue& value = *exclusions_.add_source_metadata();
  value.set_key("author");
  value.set_value("kim");
  EXPECT_EQ(SourcesOf(text), SourceIds{"other"});
}

TEST_F(CheckTest, CountsHoldersOfCommonTextPastTheLimit) {
  const std::string common = prose_.Text(40);
  for (int i = 0; i < 150; ++i) Put(std::to_string(i), common + " " + prose_.Text(20));
  exclusions_.set_common_to_more_than(150);
  EXPECT_EQ(Check(common + " " + prose_.Text(60)).counted_words(), 100U);
  exclusions_.set_common_to_more_than(149);
  EXPECT_EQ(Check(common + " " + prose_.Text(60)).counted_words(), 60U);
}

TEST_F(CheckTest, WorksOnCharacters) {
  v1::CollectionSettings settings;
  settings.set_unit(v1::UNIT_CHAR);
  Create(settings);
  const auto bases = [this](int count) {
    std::string sequence;
    while (count-- > 0) sequence += "ACGT"[prose_.Below(4)];
    return sequence;
  };
  const std::string gene = bases(80);
  for (int i = 0; i < 50; ++i) Put(std::to_string(i), bases(2000) + (i == 30 ? gene : ""));
  EXPECT_EQ(SourcesOf(bases(1000) + gene + bases(1000)), SourceIds{"30"});
}

TEST_F(CheckTest, StopsWhenCancelledAndNeedsPassages) {
  Put("a", prose_.Text(50));
  const base::Cancellation cancelled([] { return absl::CancelledError(); });
  EXPECT_TRUE(absl::IsCancelled(TryCheck(prose_.Text(50), cancelled).status()));
  v1::CollectionSettings settings;
  settings.set_passages(false);
  Create(settings);
  EXPECT_TRUE(absl::IsFailedPrecondition(TryCheck("text").status()));
}

}  // namespace
}  // namespace reprise::search
