#include "index/store/postgres/slices.h"

#include <map>
#include <random>

#include "index/store/postgres/postgres_store.h"
#include "tests/stores/test_store.h"
#include "tests/support/status.h"

namespace reprise::collection {
namespace {

TEST(Slices, EachTakesAListEightTimesAsFar) {
  for (const auto& [postings, last] : std::map<uint64_t, uint32_t>{
           {0, 0}, {512, 0}, {513, 1}, {4096, 1}, {4097, 2}, {32768, 2}, {32769, 3}}) {
    EXPECT_EQ(store::postgres::LastSlice(postings), last) << postings;
  }
}

// A text here is a list of bucket keys.
store::Indexing KeysAsWritten() {
  const auto keys_of = [](std::string_view text, std::vector<store::PostingKey>& keys) {
    keys.clear();
    for (const char key : text)
      keys.emplace_back(key == 'z' ? uint64_t{1} << 43 : static_cast<uint64_t>(key), keys.size());
  };
  return {[](const stored::Collection&) { return "as written"; },
          [keys_of](const stored::Collection&) { return keys_of; }};
}

TEST(Slices, LongListsAgreeWithAMapThroughFlushesAndMerges) {
  const TempDatabase database;
  const auto store = test_support::Must(
      store::postgres::OpenStore({.url = database.url(), .create = true}, KeysAsWritten()));
  const auto collection =
      test_support::Must(store->OpenCollection(*test_support::Must(store->AddCollection({})), {}));
  std::map<uint64_t, std::vector<store::DocNumber>> plain = {{5, {}}};
  const auto expect_agreement = [&] {
    const store::Snapshot snapshot = test_support::Must(collection->Read());
    for (const size_t most :
         {size_t{0}, size_t{7}, size_t{512}, size_t{513}, size_t{4097}, size_t{5000}, SIZE_MAX}) {
      for (auto [key, expected] : plain) {
        const store::PostingList list =
            test_support::Must(snapshot.postings->Lookup({&key, 1}, most))[0];
        ASSERT_EQ(list.length, expected.size());
        expected.resize(std::min(most, expected.size()));
        ASSERT_TRUE(std::ranges::equal(list.postings, expected, {}, &store::Posting::document))
            << key << ", at most " << most;
      }
    }
  };

  std::mt19937_64 random(1);
  store::TextCompressor compressor;
  store::DocNumber next = 0;
  for (const int count : {512, 4200, 513, 90}) {
    // The lists of a, b and c share a page.
    std::vector<v1::Document> documents(count);
    std::vector<std::string> records(count);
    std::vector<std::vector<store::PostingKey>> keys(count);
    const auto transaction = test_support::Must(collection->Write({}));
    for (int i = 0; i < count; ++i, ++next) {
      documents[i].set_id(absl::StrCat(next));
      documents[i].set_text(
          absl::StrCat("a", random() % 4 == 0 ? "b" : "", random() % 100 == 0 ? "c" : "", "z"));
      ASSERT_OK(store::EncodeRecord(documents[i], 0, compressor, records[i]));
      KeysAsWritten().start({})(documents[i].text(), keys[i]);
      for (const store::PostingKey key : keys[i]) plain[key.key()].push_back(next);
      transaction->Add(documents[i].id(), records[i], documents[i].text().size(), {}, keys[i]);
    }
    ASSERT_OK(transaction->Commit());
    ASSERT_OK(collection->Flush(/*least=*/1000, {}));
    expect_agreement();
  }
  ASSERT_OK(collection->Compact({}));
  EXPECT_EQ(test_support::Must(collection->Read()).postings->Describe().segments.size(), 1U);
  expect_agreement();

  ASSERT_OK(store->Purge({}));
  EXPECT_EQ(database.Sql("SELECT max(slice) FROM reprise.pages"), "2");
  database.Sql("DELETE FROM reprise.pages WHERE slice = 2");
  const store::Snapshot snapshot = test_support::Must(collection->Read());
  const uint64_t key = 'a';
  EXPECT_OK(snapshot.postings->Lookup({&key, 1}, 4096).status());
  EXPECT_TRUE(absl::IsDataLoss(snapshot.postings->Lookup({&key, 1}, 4097).status()));
}

}  // namespace
}  // namespace reprise::collection
