#include "index/plagiarism/review/source_writer.h"

#include <algorithm>
#include <utility>

#include "index/plagiarism/review/pieces.h"
#include "index/plagiarism/review/verbatim.h"

namespace reprise::plagiarism::review {
namespace {

constexpr size_t kContextBytes = 160;
// For all excerpts, beside twice the query's size. Once they are spent, each is cut short.
constexpr size_t kExcerptBytes = size_t{1} << 20;
constexpr size_t kCutExcerptBytes = 400;

// The stretches of a match that have one reason each, which is UNSPECIFIED where they count.
std::vector<std::pair<analysis::WordRange, v1::ExclusionReason>> SplitByReason(
    const ScoredMatch& match, const WordReasons& reasons) {
  const bool whole_source =
      match.reason == v1::EXCLUSION_REASON_SOURCE || match.reason == v1::EXCLUSION_REASON_OWN_WORK;
  std::vector<std::pair<analysis::WordRange, v1::ExclusionReason>> parts;
  ForEachStretch(
      match.words,
      [&](uint32_t word) {
        return whole_source || reasons.open(word) ? match.reason : reasons[word];
      },
      [&parts](analysis::WordRange words, v1::ExclusionReason reason) {
        parts.emplace_back(words, reason);
      });
  return parts;
}

}  // namespace

SourceWriter::SourceWriter(const align::Aligner& aligner, const Submission& submission,
                           const WordTotals& totals, bool include_text)
    : aligner_(aligner),
      submission_(submission),
      totals_(totals),
      include_text_(include_text),
      excerpt_bytes_left_(kExcerptBytes + 2 * submission.text().text.size()) {}

void SourceWriter::WriteScores(const Finding& finding, v1::Source& source) const {
  uint32_t verbatim_words = 0;
  double unusual_words = 0;
  for (const ScoredMatch& match : finding.scored) {
    verbatim_words += match.verbatim_words;
    unusual_words += match.unusual_words;
  }
  source.set_similarity(totals_.Share(finding.matched_words));
  source.set_verbatim_similarity(totals_.Share(verbatim_words));
  source.set_primary(finding.primary);
  source.set_primary_similarity(totals_.Share(finding.credited_words));
  source.set_matched_words(finding.matched_words);
  if (finding.role.classmate.has_value())
    source.set_unusual_similarity(totals_.Share(unusual_words));
}

void SourceWriter::Write(const Finding& finding, const SourceView& view, bool excerpts,
                         v1::Source& source) {
  source.set_id(finding.id);
  if (finding.role.submission != nullptr) source.set_submission(*finding.role.submission);
  *source.mutable_metadata() = view.metadata;
  WriteScores(finding, source);
  const inspection::CodePointIndex code_points(view.text);
  bool prepared = false;
  uint32_t longest = 0;
  for (size_t i = 0; i < finding.matches.size(); ++i) {
    const auto parts = SplitByReason(finding.scored[i], submission_.reasons());
    std::optional<MatchCutter> cutter;
    if (parts.size() > 1) {
      if (!std::exchange(prepared, true)) aligner_.Prepare(view.text, source_);
      cutter.emplace(align::TextPair{submission_.text(), source_}, finding.matches[i]);
    }
    for (const auto& [words, reason] : parts) {
      const align::Alignment part = cutter.has_value() ? cutter->Part(words) : finding.matches[i];
      const bool counts = reason == v1::EXCLUSION_REASON_UNSPECIFIED;
      v1::Passage& passage = counts ? *source.add_passages() : *source.add_excluded_passages();
      passage.set_query_start(submission_.code_points().At(part.query_bytes.begin));
      passage.set_query_end(submission_.code_points().At(part.query_bytes.end));
      passage.set_source_start(code_points.At(part.source_bytes.begin));
      passage.set_source_end(code_points.At(part.source_bytes.end));
      passage.set_score(part.score);
      passage.set_kind(part.identical ? v1::Passage::KIND_IDENTICAL : v1::Passage::KIND_EDITED);
      passage.set_loose(part.loose);
      passage.set_classmate(finding.role.classmate.has_value());
      passage.set_words(words.size());
      passage.set_primary(counts && finding.scored[i].primary());
      passage.set_match(finding.first_number + i);
      if (const auto page =
              inspection::PageAt(submission_.document().layout(), passage.query_start())) {
        passage.set_query_page(*page);
      }
      if (const auto page = inspection::PageAt(view.layout, passage.source_start())) {
        passage.set_source_page(*page);
      }
      passage.set_query_ocr(inspection::HasOcrText(submission_.document().layout(),
                                                   {passage.query_start(), passage.query_end()}));
      passage.set_source_ocr(
          inspection::HasOcrText(view.layout, {passage.source_start(), passage.source_end()}));
      if (include_text_) WriteRuns(RunsIn(finding.runs, words), passage);
      if (excerpts) Quote(view.text, part.source_bytes, *passage.mutable_source_text());
      if (counts) continue;
      passage.set_reason(reason);
      if (finding.matched_words == 0 && words.size() > longest) source.set_reason(reason);
      longest = std::max(longest, words.size());
    }
  }
}

void SourceWriter::WriteRuns(std::span<const analysis::WordRange> runs,
                             v1::Passage& passage) const {
  for (const analysis::WordRange run : runs) {
    const base::ByteRange bytes = submission_.words().bytes(run);
    v1::Range& range = *passage.add_verbatim_runs();
    range.set_start(submission_.code_points().At(bytes.begin));
    range.set_end(submission_.code_points().At(bytes.end));
  }
}

void SourceWriter::Quote(std::string_view text, base::ByteRange bytes, v1::Excerpt& excerpt) {
  const std::string_view whole = text.substr(bytes.begin, bytes.end - bytes.begin);
  const std::string_view shown =
      base::TruncateUtf8(whole, std::max(kCutExcerptBytes, excerpt_bytes_left_));
  excerpt_bytes_left_ -= std::min(excerpt_bytes_left_, shown.size());
  const size_t start =
      base::TruncateUtf8(text, bytes.begin - std::min<size_t>(bytes.begin, kContextBytes)).size();
  excerpt.set_before(std::string(text.substr(start, bytes.begin - start)));
  excerpt.set_text(std::string(shown));
  excerpt.set_cut(shown.size() < whole.size());
  excerpt.set_after(std::string(base::TruncateUtf8(text.substr(bytes.end), kContextBytes)));
}

}  // namespace reprise::plagiarism::review
