#include "index/collection/limits.h"
#include "index/collection/verify.h"
#include "index/search/listing.h"
#include "index/search/stats.h"
#include "services/handlers/handlers.h"

namespace reprise::services::handlers {

Answer<v1::Collection> CreateCollection(Context& context,
                                        const v1::CreateCollectionRequest& request) {
  ASSIGN_OR_RETURN(collection::Catalog* const catalog, context.ForWriting());
  return catalog->Create(request.collection(), request.settings());
}

Answer<v1::ListCollectionsResponse> ListCollections(Context& context,
                                                    const v1::ListCollectionsRequest& request) {
  ASSIGN_OR_RETURN(const std::string first,
                   search::DecodePageToken("ListCollections", request.page_token()));
  ASSIGN_OR_RETURN(collection::Catalog* const catalog, context.ForReading());
  v1::ListCollectionsResponse response;
  ASSIGN_OR_RETURN(std::vector<v1::Collection> collections, catalog->List());
  for (v1::Collection& collection : collections) {
    if (collection.name() < first ||
        !context.principal().May(core::Right::kRead, collection.name())) {
      continue;
    }
    if (static_cast<size_t>(response.collections_size()) ==
        collection::PageSize(request.page_size())) {
      response.set_next_page_token(search::EncodePageToken("ListCollections", collection.name()));
      break;
    }
    *response.add_collections() = std::move(collection);
  }
  return response;
}

Answer<v1::DeleteCollectionResponse> DeleteCollection(Context& context,
                                                      const v1::DeleteCollectionRequest& request) {
  ASSIGN_OR_RETURN(collection::Catalog* const catalog, context.ForWriting());
  RETURN_IF_ERROR(catalog->Delete(request.collection(), context.cancellation()));
  return v1::DeleteCollectionResponse();
}

Answer<v1::Collection> ReindexCollection(Context& context,
                                         const v1::ReindexCollectionRequest& request) {
  ASSIGN_OR_RETURN(collection::Catalog* const catalog, context.ForWriting());
  return catalog->Reindex(request.collection(), request.settings(), context.cancellation());
}

Answer<v1::Stats> GetStats(Context& context, const v1::GetStatsRequest& request) {
  ASSIGN_OR_RETURN(const collection::CollectionView view, context.View(request.collection()));
  return search::GetStats(view);
}

Answer<v1::VerifyCollectionResponse> VerifyCollection(Context& context,
                                                      const v1::VerifyCollectionRequest& request) {
  ASSIGN_OR_RETURN(collection::Catalog* const catalog,
                   request.repair() ? context.ForWriting() : context.ForReading());
  ASSIGN_OR_RETURN(const std::shared_ptr<collection::Collection> collection,
                   catalog->Find(request.collection(), context.cancellation()));
  return collection::VerifyCollection(*collection, request.repair(), context.cancellation());
}

Answer<v1::PurgeResponse> Purge(Context& context, const v1::PurgeRequest& /*request*/) {
  ASSIGN_OR_RETURN(collection::Catalog* const catalog, context.ForWriting());
  v1::PurgeResponse response;
  response.set_disk_bytes_before(catalog->store().DiskBytes());
  RETURN_IF_ERROR(catalog->Purge(context.cancellation()));
  response.set_disk_bytes_after(catalog->store().DiskBytes());
  if (const char* warning = catalog->store().traits().purge_warning) response.add_warnings(warning);
  return response;
}

}  // namespace reprise::services::handlers
