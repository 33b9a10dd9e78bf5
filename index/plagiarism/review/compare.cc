#include "index/plagiarism/review/compare.h"

#include <algorithm>

#include "index/sketch/overlap.h"

namespace reprise::plagiarism::review {
namespace {

double JaccardOf(const align::TextPair& texts, const sketch::Shingler& shingler) {
  base::Buffer<uint64_t> shingles;
  shingler.Roll(texts.query.word_hashes, shingles);
  sketch::ShingleSet set(shingles);
  shingler.Roll(texts.source.word_hashes, shingles);
  return set.Compare(shingles).jaccard();
}

// The fields that both kinds of response have.
template <typename From, typename To>
void CopyAboutQuery(const From& from, To& to) {
  to.set_query(from.query());
  to.set_similarity(from.similarity());
  to.set_verbatim_similarity(from.verbatim_similarity());
  to.set_close_similarity(from.close_similarity());
  to.set_similarity_with_loose(from.similarity_with_loose());
  *to.mutable_warnings() = from.warnings();
  to.set_words(from.words());
  to.set_counted_words(from.counted_words());
  to.set_matched_words(from.matched_words());
  *to.mutable_excluded_ranges() = from.excluded_ranges();
  *to.mutable_ocr_ranges() = from.ocr_ranges();
  to.set_ocr_words(from.ocr_words());
  *to.mutable_flags() = from.flags();
  if (from.has_detail()) *to.mutable_detail() = from.detail();
}

}  // namespace

absl::StatusOr<v1::CompareResponse> CompareDocuments(const v1::Document& query,
                                                     const v1::Document& source,
                                                     const v1::Exclusions& exclusions,
                                                     int shingle_size,
                                                     const ReviewOptions& options) {
  const SourceView view = ViewOf(source);
  ASSIGN_OR_RETURN(const std::unique_ptr<Review> review, Review::Start(query, exclusions, options));
  RETURN_IF_ERROR(review->Add(0, view).status());
  const double jaccard = JaccardOf({review->submission().text(), review->last_source()},
                                   sketch::Shingler(options.seed, {shingle_size, options.unit}));
  ASSIGN_OR_RETURN(v1::CheckPlagiarismResponse check,
                   review->Finish([&view](uint64_t /*key*/) { return view; }));
  v1::CompareResponse response = AsComparison(std::move(check), query.warnings_size(), source);
  response.set_jaccard(jaccard);
  return response;
}

v1::CompareResponse AsComparison(v1::CheckPlagiarismResponse check, int query_remarks,
                                 const v1::Document& source) {
  v1::CompareResponse response;
  CopyAboutQuery(check, response);
  response.set_source(source.id());
  // The remarks on both files come first.
  auto& warnings = *response.mutable_warnings();
  for (const std::string& warning : source.warnings()) warnings.Add("the source: " + warning);
  std::rotate(warnings.pointer_begin() + query_remarks,
              warnings.pointer_end() - source.warnings_size(), warnings.pointer_end());
  for (auto* sources : {check.mutable_sources(), check.mutable_excluded_sources()}) {
    for (v1::Source& only : *sources) {
      response.mutable_passages()->Swap(only.mutable_passages());
      response.mutable_excluded_passages()->Swap(only.mutable_excluded_passages());
    }
  }
  return response;
}

v1::CheckPlagiarismResponse AsCheck(const v1::CompareResponse& comparison) {
  v1::CheckPlagiarismResponse check;
  CopyAboutQuery(comparison, check);
  const bool counts = !comparison.passages().empty();
  const auto& excluded = comparison.excluded_passages();
  if (!counts && excluded.empty()) return check;
  v1::Source& source = counts ? *check.add_sources() : *check.add_excluded_sources();
  source.set_id(comparison.source());
  source.set_similarity(comparison.similarity());
  source.set_verbatim_similarity(comparison.verbatim_similarity());
  source.set_primary(counts);
  source.set_primary_similarity(comparison.similarity());
  source.set_matched_words(comparison.matched_words());
  *source.mutable_passages() = comparison.passages();
  *source.mutable_excluded_passages() = excluded;
  if (!counts) {
    source.set_reason(std::max_element(excluded.begin(), excluded.end(),
                                       [](const v1::Passage& a, const v1::Passage& b) {
                                         return a.words() < b.words();
                                       })
                          ->reason());
  }
  return check;
}

}  // namespace reprise::plagiarism::review
