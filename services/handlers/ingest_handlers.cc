#include "index/collection/limits.h"
#include "index/collection/settings.h"
#include "index/search/similar.h"
#include "services/handlers/handlers.h"

namespace reprise::services::handlers {
namespace {

constexpr int kAllCores = 0;  // For preparing one batch.

absl::StatusOr<const v1::Document*> Storable(Context& context, const std::string& collection,
                                             const v1::Document& document) {
  RETURN_IF_ERROR(collection::CheckStorable(document));
  context.ReadAsFor(collection, document, /*for_writing=*/true);
  return context.WithText(document);
}

template <typename Request>
std::optional<double> SkipThreshold(const Request& request) {
  return request.has_skip_if_similar() ? std::optional(request.skip_if_similar()) : std::nullopt;
}

// Sets the batch's collection, which is made if there is none, and its threshold.
absl::Status OpenCollection(Context& context, const std::string& name,
                            std::optional<double> skip_if_similar, PreparedBatch& batch) {
  ASSIGN_OR_RETURN(collection::Catalog* const catalog, context.ForWriting());
  // A refused call must not leave a collection behind, with settings that do not suit its caller.
  if (skip_if_similar.has_value() &&
      absl::IsNotFound(catalog->Find(name, context.cancellation()).status())) {
    ASSIGN_OR_RETURN(const stored::Collection planned,
                     collection::PlanCollection(collection::CollectionName(name), {}));
    RETURN_IF_ERROR(search::ThresholdFor(planned.collection(), skip_if_similar).status());
  }
  ASSIGN_OR_RETURN(batch.collection, catalog->FindOrCreate(name, context.cancellation()));
  batch.skip_if_similar = skip_if_similar;
  return absl::OkStatus();
}

// All the work on the documents that needs no turn to write.
absl::Status PrepareDocuments(std::span<const v1::Document* const> documents, int threads,
                              const base::Cancellation& cancellation, PreparedBatch& batch) {
  ASSIGN_OR_RETURN(batch.prepared_documents,
                   batch.collection->Prepare(documents, cancellation, threads,
                                             std::move(batch.prepared_documents)));
  batch.screenings.clear();
  if (!batch.skip_if_similar.has_value()) return absl::OkStatus();
  ASSIGN_OR_RETURN(const collection::CollectionView view, batch.collection->View());
  ASSIGN_OR_RETURN(const double threshold,
                   search::ThresholdFor(view.definition.collection(), batch.skip_if_similar));
  ASSIGN_OR_RETURN(
      batch.screenings,
      search::StartScreening(view, threshold, batch.prepared_documents, threads, cancellation));
  // A single put is waited for, so it is not the one to pay for making the next ones quicker.
  if (documents.size() > 1) {
    batch.collection->store().ExpectLookups(
        documents.size() *
            (threshold == 1 ? 1 : search::BandsToRead(view.fingerprinter.banding(), threshold)),
        cancellation);
  }
  return absl::OkStatus();
}

// One part of all the batches, as one array. They are moved into `joined` if there are several.
template <typename Element>
std::span<Element> Join(std::span<PreparedBatch* const> batches,
                        std::vector<Element> PreparedBatch::*part, std::vector<Element>& joined) {
  if (batches.size() == 1) return batches[0]->*part;
  for (PreparedBatch* batch : batches) std::ranges::move(batch->*part, std::back_inserter(joined));
  return joined;
}

absl::Status CommitAndCount(std::span<PreparedBatch* const> batches,
                            const base::Cancellation& cancellation) {
  using Outcome = collection::PreparedDocument::Outcome;
  std::vector<collection::PreparedDocument> joined_documents;
  std::vector<search::Screening> joined_screenings;
  const std::span documents = Join(batches, &PreparedBatch::prepared_documents, joined_documents);
  const std::span screenings = Join(batches, &PreparedBatch::screenings, joined_screenings);
  const std::optional<double> threshold = batches.front()->skip_if_similar;
  const auto screen = [&](const collection::CollectionView& view) {
    return search::FinishScreening(view, *threshold, documents, screenings, cancellation);
  };
  collection::Collection& collection = *batches.front()->collection;
  RETURN_IF_ERROR(threshold.has_value()
                      ? collection.ScreenAndCommit(documents, screen, cancellation)
                      : collection.Commit(documents, cancellation));

  size_t first = 0;
  for (PreparedBatch* batch : batches) {
    const std::span own = documents.subspan(first, batch->positions.size());
    const auto count = [own](Outcome outcome) {
      return std::ranges::count(own, outcome, &collection::PreparedDocument::outcome);
    };
    batch->response.set_added(count(Outcome::kAdded));
    batch->response.set_replaced(count(Outcome::kReplaced));
    batch->response.set_unchanged(count(Outcome::kUnchanged));
    for (size_t i = 0; i < own.size(); ++i) {
      if (own[i].outcome != Outcome::kSkipped) continue;
      v1::SkippedDocument& skipped = *batch->response.add_skipped();
      skipped.set_index(batch->positions[i]);
      for (search::Screening::NearCopy& copy : screenings[first + i].near_copies)
        *skipped.add_matches() = std::move(copy.match);
    }
    first += own.size();
  }
  return absl::OkStatus();
}

}  // namespace

Answer<v1::PutDocumentResponse> PutDocument(Context& context,
                                            const v1::PutDocumentRequest& request) {
  ASSIGN_OR_RETURN(const v1::Document* document,
                   Storable(context, request.collection(), request.document()));
  PreparedBatch batch{.positions = {0}};
  RETURN_IF_ERROR(OpenCollection(context, request.collection(), SkipThreshold(request), batch));
  RETURN_IF_ERROR(PrepareDocuments({&document, 1}, /*threads=*/1, context.cancellation(), batch));
  RETURN_IF_ERROR(CommitAndCount(std::array{&batch}, context.cancellation()));
  v1::PutDocumentResponse response;
  response.set_stored(batch.response.skipped().empty());
  if (!response.stored()) *response.mutable_matches() = batch.response.skipped(0).matches();
  return response;
}

absl::Status PrepareBatch(Context& context, const v1::PutDocumentsRequest& request, int threads,
                          PreparedBatch& batch) {
  RETURN_IF_ERROR(collection::CheckBatchSize(request.documents_size()));
  batch.response.Clear();
  batch.positions.clear();
  std::vector<const v1::Document*> documents;
  for (int i = 0; i < request.documents_size(); ++i) {
    const absl::StatusOr<const v1::Document*> document =
        Storable(context, request.collection(), request.documents(i));
    if (document.ok()) {
      documents.push_back(*document);
      batch.positions.push_back(i);
      continue;
    }
    if (!absl::IsInvalidArgument(document.status())) return document.status();
    v1::Rejection& rejection = *batch.response.add_rejected();
    rejection.set_index(i);
    rejection.set_reason(base::Message(document.status()));
  }
  RETURN_IF_ERROR(OpenCollection(context, request.collection(), SkipThreshold(request), batch));
  return PrepareDocuments(documents, threads, context.cancellation(), batch);
}

absl::Status CommitBatches(std::span<PreparedBatch* const> batches) {
  return CommitAndCount(batches, {});
}

absl::Status PrepareAhead(Context& context, const v1::PutDocumentsRequest& request,
                          PreparedBatch& batch) {
  if (std::ranges::any_of(request.documents(), &v1::Document::has_file)) {
    return absl::FailedPreconditionError("files are parsed in their turn");
  }
  ASSIGN_OR_RETURN(collection::Catalog* const catalog, context.ForWriting());
  RETURN_IF_ERROR(catalog->Find(request.collection(), context.cancellation()).status());
  batch.catalog = context.catalog();
  return PrepareBatch(context, request, kAllCores, batch);
}

Answer<v1::PutDocumentsResponse> PutDocuments(Context& context,
                                              const v1::PutDocumentsRequest& request) {
  PreparedBatch own;
  PreparedBatch* batch = context.prepared();
  if (batch != nullptr) {
    // The collection may have been reindexed, deleted or opened anew since.
    ASSIGN_OR_RETURN(collection::Catalog* const catalog, context.ForWriting());
    if (catalog->Find(request.collection(), context.cancellation()).value_or(nullptr) !=
        batch->collection)
      batch = nullptr;
  }
  if (batch == nullptr) {
    batch = &own;
    RETURN_IF_ERROR(PrepareBatch(context, request, kAllCores, own));
  }
  RETURN_IF_ERROR(CommitAndCount(std::array{batch}, context.cancellation()));
  return std::move(batch->response);
}

Answer<v1::DeleteDocumentsResponse> DeleteDocuments(Context& context,
                                                    const v1::DeleteDocumentsRequest& request) {
  RETURN_IF_ERROR(collection::CheckBatchSize(request.ids_size()));
  ASSIGN_OR_RETURN(collection::Catalog* const catalog, context.ForWriting());
  const absl::StatusOr<std::shared_ptr<collection::Collection>> collection =
      catalog->Find(request.collection(), context.cancellation());
  if (absl::IsNotFound(collection.status()) &&
      collection::CollectionName(request.collection()) == collection::kDefaultCollection) {
    v1::DeleteDocumentsResponse response;
    *response.mutable_missing() = request.ids();
    return response;
  }
  RETURN_IF_ERROR(collection.status());
  return (*collection)
      ->Delete(std::vector(request.ids().begin(), request.ids().end()), context.cancellation());
}

}  // namespace reprise::services::handlers
