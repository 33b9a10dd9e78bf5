#include "index/hash/perfect_set.h"

#include <algorithm>
#include <bit>

namespace reprise {

PerfectSet::PerfectSet(std::span<const uint64_t> members) {
  std::vector<uint64_t> distinct(members.begin(), members.end());
  std::sort(distinct.begin(), distinct.end());
  distinct.erase(std::unique(distinct.begin(), distinct.end()), distinct.end());
  bits_ = std::max(2, static_cast<int>(std::bit_width(distinct.size() * 5 / 4)));
  while (!TryToPlace(distinct)) hash_ = MultiplyShift(keys_);
}

bool PerfectSet::TryToPlace(std::span<const uint64_t> members) {
  constexpr uint64_t kFree = ~uint64_t{0};
  const size_t size = size_t{1} << bits_;
  slots_.assign(size, kFree);
  offsets_.assign(size, 0);
  std::vector<std::vector<uint64_t>> groups(size);
  for (const uint64_t key : members) groups[hash_(key, bits_)].push_back(key);
  std::stable_sort(groups.begin(), groups.end(),
                   [](const auto& a, const auto& b) { return a.size() > b.size(); });

  for (const std::vector<uint64_t>& group : groups) {
    if (group.empty()) break;
    size_t offset = 0;
    const auto slot = [&](uint64_t key) -> uint64_t& {
      return slots_[(hash_(key, 2 * bits_) ^ offset) & (size - 1)];
    };
    while (std::ranges::any_of(group, [&](uint64_t key) { return slot(key) != kFree; })) {
      if (++offset == size) return false;
    }
    for (const uint64_t key : group) {
      if (slot(key) != kFree) return false;  // Two keys of the group have one hash.
      slot(key) = key;
    }
    offsets_[hash_(group[0], bits_)] = static_cast<uint16_t>(offset);
  }
  return true;
}

}  // namespace reprise
