#include "index/align/runs.h"

#include <algorithm>

namespace reprise {
namespace {

// Of a window that the source repeats, only so many places are tried.
constexpr size_t kMostRunPlaces = 16;

Buffer<uint64_t> Windows(const Horner& horner, const AlignText& text) {
  Buffer<uint64_t> windows;
  horner.Roll(text.shingled.word_hashes, windows);
  return windows;
}

// Adds `run`, which ends after all `runs`. Where it overlaps the last, the longer keeps the words.
void AddRun(Match run, std::vector<Match>& runs) {
  if (!runs.empty() && runs.back().query.end > run.query.begin) {
    Match& last = runs.back();
    if (last.query.size() >= run.query.size()) {
      run = ClipRun(run, {last.query.end, run.query.end});
    } else {
      last = ClipRun(last, {last.query.begin, run.query.begin});
      if (last.query.size() == 0) runs.pop_back();
    }
  }
  runs.push_back(run);
}

}  // namespace

Match RunThrough(const TextPair& texts, uint32_t query, uint32_t source, WordRange bounds) {
  const Buffer<uint64_t>& a = texts.query.shingled.word_hashes;
  const Buffer<uint64_t>& b = texts.source.shingled.word_hashes;
  Match run{{query, query}, {source, source}};
  while (run.query.begin > bounds.begin && run.source.begin > 0 &&
         a[run.query.begin - 1] == b[run.source.begin - 1]) {
    --run.query.begin;
    --run.source.begin;
  }
  while (run.query.end < bounds.end && run.source.end < b.size() &&
         a[run.query.end] == b[run.source.end]) {
    ++run.query.end;
    ++run.source.end;
  }
  return run;
}

Match ClipRun(const Match& run, WordRange bounds) {
  const uint32_t begin = std::clamp(bounds.begin, run.query.begin, run.query.end);
  const uint32_t end = std::clamp(bounds.end, begin, run.query.end);
  const uint32_t shift = run.source.begin - run.query.begin;
  return {{begin, end}, {begin + shift, end + shift}};
}

RunFinder::RunFinder(const Horner& horner, const AlignText& query)
    : horner_(horner), windows_(Windows(horner, query)) {}

std::vector<Match> RunFinder::Find(const TextPair& texts) const {
  std::vector<Match> runs;
  const Occurrences in_source(windows_.Look(Windows(horner_, texts.source)), windows_.distinct());
  if (in_source.empty()) return runs;
  const std::span<const uint32_t> windows = windows_.numbers();
  const auto last_word = static_cast<uint32_t>(horner_.window() - 1);
  for (uint32_t at = 0; at < windows.size(); ++at) {
    const std::span<const uint32_t> places = in_source.Of(windows[at]);
    if (places.empty()) continue;
    const WordRange bounds{runs.empty() ? 0 : runs.back().query.begin, AllWords(texts.query).end};
    // Places after the last run come first, as a copy tends to go on where it left off.
    const size_t next =
        runs.empty() ? 0
                     : std::ranges::lower_bound(places, runs.back().source.end) - places.begin();
    Match best;
    for (size_t tried = 0; tried < std::min(places.size(), kMostRunPlaces); ++tried) {
      const uint32_t place = places[(next + tried) % places.size()];
      const Match run = RunThrough(texts, at + last_word, place + last_word, bounds);
      if (run.query.end > at + last_word && run.query.size() > best.query.size()) best = run;
    }
    if (best.query.size() == 0) continue;
    AddRun(best, runs);
    at = best.query.end - last_word - 1;
  }
  return runs;
}

}  // namespace reprise
