#include "index/engine/check.h"
#include "index/engine/phrase.h"
#include "index/engine/settings.h"
#include "index/review/compare.h"
#include "services/handlers.h"

namespace reprise::handlers {
namespace {

absl::StatusOr<const v1::Document*> PartWithText(Context& context, const std::string& part,
                                                 const v1::Document& document) {
  absl::StatusOr<const v1::Document*> read = context.WithText(document);
  return read.ok() ? read : At(part, read.status());
}

// With the text of each template that came as a file.
absl::StatusOr<v1::Exclusions> WithTemplateText(Context& context, v1::Exclusions exclusions) {
  RETURN_IF_ERROR(CheckExclusions(exclusions));
  for (v1::Document& handout : *exclusions.mutable_templates()) {
    ASSIGN_OR_RETURN(const v1::Document* read, PartWithText(context, "template", handout));
    handout = *read;
  }
  return exclusions;
}

}  // namespace

Answer<v1::CheckPlagiarismResponse> CheckPlagiarism(Context& context,
                                                    const v1::CheckPlagiarismRequest& request) {
  ASSIGN_OR_RETURN(const v1::Exclusions exclusions,
                   WithTemplateText(context, request.exclusions()));
  ASSIGN_OR_RETURN(const v1::Document* document, context.WithText(request.document()));
  ASSIGN_OR_RETURN(const CollectionView view, context.View(request.collection()));
  CheckOptions options{.include_text = request.include_text(), .exhaustive = request.exhaustive()};
  if (request.has_limit()) options.limit = request.limit();
  return reprise::CheckPlagiarism(view, *document, exclusions, options, context.cancellation());
}

Answer<v1::CompareResponse> Compare(Context& context, const v1::CompareRequest& request) {
  ASSIGN_OR_RETURN(const ShingleOptions shingles,
                   ShingleOptionsFrom(request.shingle(), request.unit()));
  ASSIGN_OR_RETURN(const v1::Exclusions exclusions,
                   WithTemplateText(context, request.exclusions()));
  ASSIGN_OR_RETURN(const v1::Document* query, PartWithText(context, "query", request.query()));
  ASSIGN_OR_RETURN(const v1::Document* source, PartWithText(context, "source", request.source()));
  return CompareDocuments(*query, *source, exclusions, shingles.size,
                          {.seed = request.has_seed() ? request.seed() : kDefaultSeed,
                           .unit = shingles.unit,
                           .include_text = request.include_text(),
                           .cancellation = context.cancellation()});
}

Answer<v1::FindPhraseResponse> FindPhrase(Context& context, const v1::FindPhraseRequest& request) {
  ASSIGN_OR_RETURN(const CollectionView view, context.View(request.collection()));
  return reprise::FindPhrase(view, request, context.cancellation());
}

}  // namespace reprise::handlers
