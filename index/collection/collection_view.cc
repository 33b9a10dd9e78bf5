#include "index/collection/collection_view.h"

namespace reprise::collection {

absl::StatusOr<bool> CollectionView::Read(store::DocNumber number, store::Parts parts,
                                          store::StoredDocument& record) const {
  ASSIGN_OR_RETURN(const bool found, documents->Read(number, parts, record));
  return found && !HasExpired(record);
}

absl::StatusOr<bool> CollectionView::ReadById(std::string_view id, store::Parts parts,
                                              store::StoredDocument& record) const {
  ASSIGN_OR_RETURN(const std::optional<store::IdEntry> entry, documents->Find(id));
  if (!entry.has_value()) return false;
  return Read(entry->number, parts, record);
}

absl::Status CollectionView::Scan(
    store::DocNumber first, store::Parts parts,
    const std::function<absl::StatusOr<bool>(const store::StoredDocument&)>& visit) const {
  return documents->ScanRecords(first, parts,
                                [&](const store::StoredDocument& record) -> absl::StatusOr<bool> {
                                  return HasExpired(record) ? true : visit(record);
                                });
}

}  // namespace reprise::collection
