#include "reprise/embedded.h"

#include "index/collection/settings.h"
#include "index/dedup/resolve/deduplicator.h"
#include "services/local_backend.h"

namespace reprise {

absl::StatusOr<std::unique_ptr<Backend>> OpenIndex(const OpenOptions& options) {
  ASSIGN_OR_RETURN(
      std::unique_ptr<engine::Index> index,
      engine::Index::Open({.database = {.path = options.path, .read_only = options.read_only},
                           .collections = {.postings = {.merge_on_open = true}},
                           .create = !options.read_only}));
  return services::MakeLocalBackend(std::move(index), options.threads);
}

absl::StatusOr<v1::CompareResponse> Compare(const v1::CompareRequest& request) {
  return services::MakeLocalBackend(nullptr)->Ask<v1::CompareResponse>(request);
}

absl::StatusOr<std::vector<Duplicate>> FindDuplicates(std::span<const std::string_view> texts,
                                                      const DuplicateOptions& options) {
  ASSIGN_OR_RETURN(const sketch::ShingleOptions shingle,
                   collection::ShingleOptionsFrom(options.shingle, options.unit));
  const dedup::MatchRule rule{options.threshold, shingle, options.seed.value_or(hash::kDefaultSeed),
                              options.exhaustive};
  std::vector<Duplicate> duplicates;
  const auto drop = [&duplicates](const dedup::DuplicatePair& pair) {
    duplicates.push_back({pair.later, pair.earlier, pair.jaccard});
    return absl::OkStatus();
  };
  RETURN_IF_ERROR(dedup::resolve::DeduplicateTexts(
      texts, 0, {.rule = rule, .threads = options.threads}, {.dropped = drop}));
  return duplicates;
}

}  // namespace reprise
