#ifndef REPRISE_INDEX_ENGINE_STATS_H_
#define REPRISE_INDEX_ENGINE_STATS_H_

#include "index/engine/collection_view.h"
#include "reprise/v1/admin.pb.h"

namespace reprise {

absl::StatusOr<v1::Stats> GetStats(const CollectionView& view);

}  // namespace reprise

#endif  // REPRISE_INDEX_ENGINE_STATS_H_
