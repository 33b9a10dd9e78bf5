#include "index/review/templates.h"

#include <algorithm>
#include <optional>

#include "index/hash/flat_table.h"
#include "index/hash/horner.h"
#include "index/review/offsets.h"

namespace reprise {
namespace {

// In words, and in characters with Unit::kChar.
struct TemplateScale {
  uint32_t seed;    // So many in a row start a stretch,
  uint32_t resume;  // and so many carry it on after an edit
  uint32_t edit;    // of at most this length.
};
constexpr TemplateScale kWordScale{.seed = 3, .resume = 2, .edit = 3};
constexpr TemplateScale kCharScale{.seed = 12, .resume = 8, .edit = 3};
// Ordinary words that a stretch must share, unless it is a whole sentence or line.
constexpr float kLeastTemplateWords = 8;
constexpr size_t kPlacesTried = 8;

class TemplateMatcher {
 public:
  TemplateMatcher(const TextPair& texts, Unit unit)
      : texts_(texts),
        unit_(unit),
        scale_(unit == Unit::kChar ? kCharScale : kWordScale),
        query_(texts.query.shingled.word_hashes),
        source_(texts.source.shingled.word_hashes) {}

  std::vector<WordRange> Find() const {
    KeyStream keys(kDefaultSeed, KeyUse::kPhrase);
    const Horner horner(keys, scale_.seed);
    Buffer<uint64_t> seeds;
    horner.Roll(source_, seeds);
    // Each seed's first place, and from each place the next; both plus 1.
    FlatTable<uint32_t> first(seeds.size());
    std::vector<uint32_t> next(seeds.size());
    for (auto i = static_cast<uint32_t>(seeds.size()); i > 0; --i) {
      next[i - 1] = std::exchange(first[seeds[i - 1]], i);
    }

    horner.Roll(query_, seeds);
    std::vector<WordRange> found;
    for (uint32_t at = 0; at < seeds.size();) {
      const uint32_t* head = first.Find(seeds[at]);
      WordRange best;
      uint32_t place = head == nullptr ? 0 : *head;
      for (size_t tried = 0; place != 0 && tried < kPlacesTried; ++tried, place = next[place - 1]) {
        const WordRange stretch = StretchFrom({at, place - 1});
        if (stretch.size() > best.size()) best = stretch;
      }
      at = std::max(at + 1, best.end);
      if (best.size() == 0) continue;
      if (!found.empty() && found.back().end >= best.begin) {
        found.back().end = best.end;
      } else {
        found.push_back(best);
      }
    }
    return found;
  }

 private:
  struct Place {
    uint32_t query;
    uint32_t source;
  };

  uint32_t RunLength(Place from, size_t most) const {
    most = std::min({most, query_.size() - from.query, source_.size() - from.source});
    uint32_t length = 0;
    while (length < most && query_[from.query + length] == source_[from.source + length]) ++length;
    return length;
  }

  // The nearest place after an edit at which the texts agree again.
  std::optional<Place> Resume(Place from) const {
    // Words added between two sentences are the writer's own, however few.
    const bool between = StartsSentence(texts_.source, from.source);
    for (uint32_t total = 1; total <= 2 * scale_.edit; ++total) {
      for (uint32_t skip = 0; skip <= std::min(total, scale_.edit); ++skip) {
        const Place to{from.query + skip, from.source + total - skip};
        if (total - skip > scale_.edit || (between && 2 * skip > total)) continue;
        if (to.query >= query_.size() || to.source >= source_.size()) continue;
        if (RunLength(to, scale_.resume) == scale_.resume) return to;
      }
    }
    return std::nullopt;
  }

  static bool StartsSentence(const AlignText& text, uint32_t word) {
    if (word == 0 || word == text.shingled.words.size()) return true;
    const std::string_view gap = GapBefore(text.text, text.shingled.words, word);
    return gap.find_first_of("\n.?!:") != std::string::npos ||
           gap.find("。") != std::string::npos || gap.find("？") != std::string::npos;
  }

  // How many words lie between `edge` and the end of the source's sentence in the direction `step`,
  // if they are few enough to have been edited and the query's sentence ends there too.
  std::optional<uint32_t> ToSentenceEdge(Place edge, int step) const {
    const auto distance = [&](const AlignText& text, uint32_t word) -> std::optional<uint32_t> {
      for (uint32_t words = 0; words <= scale_.edit; ++words, word += step) {
        if (StartsSentence(text, word)) return words;
      }
      return std::nullopt;
    };
    const std::optional<uint32_t> in_source = distance(texts_.source, edge.source);
    return in_source.value_or(0) == 0 ? in_source : distance(texts_.query, edge.query);
  }

  // Empty if too little is shared.
  WordRange StretchFrom(Place start) const {
    float shared = 0;
    Place end = start;
    for (std::optional<Place> at = start; at.has_value(); at = Resume(end)) {
      const uint32_t length = RunLength(*at, SIZE_MAX);
      end = {at->query + length, at->source + length};
      shared += OrdinaryWords(texts_.query.shingled.words, {at->query, end.query}, unit_);
    }
    const std::optional<uint32_t> before = ToSentenceEdge(start, -1);
    const std::optional<uint32_t> after = ToSentenceEdge(end, 1);
    const WordRange stretch{start.query - before.value_or(0), end.query + after.value_or(0)};
    const bool whole =
        before.has_value() && after.has_value() && 2 * (*before + *after) < end.query - start.query;
    return shared >= kLeastTemplateWords || whole ? stretch : WordRange{};
  }

  TextPair texts_;
  Unit unit_;
  TemplateScale scale_;
  std::span<const uint64_t> query_;
  std::span<const uint64_t> source_;
};

}  // namespace

std::vector<WordRange> FindTemplateText(const TextPair& texts, Unit unit) {
  return TemplateMatcher(texts, unit).Find();
}

}  // namespace reprise
