#ifndef REPRISE_INDEX_ENGINE_CHECK_H_
#define REPRISE_INDEX_ENGINE_CHECK_H_

#include <cstdint>
#include <optional>

#include "index/engine/collection_view.h"
#include "reprise/v1/plagiarism.pb.h"

namespace reprise {

struct CheckOptions {
  std::optional<uint32_t> limit;  // 0 for all.
  bool include_text = false;
  bool exhaustive = false;
};

// The passages of `query` that stored documents have. It and the templates have their text, not a
// file.
absl::StatusOr<v1::CheckPlagiarismResponse> CheckPlagiarism(const CollectionView& view,
                                                            const v1::Document& query,
                                                            const v1::Exclusions& exclusions,
                                                            const CheckOptions& options,
                                                            const Cancellation& cancellation);

}  // namespace reprise

#endif  // REPRISE_INDEX_ENGINE_CHECK_H_
