#include "reprise/embedded.h"

#include "index/dedup/deduplicator.h"
#include "index/engine/settings.h"
#include "services/local_backend.h"

namespace reprise {

absl::StatusOr<std::unique_ptr<Backend>> OpenIndex(const OpenOptions& options) {
  ASSIGN_OR_RETURN(std::unique_ptr<Index> index,
                   Index::Open({.database = {.path = options.path, .read_only = options.read_only},
                                .collections = {.merge_on_open = true},
                                .create = !options.read_only}));
  return MakeLocalBackend(std::move(index), options.threads);
}

absl::StatusOr<v1::CompareResponse> Compare(const v1::CompareRequest& request) {
  return MakeLocalBackend(nullptr)->Ask<v1::CompareResponse>(request);
}

absl::StatusOr<std::vector<Duplicate>> FindDuplicates(std::span<const std::string_view> texts,
                                                      const DuplicateOptions& options) {
  ASSIGN_OR_RETURN(const ShingleOptions shingle, ShingleOptionsFrom(options.shingle, options.unit));
  const MatchRule rule{options.threshold, shingle, options.seed.value_or(kDefaultSeed),
                       options.exhaustive};
  std::vector<Duplicate> duplicates;
  const auto drop = [&duplicates](const DuplicatePair& pair) {
    duplicates.push_back({pair.later, pair.earlier, pair.jaccard});
    return absl::OkStatus();
  };
  RETURN_IF_ERROR(
      DeduplicateTexts(texts, 0, {.rule = rule, .threads = options.threads}, {.dropped = drop}));
  return duplicates;
}

}  // namespace reprise
