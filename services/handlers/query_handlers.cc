#include "index/collection/settings.h"
#include "index/search/listing.h"
#include "index/search/similar.h"
#include "index/search/slices.h"
#include "services/handlers/handlers.h"

namespace reprise::services::handlers {
namespace {

constexpr int kMaxBatchQueries = 1000;  // As proto/ and docs/guides/operations.md state.

// The document that a request brings, or null if it names a stored one.
absl::StatusOr<const v1::Document*> QueryOf(Context& context,
                                            const v1::FindSimilarRequest& request) {
  if (request.stored_id().empty()) return context.WithText(request.document());
  if (request.has_document()) {
    return absl::InvalidArgumentError("give either `document` or `stored_id`, not both");
  }
  return nullptr;
}

// `query` is what QueryOf gave. Thread-safe.
Answer<v1::FindSimilarResponse> AnswerQuery(const collection::CollectionView& view,
                                            const v1::FindSimilarRequest& request,
                                            const v1::Document* query,
                                            const base::Cancellation& cancellation) {
  search::SimilarOptions options{.exhaustive = request.exhaustive(),
                                 .oldest_first = request.oldest_first()};
  if (request.has_threshold()) options.threshold = request.threshold();
  if (request.has_limit()) options.limit = request.limit();
  for (const auto& [name, value] : request.metadata_filter()) options.metadata_filter[name] = value;
  v1::Document stored;
  if (query == nullptr) {
    ASSIGN_OR_RETURN(stored, search::GetDocument(view, request.stored_id()));
    query = &stored;
    options.ignored_id = request.stored_id();
  }
  ASSIGN_OR_RETURN(v1::FindSimilarResponse response,
                   search::FindSimilar(view, query->text(), options, cancellation));
  response.set_query(query->id());
  return response;
}

absl::Status AtRequest(int index, const absl::Status& status) {
  return base::At(absl::StrCat("requests[", index, "]"), status);
}

}  // namespace

Answer<v1::FindSimilarResponse> FindSimilar(Context& context,
                                            const v1::FindSimilarRequest& request) {
  context.ReadAsFor(request.collection(), request.document(), /*for_writing=*/false);
  ASSIGN_OR_RETURN(const v1::Document* query, QueryOf(context, request));
  ASSIGN_OR_RETURN(const collection::CollectionView view, context.View(request.collection()));
  return AnswerQuery(view, request, query, context.cancellation());
}

Answer<v1::BatchFindSimilarResponse> BatchFindSimilar(Context& context,
                                                      const v1::BatchFindSimilarRequest& request) {
  const int count = request.requests_size();
  if (count > kMaxBatchQueries) {
    return absl::InvalidArgumentError(
        absl::StrCat("the batch has ", count, " queries, and may have ", kMaxBatchQueries));
  }
  std::vector<const v1::Document*> queries;
  v1::BatchFindSimilarResponse response;
  for (int i = 0; i < count; ++i) {
    const v1::FindSimilarRequest& one = request.requests(i);
    // The caller's rights were checked on the batch's collection alone.
    if (!one.collection().empty() &&
        one.collection() != collection::CollectionName(request.collection())) {
      return AtRequest(i, absl::InvalidArgumentError("it names another collection than the batch"));
    }
    context.ReadAsFor(request.collection(), one.document(), /*for_writing=*/false);
    const absl::StatusOr<const v1::Document*> query = QueryOf(context, one);
    if (!query.ok()) return AtRequest(i, query.status());
    queries.push_back(*query);
    response.add_responses();
  }
  ASSIGN_OR_RETURN(const collection::CollectionView view, context.View(request.collection()));
  constexpr size_t kQueriesAtOnce = 8;  // Enough to be worth handing to a thread.
  RETURN_IF_ERROR(search::ForEachSlice(
      queries.size(), kQueriesAtOnce, /*threads=*/0, [&](size_t first, size_t end) -> absl::Status {
        RETURN_IF_ERROR(context.cancellation().Check());
        for (auto i = static_cast<int>(first); i < static_cast<int>(end); ++i) {
          Answer<v1::FindSimilarResponse> answer =
              AnswerQuery(view, request.requests(i), queries[i], context.cancellation());
          if (!answer.ok()) return AtRequest(i, answer.status());
          *response.mutable_responses(i) = *std::move(answer);
        }
        return absl::OkStatus();
      }));
  return response;
}

Answer<v1::Document> GetDocument(Context& context, const v1::GetDocumentRequest& request) {
  ASSIGN_OR_RETURN(const collection::CollectionView view, context.View(request.collection()));
  return search::GetDocument(view, request.id());
}

Answer<v1::ListDocumentsResponse> ListDocuments(Context& context,
                                                const v1::ListDocumentsRequest& request) {
  ASSIGN_OR_RETURN(const collection::CollectionView view, context.View(request.collection()));
  return search::ListDocuments(view, request);
}

}  // namespace reprise::services::handlers
