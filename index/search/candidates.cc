#include "index/search/candidates.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace reprise::search {
namespace {

// A posting is worth this much, less the logarithm of the length of its list.
constexpr float kRareFingerprintWorth = 9;
constexpr float kLeastFingerprintWorth = 1;
// What is left of a fingerprint's worth after it has led to a document without a passage.
constexpr float kWorthAfterMiss = 0.8F;

// A step from one posting to the next costs this for the logarithm of its length in the query, and
// more if it ends far away in the document.
constexpr float kStepCost = 0.9F;
constexpr float kFarStepCost = 2.5F;
constexpr float kLongestStep = 80;  // Terms.
constexpr int kNearPositions = 3;
constexpr size_t kPostingsLookedBack = 4;
// The part of a score that comes from postings anywhere in the query.
constexpr float kScatteredShare = 0.15F;
constexpr float kLeastShareAfterPenalty = 0.1F;
// A candidate with this many postings is likely to be a source.
constexpr uint32_t kLikelyPostings = 4;

// Winnowing stores the fingerprint of least rank in each window, so the 30% of highest rank make
// under 5% of all postings. To save look-ups, a long query skips those that its own winnowing does
// not pick.
constexpr uint64_t kHighRank = UINT64_MAX / 10 * 7;
constexpr size_t kFingerprintsOfAShortQuery = 400;
constexpr size_t kKeysAtATime = 4096;
// So many long lists in a row are a passage that many documents have, not a set phrase.
constexpr int kHotFingerprints = 4;

}  // namespace

CandidateQueue::CandidateQueue(const sketch::PassageFingerprints& fingerprints, Depth depth)
    : query_(fingerprints), depth_(depth), fingerprints_(fingerprints.all.size()) {
  uint64_t before = 0;
  for (size_t i = 0; i < fingerprints_.size(); ++i) {
    const uint8_t weight = fingerprints.terms.weights[i];
    fingerprints_[i] = {.at = static_cast<float>(before) / analysis::Terms::kFullWeight,
                        .weight = static_cast<float>(weight) / analysis::Terms::kFullWeight,
                        .wanted = depth.usual};
    before += weight;
  }
}

std::span<CandidateQueue::Fingerprint> CandidateQueue::FingerprintsIn(analysis::WordRange words) {
  const base::Buffer<uint32_t>& starts = query_.terms.words;
  const size_t first = std::ranges::lower_bound(starts, words.begin) - starts.begin();
  const size_t end = std::ranges::lower_bound(starts, words.end) - starts.begin();
  if (end < first + sketch::PassageFingerprinter::kTermsPerFingerprint) return {};
  return std::span(fingerprints_)
      .subspan(first, end - first - sketch::PassageFingerprinter::kTermsPerFingerprint + 1);
}

void CandidateQueue::Limit(analysis::WordRange words, uint32_t depth) {
  for (Fingerprint& fingerprint : FingerprintsIn(words)) {
    fingerprint.wanted = std::min(fingerprint.wanted, depth);
    fingerprint.limited = true;
  }
}

void CandidateQueue::Found(analysis::WordRange words) {
  for (Fingerprint& fingerprint : FingerprintsIn(words))
    fingerprint.wanted -= fingerprint.wanted > 0;
}

void CandidateQueue::Defer(float penalty) {
  popped_.candidate.penalty = penalty;
  popped_.candidate.score = Score(popped_);
  heap_.push_back(popped_);
  std::push_heap(heap_.begin(), heap_.end());
}

void CandidateQueue::Missed() {
  for (const SharedFingerprint& posting : PostingsOf(popped_))
    fingerprints_[posting.query_position].trust *= kWorthAfterMiss;
}

std::vector<CandidateQueue::Probe> CandidateQueue::Probes(
    const collection::Fingerprinter& fingerprinter) const {
  std::vector<Probe> probes;
  hash::FlatSet seen(std::min<size_t>(fingerprints_.size(), 1 << 16));
  auto chosen = query_.chosen.begin();
  for (uint32_t at = 0; at < fingerprints_.size(); ++at) {
    const bool is_chosen = chosen != query_.chosen.end() && *chosen == at;
    chosen += is_chosen;
    const bool worthwhile = is_chosen || fingerprints_.size() <= kFingerprintsOfAShortQuery ||
                            query_.ranks[at] < kHighRank;
    // A fingerprint that the query repeats is looked up again only outside a limited stretch.
    if (worthwhile && seen.Insert(query_.all[at] * 2 + fingerprints_[at].limited).second) {
      probes.push_back({fingerprinter.BucketKey(query_.all[at]), at, is_chosen});
    }
  }
  return probes;
}

std::vector<store::DocNumber> CandidateQueue::Likeliest() const {
  constexpr size_t kMost = 256;
  std::vector<Entry> best(std::min(kMost, heap_.size()));
  std::partial_sort_copy(heap_.begin(), heap_.end(), best.begin(), best.end(),
                         [](const Entry& a, const Entry& b) { return b < a; });
  std::vector<store::DocNumber> documents;
  documents.reserve(best.size());
  for (const Entry& entry : best) documents.push_back(entry.candidate.document);
  return documents;
}

absl::Status CandidateQueue::Fill(const collection::CollectionView& view, size_t max_postings,
                                  const base::Cancellation& cancellation) {
  heap_.clear();
  hot_ = false;
  const std::vector<Probe> probes = Probes(view.fingerprinter);
  hash::FlatTable<uint32_t> entries(std::min(probes.size(), kKeysAtATime));
  std::vector<std::pair<uint32_t, SharedFingerprint>> unsorted;  // Each with its position in heap_.
  std::vector<uint64_t> keys;
  int long_lists = 0;
  for (size_t start = 0; start < probes.size(); start += kKeysAtATime) {
    RETURN_IF_ERROR(cancellation.Check());
    const auto batch =
        std::span(probes).subspan(start, std::min(kKeysAtATime, probes.size() - start));
    keys.clear();
    for (const Probe& probe : batch) keys.push_back(probe.key);
    // Keys that are close together share the way to them.
    std::ranges::sort(keys);
    ASSIGN_OR_RETURN(const std::vector<store::PostingList> lists,
                     view.postings->Lookup(keys, max_postings));
    for (const Probe& probe : batch) {
      const store::PostingList& list =
          lists[std::ranges::lower_bound(keys, probe.key) - keys.begin()];
      if (probe.chosen) {
        long_lists = list.length > max_postings && !fingerprints_[probe.query_position].limited
                         ? long_lists + 1
                         : 0;
        hot_ |= long_lists >= kHotFingerprints;
      }
      if (list.length == 0) continue;
      uint32_t& wanted = fingerprints_[probe.query_position].wanted;
      if (list.length > max_postings) wanted = std::min(wanted, depth_.hot);
      const float worth =
          std::max(kLeastFingerprintWorth,
                   kRareFingerprintWorth - std::log(static_cast<float>(list.length)));
      for (const store::Posting& posting : list.postings) {
        const auto [entry, added] = entries.Insert(posting.document);
        if (added) {
          *entry = heap_.size();
          heap_.push_back({.candidate = {posting.document}});
        }
        ++heap_[*entry].count;
        unsorted.push_back({*entry, {probe.query_position, worth, posting.position}});
      }
    }
  }

  uint32_t total = 0;
  for (Entry& entry : heap_) {
    entry.first = total;
    total += std::exchange(entry.count, 0);
  }
  postings_.resize(total);
  for (const auto& [index, posting] : unsorted)
    postings_[heap_[index].first + heap_[index].count++] = posting;
  for (Entry& entry : heap_) entry.candidate.score = Score(entry);
  std::make_heap(heap_.begin(), heap_.end());
  return absl::OkStatus();
}

float CandidateQueue::Score(const Entry& entry) const {
  // Chains the shared fingerprints by dynamic programming, looking back over only the last few.
  struct End {
    float score = 0;
    float at = 0;
    uint8_t position = 0;
  };
  std::array<End, kPostingsLookedBack> ends;
  size_t count = 0;
  float best = 0;
  float scattered = 0;
  for (const SharedFingerprint& posting : PostingsOf(entry)) {
    const Fingerprint& fingerprint = fingerprints_[posting.query_position];
    if (fingerprint.wanted == 0) continue;
    const float worth = posting.worth * fingerprint.trust;
    // A fingerprint that overlaps the one before it adds less.
    const auto gain = [worth](float step) {
      return worth * std::min(1.0F, step / sketch::PassageFingerprinter::kTermsPerFingerprint);
    };
    float score = worth * fingerprint.weight;
    for (const End& end : std::span(ends).first(std::min(count, ends.size()))) {
      const float step = fingerprint.at - end.at;
      if (step > kLongestStep || end.score + gain(step) <= score) continue;
      const bool near =
          std::abs(static_cast<int8_t>(posting.position - end.position)) <= kNearPositions;
      // Winnowing leaves gaps of up to a window even in a copy.
      const float cost =
          step <= sketch::PassageFingerprinter::kWindow ? 0 : kStepCost * std::log(step);
      score = std::max(
          score, end.score + gain(step) - cost - (near ? 0 : kFarStepCost * fingerprint.weight));
    }
    scattered += count == 0 ? score : gain(fingerprint.at - ends[(count - 1) % ends.size()].at);
    ends[count++ % ends.size()] = {score, fingerprint.at, posting.position};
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
    const auto spent =
        std::ranges::count_if(PostingsOf(popped_), [this](const SharedFingerprint& posting) {
          return fingerprints_[posting.query_position].wanted == 0 &&
                 !fingerprints_[posting.query_position].limited;
        });
    passed_over_ |= spent >= std::max(kLikelyPostings, popped_.count / 2);
    if (popped_.candidate.score > 0) return popped_.candidate;
  }
  return std::nullopt;
}

}  // namespace reprise::search
