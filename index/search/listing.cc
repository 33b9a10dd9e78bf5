#include "index/search/listing.h"

#include "absl/strings/escaping.h"
#include "index/base/quote.h"
#include "index/collection/collection.h"
#include "index/collection/limits.h"
#include "index/search/text_listing.h"

namespace reprise::search {
namespace {

// Half of what a gRPC client takes by default.
constexpr size_t kPageBytes = size_t{2} << 20;

std::string TokenPrefix(std::string_view list) {
  hash::KeyStream keys(hash::kDefaultSeed, hash::KeyUse::kDigest);
  return absl::StrCat(absl::Hex(hash::DotProduct(keys).Hash(list)), ":");
}

}  // namespace

absl::StatusOr<v1::Document> GetDocument(const collection::CollectionView& view,
                                         const std::string& id) {
  store::StoredDocument record;
  ASSIGN_OR_RETURN(const bool found, view.ReadById(id, store::Parts::kHeaderAndText, record));
  if (!found) {
    return absl::NotFoundError(absl::StrCat("collection ", base::Quoted(view.name()),
                                            " has no document ", base::Quoted(id)));
  }
  return collection::DocumentOf(record);
}

absl::StatusOr<v1::ListDocumentsResponse> ListDocuments(const collection::CollectionView& view,
                                                        const v1::ListDocumentsRequest& request) {
  if (request.with_text()) return ListTexts(view, request);
  const std::string list = "ListDocuments " + view.name();
  ASSIGN_OR_RETURN(const std::string first, DecodePageToken(list, request.page_token()));
  v1::ListDocumentsResponse response;
  store::StoredDocument record;
  size_t bytes = 0;
  RETURN_IF_ERROR(view.documents->ScanIds(
      first, /*read_up_to=*/UINT64_MAX,
      [&](std::string_view id, const store::IdEntry& entry) -> absl::StatusOr<bool> {
        ASSIGN_OR_RETURN(const bool live, view.Read(entry.number, store::Parts::kHeader, record));
        if (!live) return true;
        if (response.documents_size() >=
                static_cast<int>(collection::PageSize(request.page_size())) ||
            bytes >= kPageBytes) {
          response.set_next_page_token(EncodePageToken(list, id));
          return false;
        }
        v1::DocumentSummary& summary = *response.add_documents();
        summary.set_id(record.header.id());
        summary.set_text_bytes(entry.text_bytes);
        summary.mutable_metadata()->swap(*record.header.mutable_metadata());
        bytes += summary.ByteSizeLong();
        return true;
      }));
  return response;
}

std::string EncodePageToken(std::string_view list, std::string_view place) {
  return absl::WebSafeBase64Escape(absl::StrCat(TokenPrefix(list), base::Absl(place)));
}

absl::StatusOr<std::string> DecodePageToken(std::string_view list, const std::string& token) {
  if (token.empty()) return token;
  const std::string prefix = TokenPrefix(list);
  std::string decoded;
  if (!absl::WebSafeBase64Unescape(token, &decoded) || !decoded.starts_with(prefix)) {
    return absl::InvalidArgumentError(
        "page_token does not come from this call with these arguments");
  }
  return decoded.substr(prefix.size());
}

}  // namespace reprise::search
