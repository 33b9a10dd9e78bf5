#include "index/search/phrase.h"

#include "index/search/listing.h"
#include "tests/search/check_fixture.h"

namespace reprise::search {
namespace {

using Places = std::vector<std::string>;

class PhraseTest : public PassageIndexTest {
 protected:
  Places Find(const std::string& phrase, uint32_t page_size = 0) {
    v1::FindPhraseRequest request;
    request.set_phrase(phrase);
    request.set_page_size(page_size);
    documents_read_ = 0;
    const base::Cancellation counting([this] {
      ++documents_read_;
      return absl::OkStatus();
    });
    Places places;
    do {
      const v1::FindPhraseResponse page = test_support::Must(
          FindPhrase(test_support::Must(collection_->View()), request, counting));
      for (const v1::Occurrence& one : page.occurrences()) {
        places.push_back(absl::StrCat(one.id(), " ", one.start(), "-", one.end()));
      }
      request.set_page_token(page.next_page_token());
    } while (!request.page_token().empty());
    return places;
  }

  int documents_read_ = 0;
};

TEST_F(PhraseTest, MatchesWholeFoldedWords) {
  Put("a", "Größe: the SALT,\n m\u0430rsh");
  Put("b", "basalt marsh, salt marshes");
  EXPECT_EQ(Find("salt marsh"), Places{"a 11-23"});
}

TEST_F(PhraseTest, PagesThroughOverlappingOccurrences) {
  Put("a", "la la la la");
  Put("b", "la la");
  for (const uint32_t page_size : {1, 2, 3, 0}) {
    EXPECT_EQ(Find("la la", page_size), (Places{"a 0-5", "a 3-8", "a 6-11", "b 0-5"}));
  }
}

// With few different words, phrases recur and documents share fingerprints.
TEST_F(PhraseTest, TheIndexAgreesWithAPlainSearch) {
  const std::vector<Places> alphabets = {{"marsh ", "tides ", "of ", "gulls "},
                                         {"潮", "水", "の", "は"}};
  for (const Places& alphabet : alphabets) {
    Create({});
    std::vector<Places> documents(20, Places(150));
    const auto join = [](const Places& words, size_t first, size_t count) {
      std::string text;
      for (size_t i = first; i < first + count; ++i) text += words[i];
      return text;
    };
    for (size_t i = 0; i < documents.size(); ++i) {
      for (std::string& word : documents[i]) word = alphabet[prose_.Below(4)];
      Put(std::to_string(i), join(documents[i], 0, 150));
    }
    for (int round = 0; round < 150; ++round) {
      const std::string phrase =
          join(documents[prose_.Below(20)], prose_.Below(135), 2 + prose_.Below(14));
      Places expected;
      for (size_t i = 0; i < documents.size(); ++i) {
        const std::string text = join(documents[i], 0, 150);
        for (size_t at = text.find(phrase); at != std::string::npos;
             at = text.find(phrase, at + 1)) {
          const size_t start = base::CountCodePoints(text.substr(0, at));
          expected.push_back(absl::StrCat(
              i, " ", start, "-", start + base::CountCodePoints(phrase) - phrase.ends_with(' ')));
        }
      }
      ASSERT_EQ(Find(phrase), expected) << phrase;
    }
  }
}

TEST_F(PhraseTest, ALongPhraseReadsOnlyItsDocumentsWhereverALineBreaksIt) {
  for (int i = 0; i < 50; ++i) Put(std::to_string(i), prose_.Text(30));
  const std::string phrase = prose_.Text(6);
  for (size_t at = 1; at < phrase.size(); ++at) {
    if (phrase[at - 1] == ' ') continue;
    std::string broken = phrase;
    broken.replace(at, phrase[at] == ' ' ? 1 : 0, "-\n");
    Put("broken", broken + " " + prose_.Text(30));
    ASSERT_EQ(Find(phrase), Places{absl::StrCat("broken 0-", broken.size())}) << broken;
    EXPECT_EQ(documents_read_, 1);
  }
}

TEST_F(PhraseTest, ScansACollectionWithoutPassages) {
  v1::CollectionSettings settings;
  settings.set_passages(false);
  Create(settings);
  const std::string text = prose_.Text(20);
  Put("a", text);
  EXPECT_EQ(Find(text), Places{absl::StrCat("a 0-", text.size())});
}

TEST_F(PhraseTest, RefusesBadRequestsAndStopsWhenCancelled) {
  Put("a", "some text");
  v1::FindPhraseRequest request;
  const auto status = [&](const base::Cancellation& cancellation = {}) {
    return FindPhrase(test_support::Must(collection_->View()), request, cancellation).status();
  };
  for (const std::string& phrase : Places{"", "?!", std::string(kMaxPhraseBytes + 1, 'a')}) {
    request.set_phrase(phrase);
    EXPECT_TRUE(absl::IsInvalidArgument(status()));
  }
  request.set_phrase("text");
  EXPECT_TRUE(absl::IsCancelled(status(base::Cancellation([] { return absl::CancelledError(); }))));
  request.set_page_token(EncodePageToken("another call", "0@0"));
  EXPECT_TRUE(absl::IsInvalidArgument(status()));
}

}  // namespace
}  // namespace reprise::search
