// Short ways for tests to use an index's default collection.

#ifndef REPRISE_TESTS_COLLECTION_TEST_INDEX_H_
#define REPRISE_TESTS_COLLECTION_TEST_INDEX_H_

#include <map>
#include <string>
#include <vector>

#include "index/engine/index.h"
#include "index/search/similar.h"
#include "reprise/v1/admin.pb.h"

namespace reprise::collection {

using engine::Index;
using engine::IndexOptions;

using Texts = std::map<std::string, std::string>;  // By id.
using Scores = std::map<std::string, double>;

// Runs `use` on the collection, as one request that reads or one that writes.
absl::Status Reading(Index& index, const std::function<absl::Status(const CollectionView&)>& use);
absl::Status Writing(Index& index, const std::function<absl::Status(Collection&)>& use);

absl::Status PutTexts(Index& index, const Texts& texts);
absl::Status DeleteTexts(Index& index, const std::vector<std::string>& ids);
absl::StatusOr<Texts> ReadTexts(Index& index);
absl::StatusOr<v1::FindSimilarResponse> SearchSimilar(Index& index, const std::string& text,
                                                      const search::SimilarOptions& options);
absl::StatusOr<Scores> ScoresOf(Index& index, const std::string& text, double threshold);

// These two fail the running test on an error.
v1::Stats StatsOf(Index& index);
void CreateSeeded(Index& index, v1::CollectionSettings settings = {});

// DATA_LOSS, with the first finding, unless `verify` finds the collection sound.
absl::Status CheckSound(Index& index, bool repair = false);

}  // namespace reprise::collection

#endif  // REPRISE_TESTS_COLLECTION_TEST_INDEX_H_
