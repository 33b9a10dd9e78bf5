#include "index/align/aligner.h"

#include <algorithm>

#include "index/hash/flat_table.h"

namespace reprise {

class QueryIndex {
 public:
  const AlignText* text = nullptr;
  std::vector<uint64_t> triples;
};

namespace {

constexpr uint32_t kGap = 20;
constexpr uint32_t kFewestSeeds = 5;

std::vector<uint64_t> Triples(const Terms& terms) {
  std::vector<uint64_t> triples;
  for (size_t i = 2; i < terms.hashes.size(); ++i) {
    triples.push_back(Reduce(terms.hashes[i - 2] + terms.hashes[i - 1] + terms.hashes[i]));
  }
  return triples;
}

Alignment Extend(const AlignText& query, WordRange q, const AlignText& source, WordRange s) {
  const Buffer<uint64_t>& a = query.shingled.word_hashes;
  const Buffer<uint64_t>& b = source.shingled.word_hashes;
  while (q.begin > 0 && s.begin > 0 && a[q.begin - 1] == b[s.begin - 1]) --q.begin, --s.begin;
  while (q.end < a.size() && s.end < b.size() && a[q.end] == b[s.end]) ++q.end, ++s.end;
  const bool identical =
      std::equal(a.data() + q.begin, a.data() + q.end, b.data() + s.begin, b.data() + s.end);
  return {q, s, query.shingled.words.bytes(q), source.shingled.words.bytes(s), 1, identical};
}

}  // namespace

Aligner::Aligner(uint64_t seed, Unit unit)
    : shingler_(seed, {.unit = unit}), term_finder_(shingler_) {}

void Aligner::Prepare(std::string_view text, AlignText& out) const {
  out.text = text;
  out.shingled.words.Split(text, shingler_.options().unit);
  shingler_.HashWords(out.shingled.words, out.shingled.word_hashes);
  out.shingled.shingles.clear();
  term_finder_.Find(text, out.shingled, out.terms);
}

AlignQuery Aligner::Index(const AlignText& query) const {
  return std::make_shared<QueryIndex>(QueryIndex{&query, Triples(query.terms)});
}

absl::StatusOr<std::vector<Alignment>> Aligner::Align(const AlignQuery& query,
                                                      const AlignText& source,
                                                      const Cancellation& cancellation) const {
  RETURN_IF_ERROR(cancellation.Check());
  const AlignText& text = *query->text;
  std::vector<Alignment> found;
  if (source.shingled.words.empty()) return found;
  if (text.shingled.word_hashes == source.shingled.word_hashes) {
    found.push_back(Extend(text, {0, 1}, source, {0, 1}));
    return found;
  }
  const std::vector<uint64_t> triples = Triples(source.terms);
  FlatTable<uint32_t> places(triples.size());
  for (uint32_t i = triples.size(); i-- > 0;) places[triples[i]] = i;
  for (uint32_t first = 0; first < query->triples.size(); ++first) {
    const uint32_t* place = places.Find(query->triples[first]);
    if (place == nullptr) continue;
    uint32_t last = first;
    uint32_t low = *place;
    uint32_t high = *place;
    uint32_t seeds = 0;
    for (uint32_t i = first; i < query->triples.size() && i <= last + kGap; ++i) {
      place = places.Find(query->triples[i]);
      if (place == nullptr || *place + kGap < low || *place > high + kGap) continue;
      last = i;
      low = std::min(low, *place);
      high = std::max(high, *place);
      ++seeds;
    }
    if (seeds < kFewestSeeds) continue;
    Alignment passage = Extend(text, {text.terms.words[first], text.terms.words[last + 2] + 1},
                               source, {source.terms.words[low], source.terms.words[high + 2] + 1});
    if (!passage.identical) passage.score = 1.0 * seeds / (last - first + 1);
    if (found.empty() || found.back().query.end <= passage.query.begin) found.push_back(passage);
    first = last + 2;
  }
  return found;
}

}  // namespace reprise
