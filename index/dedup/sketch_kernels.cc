#include "index/dedup/sketch_kernels.h"

#include <algorithm>
#include <bit>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "index/dedup/sketch_kernels.cc"
#include <hwy/foreach_target.h>  // Must come before highway.h.
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace reprise::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;
using Lanes32 = hn::CappedTag<uint32_t, 16>;

constexpr uint32_t kUnreached = UINT32_MAX;

// A bijection that lets every bit bear on the low ones and on the high ones.
HWY_INLINE hn::Vec<Lanes32> MixBits(hn::Vec<Lanes32> x) {
  x = hn::Mul(hn::Xor(x, hn::ShiftRight<16>(x)), hn::Set(Lanes32(), 0x9e3779b1));
  return hn::Xor(x, hn::ShiftRight<15>(x));
}

using Lanes64 = hn::CappedTag<uint64_t, 8>;

// Hashes the words whose begins and ends stand in turn at `edges`, one in each lane.
HWY_INLINE void HashWordLanes(const char* bytes, const uint32_t* edges, uint64_t key,
                              uint32_t* hashes) {
  const Lanes64 d;
  const hn::RebindToSigned<Lanes64> signed_d;
  const auto pairs = hn::LoadU(signed_d, reinterpret_cast<const int64_t*>(edges));
  const auto begin = hn::And(pairs, hn::Set(signed_d, UINT32_MAX));
  const auto size =
      hn::Sub(hn::BitCast(signed_d, hn::ShiftRight<32>(hn::BitCast(d, pairs))), begin);
  // A short word is shifted clear of what follows it. The last eight bytes of a long one may
  // overlap those before.
  const auto excess = hn::Sub(size, hn::Set(signed_d, 8));
  const auto last = hn::Max(excess, hn::Zero(signed_d));
  const auto shift = hn::BitCast(d, hn::ShiftLeft<3>(hn::Sub(last, excess)));
  const auto step = [&](auto hash, auto limb) HWY_ATTR {
    const auto product = hn::Mul(hn::Add(hash, limb), hn::Set(d, key));
    return hn::Xor(product, hn::ShiftRight<32>(product));
  };
  const auto limb_at = [&](auto offset) HWY_ATTR {
    return hn::GatherOffset(d, reinterpret_cast<const uint64_t*>(bytes), hn::Add(begin, offset));
  };
  auto hash = step(hn::Mul(hn::BitCast(d, size), hn::Set(d, key)),
                   hn::Shl(limb_at(hn::Zero(signed_d)), shift));
  auto offset = hn::Set(signed_d, 8);
  auto goes_on = hn::Lt(offset, size);
  do {
    hash = hn::IfThenElse(hn::RebindMask(d, goes_on), step(hash, limb_at(hn::Min(offset, last))),
                          hash);
    offset = hn::Add(offset, hn::Set(signed_d, 8));
    goes_on = hn::Lt(offset, size);
  } while (!hn::AllFalse(signed_d, goes_on));
  const hn::Rebind<uint32_t, Lanes64> narrow;
  hn::StoreU(hn::TruncateTo(narrow, hash), narrow, hashes);
}

HWY_INLINE void ThrowAll(const uint32_t* hashes, size_t count, uint32_t* slots, size_t slot_count) {
  const Lanes32 d;
  constexpr size_t kRun = 256;
  uint32_t targets[kRun];
  for (size_t start = 0; start < count; start += kRun) {
    const uint32_t* run = hashes + start;
    const size_t size = std::min(kRun, count - start);
    for (size_t i = 0; i < size; i += hn::Lanes(d)) {
      const auto low = hn::And(hn::LoadU(d, run + i), hn::Set(d, 0xffff));
      hn::StoreU(hn::ShiftRight<16>(hn::Mul(low, hn::Set(d, slot_count))), d, targets + i);
    }
#pragma GCC unroll 8
    for (size_t i = 0; i < size; ++i) {
      const uint32_t hash = run[i];
      const uint32_t old = slots[targets[i]];
      slots[targets[i]] = hash < old ? hash : old;
    }
  }
}

HWY_INLINE uint32_t LeastProduct(const uint32_t* hashes, size_t count, uint32_t key) {
  const Lanes32 d;
  auto least = hn::Set(d, kUnreached);
  for (size_t i = 0; i < count; i += hn::Lanes(d)) {
    least = hn::Min(least, hn::Mul(hn::LoadU(d, hashes + i), hn::Set(d, key)));
  }
  return hn::GetLane(hn::MinOfLanes(d, least));
}

}  // namespace

void HashWordsInLanes(const Words& words, uint64_t key, uint32_t* hashes) {
  const size_t lanes = hn::Lanes(Lanes64());
  const FoldedWords folded = words.folded();
  const size_t count = words.size();
  if (count < lanes) {
    uint32_t edges[2 * hn::MaxLanes(Lanes64())];
    for (size_t i = 0; i < 2 * lanes; ++i) edges[i] = folded.edges[i < 2 * count ? i : i % 2];
    return HashWordLanes(folded.bytes, edges, key, hashes);
  }
  for (size_t next = 0; next < count; next += lanes) {
    const size_t i = std::min(next, count - lanes);
    HashWordLanes(folded.bytes, folded.edges + 2 * i, key, hashes + i);
  }
}

void HashWindowsInLanes(uint32_t* hashes, size_t count, std::span<const uint32_t> keys) {
  const Lanes32 d;
  for (size_t i = 0; i < count + keys.size() - 1; i += hn::Lanes(d)) {
    hn::StoreU(MixBits(hn::LoadU(d, hashes + i)), d, hashes + i);
  }
  for (size_t i = 0; i < count; i += hn::Lanes(d)) {
    auto sum = hn::Zero(d);
    for (size_t j = 0; j < keys.size(); ++j) {
      sum = hn::Add(sum, hn::Mul(hn::LoadU(d, hashes + i + j), hn::Set(d, keys[j])));
    }
    hn::StoreU(MixBits(sum), d, hashes + i);
  }
}

void FillSlotsInLanes(uint32_t* hashes, size_t count, std::span<const uint32_t> keys,
                      uint32_t* slots) {
  const Lanes32 d;
  const auto unreached = hn::Set(d, kUnreached);
  for (size_t i = 0; i < keys.size(); i += hn::Lanes(d)) hn::StoreU(unreached, d, slots + i);
  hn::StoreU(hn::Zero(d), d, slots + keys.size());
  hn::StoreU(hn::Set(d, hashes[0]), d, hashes + count);  // Repeats change no minimum.
  ThrowAll(hashes, count, slots, keys.size());

  // A short text leaves most slots empty, and then the lanes are better spent on slots.
  if (2 * count < keys.size()) {
    for (size_t i = 0; i < keys.size(); i += hn::Lanes(d)) {
      const auto key = hn::LoadU(d, keys.data() + i);
      auto least = unreached;
      for (size_t j = 0; j < count; ++j)
        least = hn::Min(least, hn::Mul(hn::Set(d, hashes[j]), key));
      const auto thrown = hn::LoadU(d, slots + i);
      hn::StoreU(hn::IfThenElse(hn::Eq(thrown, unreached), least, thrown), d, slots + i);
    }
    return;
  }
  for (size_t start = 0; start < keys.size(); start += 64) {
    uint64_t empty = 0;
    for (size_t i = 0; i < std::min<size_t>(64, keys.size() - start); i += hn::Lanes(d)) {
      uint64_t bits = 0;
      hn::StoreMaskBits(d, hn::Eq(hn::LoadU(d, slots + start + i), unreached),
                        reinterpret_cast<uint8_t*>(&bits));
      empty |= bits << i;
    }
    for (; empty != 0; empty &= empty - 1) {
      const size_t slot = start + std::countr_zero(empty);
      slots[slot] = LeastProduct(hashes, count, keys[slot]);
    }
  }
}

}  // namespace reprise::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace reprise {

HWY_EXPORT(HashWordsInLanes);
HWY_EXPORT(HashWindowsInLanes);
HWY_EXPORT(FillSlotsInLanes);

void HashFoldedWords(const Words& words, uint64_t key, uint32_t* hashes) {
  HWY_DYNAMIC_DISPATCH(HashWordsInLanes)(words, key, hashes);
}

void HashWindows(uint32_t* hashes, size_t count, std::span<const uint32_t> keys) {
  HWY_DYNAMIC_DISPATCH(HashWindowsInLanes)(hashes, count, keys);
}

void FillSlots(uint32_t* hashes, size_t count, std::span<const uint32_t> keys, uint32_t* slots) {
  HWY_DYNAMIC_DISPATCH(FillSlotsInLanes)(hashes, count, keys, slots);
}

}  // namespace reprise
#endif
