#include "index/engine/collection_view.h"

namespace reprise {

absl::StatusOr<bool> CollectionView::Read(DocNumber number, Parts parts,
                                          StoredDocument& record) const {
  ASSIGN_OR_RETURN(const bool found, documents.Read(number, parts, record));
  return found && !HasExpired(record);
}

absl::StatusOr<bool> CollectionView::ReadById(std::string_view id, Parts parts,
                                              StoredDocument& record) const {
  ASSIGN_OR_RETURN(const std::optional<IdEntry> entry, documents.Find(id));
  if (!entry.has_value()) return false;
  return Read(entry->number, parts, record);
}

absl::Status CollectionView::Scan(
    DocNumber first, Parts parts,
    const std::function<absl::StatusOr<bool>(const StoredDocument&)>& visit) const {
  return documents.ScanRecords(first, parts,
                               [&](const StoredDocument& record) -> absl::StatusOr<bool> {
                                 return HasExpired(record) ? true : visit(record);
                               });
}

}  // namespace reprise
