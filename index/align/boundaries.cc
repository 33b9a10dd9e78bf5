#include "index/align/boundaries.h"

#include <unicode/uchar.h>

#include <algorithm>

#include "index/align/tuning.h"

namespace reprise {
namespace {

constexpr int kMostClosingMarks = 4;

bool EndsSentence(char32_t c) {
  return c == U'…' || u_hasBinaryProperty(static_cast<UChar32>(c), UCHAR_S_TERM) != 0;
}

// How likely a passage is to start or end just before word i.
float BoundaryBonus(const AlignText& text, uint32_t i) {
  const Words& words = text.shingled.words;
  if (i == 0 || i == words.size()) return kParagraphBonus;
  const std::string_view gap = GapBefore(text.text, words, i);
  if (gap.empty() || gap == " ") return 0;
  if (std::ranges::count(gap, '\n') > 1) return kParagraphBonus;
  size_t next = words.bytes(i).begin;
  const bool goes_on = u_islower(static_cast<UChar32>(NextCodePoint(text.text, next))) != 0;
  // An ASCII stop with nothing around it is inside a number or an address.
  for (size_t at = 0; gap.size() > 1 && at < gap.size();) {
    if (!EndsSentence(NextCodePoint(gap, at))) continue;
    const bool initial = gap[0] == '.' && words.folded(i - 1).size() == 1;
    return goes_on || initial ? kWeakBonus : kSentenceBonus;
  }
  return !goes_on && gap.find('\n') != std::string_view::npos ? kWeakBonus : 0;
}

// The best place for one edge of a passage so far.
struct EdgeChoice {
  // Returns whether a place that costs more could still be better.
  bool Offer(const AlignText& text, uint32_t candidate, float cost) {
    const float offered = BoundaryBonus(text, candidate) - cost;
    if (offered > worth) *this = {candidate, offered};
    return kParagraphBonus - cost > worth;
  }

  uint32_t place;
  float worth = 0;
};

uint32_t ChooseBegin(const AlignText& text, std::span<const Matched> matched, uint32_t outermost,
                     uint32_t innermost, float word_cost) {
  const uint32_t core = matched.front().words.begin;
  EdgeChoice edge{core};
  float cost = 0;
  for (uint32_t at = core; edge.Offer(text, at, cost) && at > outermost; --at) {
    cost += word_cost * WeighWords(text.shingled.words, {at - 1, at});
  }
  cost = 0;
  auto lost = matched.begin();
  for (uint32_t at = core + 1; at < innermost; ++at) {
    for (; lost != matched.end() && lost->words.begin < at; ++lost) cost += lost->value;
    if (!edge.Offer(text, at, cost)) break;
  }
  return edge.place;
}

uint32_t ChooseEnd(const AlignText& text, std::span<const Matched> matched, uint32_t outermost,
                   uint32_t innermost, float word_cost) {
  const uint32_t core = matched.back().words.end;
  EdgeChoice edge{core};
  float cost = 0;
  for (uint32_t at = core; edge.Offer(text, at, cost) && at < outermost; ++at) {
    cost += word_cost * WeighWords(text.shingled.words, {at, at + 1});
  }
  cost = 0;
  auto lost = matched.rbegin();
  for (uint32_t at = core - 1; at > innermost; --at) {
    for (; lost != matched.rend() && lost->words.end > at; ++lost) cost += lost->value;
    if (!edge.Offer(text, at, cost)) break;
  }
  return edge.place;
}

}  // namespace

WordRange ChooseEdges(const AlignText& text, std::span<const Matched> matched, WordRange bounds,
                      float word_cost) {
  // Neither edge moves past the middle match, so the result is not empty.
  const uint32_t middle = matched[matched.size() / 2].words.begin;
  return {ChooseBegin(text, matched, bounds.begin, middle, word_cost),
          ChooseEnd(text, matched, bounds.end, middle, word_cost)};
}

uint32_t ClosingBytes(std::string_view text, uint32_t at) {
  size_t end = at;
  for (int marks = 0; marks < kMostClosingMarks && end < text.size(); ++marks) {
    size_t next = end;
    const char32_t c = NextCodePoint(text, next);
    const int8_t type = u_charType(static_cast<UChar32>(c));
    const bool closes = c == '"' || type == U_END_PUNCTUATION || type == U_FINAL_PUNCTUATION;
    if (!closes && !EndsSentence(c)) break;
    end = next;
  }
  return static_cast<uint32_t>(end - at);
}

}  // namespace reprise
