#include "tests/collection/test_index.h"

#include "index/collection/verify.h"
#include "index/search/stats.h"
#include "tests/support/status.h"

namespace reprise::collection {

absl::Status Reading(Index& index, const std::function<absl::Status(const CollectionView&)>& use) {
  const std::shared_ptr<Catalog> catalog = index.ForReading();
  ASSIGN_OR_RETURN(const std::shared_ptr<Collection> collection, catalog->Find(""));
  ASSIGN_OR_RETURN(const CollectionView view, collection->View());
  return use(view);
}

absl::Status Writing(Index& index, const std::function<absl::Status(Collection&)>& use) {
  ASSIGN_OR_RETURN(const std::shared_ptr<Catalog> catalog, index.ForWriting());
  ASSIGN_OR_RETURN(const std::shared_ptr<Collection> collection, catalog->FindOrCreate(""));
  return use(*collection);
}

absl::Status PutTexts(Index& index, const Texts& texts) {
  std::vector<v1::Document> documents(texts.size());
  std::vector<const v1::Document*> pointers;
  for (const auto& [id, text] : texts) {
    v1::Document& document = documents[pointers.size()];
    document.set_id(id);
    document.set_text(text);
    pointers.push_back(&document);
  }
  return Writing(index, [&](Collection& collection) -> absl::Status {
    ASSIGN_OR_RETURN(std::vector<PreparedDocument> prepared, collection.Prepare(pointers, {}));
    return collection.Commit(prepared);
  });
}

absl::Status DeleteTexts(Index& index, const std::vector<std::string>& ids) {
  return Writing(index, [&](Collection& collection) { return collection.Delete(ids).status(); });
}

absl::StatusOr<Texts> ReadTexts(Index& index) {
  Texts texts;
  const absl::Status read = Reading(index, [&](const CollectionView& view) {
    return view.Scan(0, store::Parts::kHeaderAndText,
                     [&](const store::StoredDocument& record) -> absl::StatusOr<bool> {
                       if (texts.emplace(record.header.id(), record.text).second) return true;
                       return absl::InternalError("two records have the id " + record.header.id());
                     });
  });
  if (!absl::IsNotFound(read)) RETURN_IF_ERROR(read);
  return texts;
}

absl::StatusOr<v1::FindSimilarResponse> SearchSimilar(Index& index, const std::string& text,
                                                      const search::SimilarOptions& options) {
  v1::FindSimilarResponse response;
  RETURN_IF_ERROR(Reading(index, [&](const CollectionView& view) -> absl::Status {
    ASSIGN_OR_RETURN(response, search::FindSimilar(view, text, options, {}));
    return absl::OkStatus();
  }));
  return response;
}

absl::StatusOr<Scores> ScoresOf(Index& index, const std::string& text, double threshold) {
  ASSIGN_OR_RETURN(const auto response,
                   SearchSimilar(index, text, {.threshold = threshold, .limit = 0}));
  Scores scores;
  for (const v1::Match& match : response.matches()) scores[match.id()] += match.jaccard();
  return scores;
}

v1::Stats StatsOf(Index& index) {
  v1::Stats stats;
  EXPECT_OK(Reading(index, [&](const CollectionView& view) {
    stats = test_support::Must(search::GetStats(view));
    return absl::OkStatus();
  }));
  return stats;
}

void CreateSeeded(Index& index, v1::CollectionSettings settings) {
  settings.set_seed(11);
  test_support::Must(test_support::Must(index.ForWriting())->Create("", settings));
}

absl::Status CheckSound(Index& index, bool repair) {
  return Writing(index, [repair](Collection& collection) -> absl::Status {
    ASSIGN_OR_RETURN(const auto response, VerifyCollection(collection, repair, {}));
    return response.ok() ? absl::OkStatus() : absl::DataLossError(response.problems(0));
  });
}

}  // namespace reprise::collection
