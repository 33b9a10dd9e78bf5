#include "index/align/aligner.h"

#include <algorithm>
#include <cmath>
#include <optional>

#include "index/align/anchors.h"
#include "index/align/chains.h"
#include "index/align/characters.h"
#include "index/align/groups.h"
#include "index/align/passages.h"
#include "index/align/runs.h"
#include "index/align/tuning.h"

namespace reprise {
namespace {

// The evidence that a passage needs. A very short text cannot give the usual amount, and long ones
// give chance more tries.
float LeastEvidence(const Rulers& rulers) {
  const float query = rulers.query.length();
  const float source = rulers.source.length();
  const float size = std::max(1.0F, query * source) / kUsualTermPairs;
  const float usual = std::max(kSmallTextEvidence, kPassageEvidence + kSizeCost * std::log(size));
  return std::clamp(kEvidencePerTerm * std::min(query, source), kTinyTextEvidence, usual);
}

}  // namespace

// The query's side of the steps that work on terms.
class TermAligner {
 public:
  explicit TermAligner(const AlignText& query) : anchors_(query.terms), ruler_(query.terms) {}

  absl::StatusOr<std::vector<Alignment>> Align(const TextPair& texts, std::span<const Match> runs,
                                               const Cancellation& cancellation) const {
    const Ruler source_ruler(texts.source.terms);
    const Rulers rulers{ruler_, source_ruler};
    const float least_evidence = LeastEvidence(rulers);
    ASSIGN_OR_RETURN(const std::vector<Anchor> anchors, anchors_.Find(texts, runs, cancellation));
    ASSIGN_OR_RETURN(
        const std::vector<Chain> chains,
        FindChains(anchors, rulers, std::min(kStartCost, least_evidence / 2), cancellation));
    return MakePassages(texts, rulers, FindGroups(texts, rulers, chains, runs, least_evidence),
                        runs);
  }

 private:
  AnchorFinder anchors_;
  Ruler ruler_;
};

class QueryIndex {
 public:
  QueryIndex(const AlignText& text, Unit unit, KeyStream keys)
      : text_(text),
        runs_(Horner(keys, unit == Unit::kChar ? SeedChars(text.shingled.words.size())
                                               : kAlwaysFoundWords),
              text) {
    if (unit == Unit::kWord) terms_.emplace(text);
  }

  absl::StatusOr<std::vector<Alignment>> Align(const AlignText& source,
                                               const Cancellation& cancellation) const {
    RETURN_IF_ERROR(cancellation.Check());
    const TextPair texts{text_, source};
    if (text_.shingled.words.empty()) return std::vector<Alignment>();
    if (text_.shingled.word_hashes == source.shingled.word_hashes) {
      return std::vector{MakePassage(texts, {AllWords(text_), AllWords(source)}, 1)};
    }
    const std::vector<Match> runs = runs_.Find(texts);
    return terms_ ? terms_->Align(texts, runs, cancellation)
                  : AlignCharacters(texts, runs, cancellation);
  }

 private:
  const AlignText& text_;
  RunFinder runs_;
  std::optional<TermAligner> terms_;  // Absent with Unit::kChar.
};

Aligner::Aligner(uint64_t seed, Unit unit)
    : seed_(seed), shingler_(seed, {.unit = unit}), term_finder_(shingler_) {}

void Aligner::Prepare(std::string_view text, AlignText& out) const {
  out.text = text;
  out.shingled.words.Split(text, shingler_.options().unit);
  shingler_.HashWords(out.shingled.words, out.shingled.word_hashes);
  out.shingled.shingles.clear();
  if (shingler_.options().unit == Unit::kWord) term_finder_.Find(text, out.shingled, out.terms);
}

AlignQuery Aligner::Index(const AlignText& query) const {
  return std::make_shared<QueryIndex>(query, shingler_.options().unit,
                                      KeyStream(seed_, KeyUse::kShingle));
}

absl::StatusOr<std::vector<Alignment>> Aligner::Align(const AlignQuery& query,
                                                      const AlignText& source,
                                                      const Cancellation& cancellation) const {
  return query->Align(source, cancellation);
}

}  // namespace reprise
