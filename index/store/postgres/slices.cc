#include "index/store/postgres/slices.h"

#include <algorithm>

#include "index/store/big_endian.h"

namespace reprise::store::postgres {
namespace {

constexpr size_t kCountBytes = 4;
constexpr size_t kLongListBytes = 12;  // Six for the key, and six for the length.

}  // namespace

uint32_t LastSlice(uint64_t postings) {
  uint32_t slice = 0;
  for (uint64_t heads = postings == 0 ? 0 : (postings - 1) / kHeadPostings; heads > 0; heads /= 8)
    ++slice;
  return slice;
}

std::vector<std::string> CutIntoSlices(std::span<const PackedPosting> postings,
                                       std::string_view packed, uint32_t page_bits) {
  if (postings.size() <= kHeadPostings) return {BigEndian(0, kCountBytes).append(packed)};
  std::string long_lists;
  std::vector<std::vector<PackedPosting>> parts(1);
  const auto key_of = [](const PackedPosting& posting) { return posting.posting_key.key(); };
  while (!postings.empty()) {
    const uint64_t key = key_of(postings[0]);
    const size_t length = std::ranges::upper_bound(postings, key, {}, key_of) - postings.begin();
    if (length > kHeadPostings) long_lists += BigEndian(key, 6) + BigEndian(length, 6);
    parts.resize(std::max<size_t>(parts.size(), LastSlice(length) + 1));
    for (size_t i = 0; i < length; ++i) parts[LastSlice(i + 1)].push_back(postings[i]);
    postings = postings.subspan(length);
  }
  std::vector<std::string> slices(parts.size());
  slices[0] = BigEndian(long_lists.size() / kLongListBytes, kCountBytes) + long_lists;
  for (size_t i = 0; i < parts.size(); ++i) AppendPage(parts[i], page_bits, slices[i]);
  return slices;
}

std::optional<Head> Head::Parse(std::string_view bytes) {
  const uint64_t table_bytes = FromBigEndian(bytes.substr(0, kCountBytes)) * kLongListBytes;
  if (bytes.size() < kCountBytes + table_bytes) return std::nullopt;
  return Head(bytes.substr(kCountBytes, table_bytes), bytes.substr(kCountBytes + table_bytes));
}

uint64_t Head::LongLength(uint64_t key) const {
  for (size_t at = 0; at < long_lists_.size(); at += kLongListBytes) {
    if (FromBigEndian(long_lists_.substr(at, 6)) == key)
      return FromBigEndian(long_lists_.substr(at + 6, 6));
  }
  return 0;
}

uint32_t Head::last_slice() const {
  uint64_t longest = 0;
  for (size_t at = 0; at < long_lists_.size(); at += kLongListBytes)
    longest = std::max(longest, FromBigEndian(long_lists_.substr(at + 6, 6)));
  return LastSlice(longest);
}

}  // namespace reprise::store::postgres
