#include "index/collection/renewals.h"

#include <algorithm>

namespace reprise::collection {

absl::StatusOr<std::vector<LastPut>> DocumentsToRenumber(const store::DocumentSnapshot& documents) {
  std::vector<LastPut> all;
  RETURN_IF_ERROR(
      documents.ScanRecords(0, store::Parts::kHeader, [&](const store::StoredDocument& record) {
        all.push_back({record.number, record.header.put_time(),
                       static_cast<uint32_t>(record.header.text_bytes())});
        return true;
      }));
  RETURN_IF_ERROR(documents.ScanRenewals([&](store::DocNumber number, int64_t time) {
    const auto found = std::ranges::lower_bound(all, number, {}, &LastPut::number);
    if (found == all.end() || found->number != number || time <= found->time) return;
    found->time = time;
    found->renewed = true;
  }));
  std::ranges::stable_sort(all, {}, &LastPut::time);
  // The oldest can stay, up to the first that has the wrong time or is out of order.
  size_t staying = 0;
  while (staying < all.size() && !all[staying].renewed &&
         (staying == 0 || all[staying - 1].number < all[staying].number)) {
    ++staying;
  }
  all.erase(all.begin(), all.begin() + static_cast<ptrdiff_t>(staying));
  return all;
}

}  // namespace reprise::collection
