#include <set>

#include "index/analysis/analyzer.h"
#include "index/collection/settings.h"
#include "index/plagiarism/programs/check.h"
#include "index/plagiarism/review/warnings.h"
#include "index/search/phrase.h"
#include "services/handlers/checking.h"
#include "services/handlers/handlers.h"

namespace reprise::services::handlers {

Answer<v1::CheckPlagiarismResponse> CheckPlagiarism(Context& context,
                                                    const v1::CheckPlagiarismRequest& request) {
  ASSIGN_OR_RETURN(const collection::CollectionView view, context.View(request.collection()));
  ASSIGN_OR_RETURN(v1::CheckPlagiarismResponse response, CheckIn(context, view, request));
  // Only ids are looked up here. A pattern or a metadata value would take a scan for each call.
  const v1::Exclusions& exclusions = request.exclusions();
  std::set<std::string_view> known(exclusions.source_patterns().begin(),
                                   exclusions.source_patterns().end());
  for (const v1::Document& source : request.against()) known.insert(source.id());
  for (const std::string& id : exclusions.source_ids()) {
    if (!known.insert(id).second) continue;
    ASSIGN_OR_RETURN(const auto entry, view.documents->Find(id));
    if (!entry.has_value()) response.add_warnings(plagiarism::review::UnusedExclusionWarning(id));
  }
  return response;
}

Answer<v1::CompareResponse> Compare(Context& context, const v1::CompareRequest& request) {
  ASSIGN_OR_RETURN(const sketch::ShingleOptions shingles,
                   collection::ShingleOptionsFrom(request.shingle(), request.unit()));
  if (analysis::AnalyzerFor(shingles.unit).traits().programs) context.ReadPrograms();
  ASSIGN_OR_RETURN(const v1::Exclusions exclusions,
                   WithTemplateText(context, request.exclusions()));
  ASSIGN_OR_RETURN(const v1::Document* query, PartWithText(context, "query", request.query()));
  ASSIGN_OR_RETURN(const v1::Document* source, PartWithText(context, "source", request.source()));
  return plagiarism::programs::CompareInAnyUnit(
      *query, *source, exclusions, shingles.size, request.language(),
      {.seed = request.has_seed() ? request.seed() : hash::kDefaultSeed,
       .unit = shingles.unit,
       .include_text = request.include_text(),
       .cancellation = context.cancellation()});
}

Answer<v1::FindPhraseResponse> FindPhrase(Context& context, const v1::FindPhraseRequest& request) {
  ASSIGN_OR_RETURN(const collection::CollectionView view, context.View(request.collection()));
  return search::FindPhrase(view, request, context.cancellation());
}

}  // namespace reprise::services::handlers
