#include <gtest/gtest.h>

#include <atomic>
#include <set>
#include <thread>

#include "absl/strings/str_split.h"
#include "tests/collection/test_index.h"
#include "tests/stores/test_store.h"
#include "tests/support/prose.h"
#include "tests/support/status.h"

namespace reprise::collection {
namespace {

std::set<std::string> PlainShingles(const std::string& text) {
  const std::vector<std::string> words = absl::StrSplit(text, ' ', absl::SkipEmpty());
  std::set<std::string> shingles;
  for (size_t start = 0; start < words.size() && (start == 0 || start + 5 <= words.size());
       ++start) {
    std::string shingle;
    for (size_t i = start; i < std::min(start + 5, words.size()); ++i) shingle += words[i] + " ";
    shingles.insert(shingle);
  }
  return shingles;
}

Scores PlainScores(const Texts& texts, const std::string& query, double threshold) {
  const std::set<std::string> asked = PlainShingles(query);
  Scores scores;
  for (const auto& [id, text] : texts) {
    const std::set<std::string> stored = PlainShingles(text);
    const size_t shared =
        std::ranges::count_if(asked, [&](const std::string& s) { return stored.contains(s); });
    const double jaccard =
        static_cast<double>(shared) / static_cast<double>(asked.size() + stored.size() - shared);
    if (shared > 0 && jaccard >= threshold) scores[id] = jaccard;
  }
  return scores;
}

using Model = EachStore;

INSTANTIATE_TEST_SUITE_P(RocksDb, Model, testing::Values(StoreKind::kRocksDb));
INSTANTIATE_TEST_SUITE_P(Postgres, Model, testing::Values(StoreKind::kPostgres));

TEST_P(Model, AgreesWithAModelThroughARandomRun) {
  for (const uint64_t seed : {1, 2}) {
    test_support::Prose prose(seed);
    IndexOptions options = NewIndex({.postings = {.memtable_size = 400}});
    std::unique_ptr<Index> index = test_support::Must(Index::Open(options));
    CreateSeeded(*index);
    const std::vector<std::string> originals = {"", prose.Text(2), prose.Text(6), prose.Text(40),
                                                prose.Text(60)};
    const auto some_text = [&] {
      const std::string& original = originals[prose.Below(5)];
      return original.empty() ? original : prose.Edit(original, prose.Below(3));
    };
    const auto some_id = [&] { return absl::StrCat("d", prose.Below(25)); };
    Texts model;
    for (int step = 0; step < 400; ++step) {
      SCOPED_TRACE(absl::StrCat("seed ", seed, ", step ", step));
      const int choice = prose.Below(100);
      if (choice < 40) {
        const Texts batch = {{some_id(), some_text()}, {some_id(), some_text()}};
        ASSERT_OK(PutTexts(*index, batch));
        for (const auto& [id, text] : batch) model[id] = text;
      } else if (choice < 55) {
        const std::string id = some_id();
        ASSERT_OK(DeleteTexts(*index, {id}));
        model.erase(id);
      } else if (choice < 59) {
        ASSERT_OK(Writing(*index, [&](Collection& all) {
          return choice < 57 ? all.store().Flush(0, {})
                             : (choice == 57 ? all.store().Compact({}) : all.store().Rebuild({}));
        }));
      } else if (choice < 62) {
        index.reset();
        options.collections.postings.bulk = prose.Below(2) == 0;
        index = test_support::Must(Index::Open(options));
        ASSERT_EQ(test_support::Must(ReadTexts(*index)), model);
        ASSERT_EQ(StatsOf(*index).documents(), model.size());
      } else {
        const std::string query = some_text();
        const double threshold = std::array{0.6, 0.8, 1.0}[prose.Below(3)];
        ASSERT_EQ(test_support::Must(ScoresOf(*index, query, threshold)),
                  PlainScores(model, query, threshold));
      }
    }
    EXPECT_OK(CheckSound(*index));
  }
}

TEST_P(Model, ADocumentBeingReplacedIsNeverMissingNorTwofold) {
  test_support::Prose prose(3);
  const std::unique_ptr<Index> index =
      test_support::Must(Index::Open(NewIndex({.postings = {.memtable_size = 200}})));
  const std::string text = prose.Text(50);
  ASSERT_OK(PutTexts(*index, {{"a", text}}));
  std::atomic<bool> done = false;
  const std::jthread writer([&] {
    for (int i = 0; i < 200; ++i) {
      EXPECT_OK(PutTexts(*index, {{"a", text + std::string(1 + i, ' ')}}));
    }
    done = true;
  });
  do {
    ASSERT_EQ(test_support::Must(ScoresOf(*index, text, 0.9)), (Scores{{"a", 1}}));
  } while (!done);
}

TEST_P(Model, CompactingDropsThePostingsOfDeletedDocuments) {
  test_support::Prose prose(4);
  const std::unique_ptr<Index> index = test_support::Must(Index::Open(NewIndex()));
  ASSERT_OK(PutTexts(*index, {{"kept", prose.Text(50)}}));
  const uint64_t of_one = StatsOf(*index).postings();
  ASSERT_OK(PutTexts(*index, {{"gone", prose.Text(50)}}));
  ASSERT_OK(DeleteTexts(*index, {"gone"}));
  EXPECT_GT(StatsOf(*index).postings(), of_one);
  ASSERT_OK(Writing(*index, [](Collection& all) { return all.store().Compact({}); }));
  EXPECT_EQ(StatsOf(*index).postings(), of_one);
}

TEST_P(Model, DocumentsExpireUnlessPutAgain) {
  int64_t now = 1000;
  const std::unique_ptr<Index> index =
      test_support::Must(Index::Open(NewIndex({.clock = [&now] { return now; }})));
  v1::CollectionSettings settings;
  settings.set_expire_after_seconds(60);
  CreateSeeded(*index, settings);
  ASSERT_OK(PutTexts(*index, {{"old", "one text"}, {"renewed", "one text"}}));
  now += 50;
  ASSERT_OK(PutTexts(*index, {{"renewed", "one text"}}));
  EXPECT_EQ(StatsOf(*index).documents(), 2U);
  now += 20;
  EXPECT_EQ(test_support::Must(ScoresOf(*index, "one text", 1)), (Scores{{"renewed", 1}}));
  EXPECT_EQ(StatsOf(*index).documents(), 1U);
  ASSERT_OK(test_support::Must(index->ForWriting())->Maintain());
  now = 1000;  // What was deleted does not come back with the clock.
  EXPECT_EQ(test_support::Must(ReadTexts(*index)), (Texts{{"renewed", "one text"}}));
  EXPECT_OK(CheckSound(*index));
}

TEST_P(Model, ExpiryThatIsTurnedOnLaterCountsFromEachLastPut) {
  for (const uint64_t seed : {1, 2, 3}) {
    test_support::Prose prose(seed);
    int64_t now = 1000;
    const IndexOptions options = NewIndex({.clock = [&now] { return now; }});
    std::unique_ptr<Index> index = test_support::Must(Index::Open(options));
    Texts texts;
    std::map<std::string, int64_t> last_put;
    for (; now < 1060; ++now) {
      const std::string id = absl::StrCat("d", prose.Below(20));
      if (!texts.contains(id) || prose.Below(4) == 0) texts[id] = prose.Text(10);
      ASSERT_OK(PutTexts(*index, {{id, texts[id]}}));
      last_put[id] = now;
    }
    index.reset();
    index = test_support::Must(Index::Open(options));
    v1::CollectionSettings settings;
    settings.set_expire_after_seconds(40);
    ASSERT_OK(test_support::Must(index->ForWriting())->Reindex("", settings).status());
    for (; !texts.empty(); now += 3) {
      std::erase_if(texts, [&](const auto& entry) { return last_put[entry.first] < now - 40; });
      ASSERT_EQ(test_support::Must(ReadTexts(*index)), texts);
      ASSERT_EQ(StatsOf(*index).documents(), texts.size());
      const std::shared_ptr<Catalog> catalog = test_support::Must(index->ForWriting());
      ASSERT_OK(catalog->Maintain());
      ASSERT_EQ(catalog->store().CountDocuments(), texts.size());
      ASSERT_OK(CheckSound(*index));
    }
  }
}

TEST_P(Model, IdsOfAnyBytesAndLengthAreKeptApartAndListedInOrder) {
  const std::unique_ptr<Index> index = test_support::Must(Index::Open(NewIndex()));
  Texts texts = {{std::string("a\0b", 3), "one"},
                 {"a", "two"},
                 {std::string("a\0", 2), "three"},
                 {"é", "four"},
                 {"Z", "five"}};
  test_support::Prose prose(7);
  const std::string long_start = prose.Text(700).substr(0, 4000);
  for (int i = 0; i < 300; ++i) texts[long_start + prose.Word()] = prose.Text(3);
  ASSERT_OK(PutTexts(*index, texts));
  ASSERT_OK(DeleteTexts(*index, {texts.lower_bound(long_start)->first}));
  texts.erase(texts.lower_bound(long_start));

  std::vector<std::pair<const std::string, std::string>> listed;
  ASSERT_OK(Reading(*index, [&](const CollectionView& view) {
    return view.documents->ScanIds(
        "", UINT64_MAX, [&](std::string_view id, const store::IdEntry& /*entry*/) {
          store::StoredDocument record;
          EXPECT_TRUE(test_support::Must(view.ReadById(id, store::Parts::kHeaderAndText, record)));
          listed.emplace_back(id, record.text);
          return true;
        });
  }));
  EXPECT_TRUE(std::ranges::equal(listed, texts));
}

TEST_P(Model, AViewStaysAsItWasThroughWritesAndMerges) {
  test_support::Prose prose(8);
  const std::unique_ptr<Index> index = test_support::Must(Index::Open(NewIndex()));
  const std::string text = prose.Text(50);
  ASSERT_OK(PutTexts(*index, {{"old", text}}));
  ASSERT_OK(index->ForReading()->Purge({}));
  ASSERT_OK(Reading(*index, [&](const CollectionView& view) -> absl::Status {
    RETURN_IF_ERROR(DeleteTexts(*index, {"old"}));
    RETURN_IF_ERROR(PutTexts(*index, {{"new", text}}));
    RETURN_IF_ERROR(Writing(*index, [](Collection& all) { return all.store().Compact({}); }));
    // In a folder, a purge waits for the views that began before it.
    if (GetParam() == StoreKind::kPostgres) RETURN_IF_ERROR(index->ForReading()->Purge({}));
    ASSIGN_OR_RETURN(const auto found, search::FindSimilar(view, text, {}, {}));
    EXPECT_EQ(found.matches_size(), 1);
    EXPECT_EQ(found.matches().at(0).id(), "old");
    return absl::OkStatus();
  }));
}

TEST_P(Model, PutsThatShareACommitEachGetTheirOwnOutcome) {
  const std::unique_ptr<Index> index = test_support::Must(Index::Open(NewIndex()));
  CreateSeeded(*index);
  const std::shared_ptr<Collection> collection = test_support::Must(index->ForReading()->Find(""));
  constexpr int kIds = 30;
  std::array<std::atomic<int>, kIds> added{};
  {
    std::array<std::jthread, 8> writers;
    for (std::jthread& writer : writers) {
      writer = std::jthread([&] {
        for (int i = 0; i < kIds; ++i) {
          v1::Document document;
          document.set_id(absl::StrCat(i));
          document.set_text("the same text");
          auto prepared =
              test_support::Must(collection->Prepare(std::array{&std::as_const(document)}, {}));
          EXPECT_OK(collection->Commit(prepared));
          added[i] += prepared[0].outcome == PreparedDocument::Outcome::kAdded;
        }
      });
    }
  }
  for (const std::atomic<int>& count : added) EXPECT_EQ(count, 1);
  EXPECT_OK(CheckSound(*index));
}

}  // namespace
}  // namespace reprise::collection
