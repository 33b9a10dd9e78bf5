#include "index/align/anchors.h"

#include <algorithm>
#include <cmath>

#include "index/align/tuning.h"

namespace reprise {
namespace {

// A term with more places than this in the source is frequent, and so is a pair of terms.
constexpr size_t kMostTermPlaces = 8;
constexpr size_t kMostPairPlaces = 4;
// Terms this far apart make a pair.
constexpr uint32_t kPairReach = 2;

// The logarithm of how often a term would occur in a text of the usual size.
float LogCount(size_t count, size_t terms) {
  if (count <= 1) return 0;
  const float usual =
      static_cast<float>(count) * std::min(1.0F, kUsualTerms / static_cast<float>(terms));
  return std::log(std::max(1.0F, usual));
}

// Where frequent terms stand in the source near each other term, on either side.
class PairPlaces {
 public:
  PairPlaces(std::span<const uint32_t> source, uint32_t distinct, const Occurrences& in_source) {
    std::vector<uint64_t> keys;
    for (uint32_t at = 0; at < source.size(); ++at) {
      if (source[at] == distinct || in_source.Of(source[at]).size() <= kMostTermPlaces) continue;
      ForEachPair(source, at, [&](uint64_t key, uint32_t neighbour) {
        if (neighbour == distinct) return;
        Places& places = table_[key];
        if (places.count < kMostPairPlaces) places.at[places.count] = at;
        ++places.count;
      });
    }
  }

  // Adds the places of term `at` of the query. A frequent pair gives its first only, which is
  // enough to find a copy of something that the source repeats.
  void Add(std::span<const uint32_t> query, uint32_t at, std::vector<uint32_t>& found) const {
    ForEachPair(query, at, [&](uint64_t key, uint32_t /*neighbour*/) {
      const Places* places = table_.Find(key);
      if (places == nullptr) return;
      const size_t count = places->count <= kMostPairPlaces ? places->count : 1;
      found.insert(found.end(), places->at.begin(), places->at.begin() + count);
    });
    std::ranges::sort(found);
    found.erase(std::unique(found.begin(), found.end()), found.end());
  }

 private:
  struct Places {
    std::array<uint32_t, kMostPairPlaces> at;
    uint32_t count;
  };

  template <typename Visit>
  static void ForEachPair(std::span<const uint32_t> terms, uint32_t at, Visit visit) {
    const size_t end = std::min<size_t>(at + kPairReach + 1, terms.size());
    for (size_t other = at - std::min(at, kPairReach); other < end; ++other) {
      if (other != at) visit(uint64_t{terms[at]} << 32 | terms[other], terms[other]);
    }
  }

  FlatTable<Places> table_;
};

// How many of the two words around the terms are the same in both texts.
int SameContext(const TextPair& texts, uint32_t query, uint32_t source) {
  const Buffer<uint64_t>& a = texts.query.shingled.word_hashes;
  const Buffer<uint64_t>& b = texts.source.shingled.word_hashes;
  const WordRange q = texts.query.terms.range(query);
  const WordRange s = texts.source.terms.range(source);
  return static_cast<int>(q.begin > 0 && s.begin > 0 && a[q.begin - 1] == b[s.begin - 1]) +
         static_cast<int>(q.end < a.size() && s.end < b.size() && a[q.end] == b[s.end]);
}

}  // namespace

AnchorFinder::AnchorFinder(const Terms& query)
    : terms_(query.hashes), count_costs_(terms_.distinct()) {
  std::vector<uint32_t> counts(terms_.distinct());
  for (const uint32_t term : terms_.numbers()) ++counts[term];
  for (size_t term = 0; term < counts.size(); ++term) {
    count_costs_[term] = kQueryCountCost * LogCount(counts[term], query.size());
  }
}

std::vector<Anchor> AnchorFinder::Find(const TextPair& texts, std::span<const Match> runs) const {
  const std::span<const uint32_t> query = terms_.numbers();
  const Buffer<uint32_t> source = terms_.Look(texts.source.terms.hashes);
  const Buffer<uint32_t>& source_words = texts.source.terms.words;
  const Occurrences in_source(source, terms_.distinct());
  const PairPlaces pairs(source, terms_.distinct(), in_source);

  std::vector<Anchor> anchors;
  std::vector<uint32_t> chosen;
  for (uint32_t at = 0; at < query.size(); ++at) {
    std::span<const uint32_t> places = in_source.Of(query[at]);
    if (places.empty()) continue;
    const float gain =
        std::max(kLeastGain, kMatchGain - count_costs_[query[at]] -
                                 kSourceCountCost * LogCount(places.size(), source.size()));
    const uint32_t word = texts.query.terms.words[at];
    while (!runs.empty() && runs.front().query.end <= word) runs = runs.subspan(1);
    if (!runs.empty() && runs.front().query.begin <= word) {
      const uint32_t twin = word - runs.front().query.begin + runs.front().source.begin;
      const auto place = std::ranges::lower_bound(
          places, twin, {}, [&](uint32_t term) { return source_words[term]; });
      const bool found = place != places.end() && source_words[*place] == twin;
      places = places.subspan(place - places.begin(), found ? 1 : 0);
    } else if (places.size() > kMostTermPlaces) {
      chosen.clear();
      pairs.Add(query, at, chosen);
      places = chosen;
    }
    const float weight = static_cast<float>(texts.query.terms.weights[at]) / Terms::kFullWeight;
    for (const uint32_t place : places) {
      const auto context = static_cast<float>(SameContext(texts, at, place));
      anchors.push_back({at, place, weight * (gain + kContextGain * context)});
    }
  }
  return anchors;
}

}  // namespace reprise
