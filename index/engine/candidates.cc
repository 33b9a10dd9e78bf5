#include "index/engine/candidates.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace reprise {
namespace {

// A hit is worth this much, less the logarithm of the length of its chain.
constexpr float kRarePrintWorth = 9;
constexpr float kLeastPrintWorth = 1;
// What is left of a print's worth after it has led to a document without a passage.
constexpr float kWorthAfterMiss = 0.8F;

// A step from one hit to the next costs this for the logarithm of its length in the query, and more
// if it ends far away in the document.
constexpr float kStepCost = 0.9F;
constexpr float kFarStepCost = 2.5F;
constexpr float kLongestStep = 80;  // Terms.
constexpr int kNearPlaces = 3;
constexpr size_t kHitsLookedBack = 4;
// The part of a score that comes from hits anywhere in the query.
constexpr float kScatteredShare = 0.15F;
constexpr float kLeastShareAfterPenalty = 0.1F;
// A candidate with this many hits is likely to be a source.
constexpr uint32_t kLikelyHits = 4;

// A print with a high rank is seldom the least of a window, and so seldom stored: the highest 30%
// make under 5% of the postings. A long query does not look them up, unless it chose them itself.
constexpr uint64_t kHighRank = UINT64_MAX / 10 * 7;
constexpr size_t kPrintsOfAShortQuery = 400;
constexpr size_t kKeysAtATime = 4096;
// So many long chains in a row are a passage that many documents have, not a set phrase.
constexpr int kCrowdedPrints = 4;

}  // namespace

CandidateQueue::CandidateQueue(const PassagePrints& prints, Depth depth)
    : query_(prints), depth_(depth), prints_(prints.all.size()) {
  uint64_t before = 0;
  for (size_t i = 0; i < prints_.size(); ++i) {
    const uint8_t weight = prints.terms.weights[i];
    prints_[i] = {.at = static_cast<float>(before) / Terms::kFullWeight,
                  .weight = static_cast<float>(weight) / Terms::kFullWeight,
                  .wanted = depth.usual};
    before += weight;
  }
}

std::span<CandidateQueue::Print> CandidateQueue::PrintsIn(WordRange words) {
  const Buffer<uint32_t>& starts = query_.terms.words;
  const size_t first = std::ranges::lower_bound(starts, words.begin) - starts.begin();
  const size_t end = std::ranges::lower_bound(starts, words.end) - starts.begin();
  if (end < first + PassagePrinter::kTermsPerPrint) return {};
  return std::span(prints_).subspan(first, end - first - PassagePrinter::kTermsPerPrint + 1);
}

void CandidateQueue::Limit(WordRange words, uint32_t depth) {
  for (Print& print : PrintsIn(words)) {
    print.wanted = std::min(print.wanted, depth);
    print.limited = true;
  }
}

void CandidateQueue::Found(WordRange words) {
  for (Print& print : PrintsIn(words)) print.wanted -= print.wanted > 0;
}

void CandidateQueue::Defer(float penalty) {
  popped_.candidate.penalty = penalty;
  popped_.candidate.score = Score(popped_);
  heap_.push_back(popped_);
  std::push_heap(heap_.begin(), heap_.end());
}

void CandidateQueue::Missed() {
  for (const PrintHit& hit : HitsOf(popped_)) prints_[hit.position].trust *= kWorthAfterMiss;
}

std::vector<CandidateQueue::Probe> CandidateQueue::Probes(
    const Fingerprinter& fingerprinter) const {
  std::vector<Probe> probes;
  FlatSet seen(std::min<size_t>(prints_.size(), 1 << 16));
  auto chosen = query_.chosen.begin();
  for (uint32_t at = 0; at < prints_.size(); ++at) {
    const bool is_chosen = chosen != query_.chosen.end() && *chosen == at;
    chosen += is_chosen;
    const bool worthwhile =
        is_chosen || prints_.size() <= kPrintsOfAShortQuery || query_.ranks[at] < kHighRank;
    // A print that the query repeats is looked up again only outside a limited stretch.
    if (worthwhile && seen.Insert(query_.all[at] * 2 + prints_[at].limited).second) {
      probes.push_back({fingerprinter.BucketKey(query_.all[at]), at, is_chosen});
    }
  }
  return probes;
}

absl::Status CandidateQueue::Fill(const CollectionView& view, size_t max_hits,
                                  const Cancellation& cancellation) {
  heap_.clear();
  crowded_ = false;
  const std::vector<Probe> probes = Probes(view.fingerprinter);
  FlatTable<uint32_t> entries(std::min(probes.size(), kKeysAtATime));
  std::vector<std::pair<uint32_t, PrintHit>> unsorted;  // Each with its place in heap_.
  std::vector<uint64_t> keys;
  int long_chains = 0;
  for (size_t start = 0; start < probes.size(); start += kKeysAtATime) {
    RETURN_IF_ERROR(cancellation.Check());
    const auto batch =
        std::span(probes).subspan(start, std::min(kKeysAtATime, probes.size() - start));
    keys.clear();
    for (const Probe& probe : batch) keys.push_back(probe.key);
    // Keys that are close together share the way to them.
    std::ranges::sort(keys);
    ASSIGN_OR_RETURN(const std::vector<PostingChain> chains, view.postings->Lookup(keys, max_hits));
    for (const Probe& probe : batch) {
      const PostingChain& chain = chains[std::ranges::lower_bound(keys, probe.key) - keys.begin()];
      if (probe.chosen) {
        long_chains =
            chain.length > max_hits && !prints_[probe.position].limited ? long_chains + 1 : 0;
        crowded_ |= long_chains >= kCrowdedPrints;
      }
      if (chain.length == 0) continue;
      uint32_t& wanted = prints_[probe.position].wanted;
      if (chain.length > max_hits) wanted = std::min(wanted, depth_.crowded);
      const float worth =
          std::max(kLeastPrintWorth, kRarePrintWorth - std::log(static_cast<float>(chain.length)));
      for (const Hit& hit : chain.hits) {
        const auto [entry, added] = entries.Insert(hit.document);
        if (added) {
          *entry = heap_.size();
          heap_.push_back({.candidate = {hit.document}});
        }
        ++heap_[*entry].count;
        unsorted.push_back({*entry, {probe.position, worth, hit.place}});
      }
    }
  }

  uint32_t total = 0;
  for (Entry& entry : heap_) {
    entry.first = total;
    total += std::exchange(entry.count, 0);
  }
  hits_.resize(total);
  for (const auto& [index, hit] : unsorted) hits_[heap_[index].first + heap_[index].count++] = hit;
  for (Entry& entry : heap_) entry.candidate.score = Score(entry);
  std::make_heap(heap_.begin(), heap_.end());
  return absl::OkStatus();
}

float CandidateQueue::Score(const Entry& entry) const {
  // The best chain of hits that ends at each of the last few.
  struct End {
    float score = 0;
    float at = 0;
    uint8_t place = 0;
  };
  std::array<End, kHitsLookedBack> ends;
  size_t count = 0;
  float best = 0;
  float scattered = 0;
  for (const PrintHit& hit : HitsOf(entry)) {
    const Print& print = prints_[hit.position];
    if (print.wanted == 0) continue;
    const float worth = hit.worth * print.trust;
    // Prints that share terms with the one before say less.
    const auto gain = [worth](float step) {
      return worth * std::min(1.0F, step / PassagePrinter::kTermsPerPrint);
    };
    float score = worth * print.weight;
    for (const End& end : std::span(ends).first(std::min(count, ends.size()))) {
      const float step = print.at - end.at;
      if (step > kLongestStep || end.score + gain(step) <= score) continue;
      const bool near = std::abs(static_cast<int8_t>(hit.place - end.place)) <= kNearPlaces;
      // Winnowing leaves gaps of up to a window even in a copy.
      const float cost = step <= PassagePrinter::kWindow ? 0 : kStepCost * std::log(step);
      score =
          std::max(score, end.score + gain(step) - cost - (near ? 0 : kFarStepCost * print.weight));
    }
    scattered += count == 0 ? score : gain(print.at - ends[(count - 1) % ends.size()].at);
    ends[count++ % ends.size()] = {score, print.at, hit.place};
    best = std::max(best, score);
  }
  const float score = best + kScatteredShare * (scattered - best);
  return std::max(score - entry.candidate.penalty, kLeastShareAfterPenalty * score);
}

std::optional<CandidateQueue::Candidate> CandidateQueue::Pop() {
  // Scores only fall, so an entry that still beats the rest when it is scored again is the best.
  while (!heap_.empty()) {
    std::pop_heap(heap_.begin(), heap_.end());
    Entry& entry = heap_.back();
    entry.candidate.score = Score(entry);
    if (entry.candidate.score > 0 && entry < heap_.front()) {
      std::push_heap(heap_.begin(), heap_.end());
      continue;
    }
    popped_ = entry;
    heap_.pop_back();
    const auto spent = std::ranges::count_if(HitsOf(popped_), [this](const PrintHit& hit) {
      return prints_[hit.position].wanted == 0 && !prints_[hit.position].limited;
    });
    passed_over_ |= spent >= std::max(kLikelyHits, popped_.count / 2);
    if (popped_.candidate.score > 0) return popped_.candidate;
  }
  return std::nullopt;
}

}  // namespace reprise
