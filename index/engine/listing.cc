#include "index/engine/listing.h"

#include "absl/strings/escaping.h"
#include "index/engine/limits.h"
#include "index/text/quote.h"

namespace reprise {
namespace {

// Half of what a gRPC client takes by default.
constexpr size_t kPageBytes = size_t{2} << 20;

std::string TokenPrefix(std::string_view list) {
  KeyStream keys(kDefaultSeed, KeyUse::kDigest);
  return absl::StrCat(absl::Hex(DotProduct(keys).Hash(list)), ":");
}

}  // namespace

absl::StatusOr<v1::Document> GetDocument(const CollectionView& view, const std::string& id) {
  StoredDocument record;
  ASSIGN_OR_RETURN(const bool found, view.ReadById(id, Parts::kHeadAndText, record));
  if (!found) {
    return absl::NotFoundError(
        absl::StrCat("collection ", Quoted(view.name()), " has no document ", Quoted(id)));
  }
  v1::Document document;
  document.set_id(id);
  document.set_text(std::move(record.text));
  document.mutable_metadata()->swap(*record.head.mutable_metadata());
  if (record.head.has_layout()) *document.mutable_layout() = record.head.layout();
  return document;
}

absl::StatusOr<v1::ListDocumentsResponse> ListDocuments(const CollectionView& view,
                                                        const v1::ListDocumentsRequest& request) {
  const std::string list = "ListDocuments " + view.name();
  ASSIGN_OR_RETURN(const std::string first, DecodePageToken(list, request.page_token()));
  v1::ListDocumentsResponse response;
  StoredDocument record;
  size_t bytes = 0;
  RETURN_IF_ERROR(view.documents.ScanIds(
      first, [&](std::string_view id, const IdEntry& entry) -> absl::StatusOr<bool> {
        ASSIGN_OR_RETURN(const bool live, view.Read(entry.number, Parts::kHead, record));
        if (!live) return true;
        if (response.documents_size() >= static_cast<int>(PageSize(request.page_size())) ||
            bytes >= kPageBytes) {
          response.set_next_page_token(EncodePageToken(list, id));
          return false;
        }
        v1::DocumentSummary& summary = *response.add_documents();
        summary.set_id(record.head.id());
        summary.set_text_bytes(entry.text_bytes);
        summary.mutable_metadata()->swap(*record.head.mutable_metadata());
        bytes += summary.ByteSizeLong();
        return true;
      }));
  return response;
}

std::string EncodePageToken(std::string_view list, std::string_view place) {
  return absl::WebSafeBase64Escape(absl::StrCat(TokenPrefix(list), Absl(place)));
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

}  // namespace reprise
