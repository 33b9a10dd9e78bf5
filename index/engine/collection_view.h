#ifndef REPRISE_INDEX_ENGINE_COLLECTION_VIEW_H_
#define REPRISE_INDEX_ENGINE_COLLECTION_VIEW_H_

#include <functional>
#include <memory>
#include <optional>

#include "index/engine/fingerprinter.h"
#include "index/store/documents.h"
#include "index/store/postings_view.h"

namespace reprise {

// One request's unchanging picture of a collection, in which expired documents are gone.
// Thread-safe; must not outlive the collection.
struct CollectionView {
  // False if the document was deleted, was replaced or has expired.
  absl::StatusOr<bool> Read(DocNumber number, Parts parts, StoredDocument& record) const;
  absl::StatusOr<bool> ReadById(std::string_view id, Parts parts, StoredDocument& record) const;

  // Visits the documents from number `first` on, in order, while `visit` returns true.
  absl::Status Scan(DocNumber first, Parts parts,
                    const std::function<absl::StatusOr<bool>(const StoredDocument&)>& visit) const;

  bool HasExpired(const StoredDocument& record) const {
    return record.head.put_time() < oldest_put_time;
  }

  const std::string& name() const { return definition.collection().name(); }
  const v1::CollectionSettings& settings() const { return definition.collection().settings(); }

  const stored::Collection& definition;
  const Fingerprinter& fingerprinter;
  // Has the postings of every document in `documents`, and may have others.
  std::shared_ptr<const PostingsView> postings;
  DocumentSnapshot documents;
  int64_t oldest_put_time;
};

}  // namespace reprise

#endif  // REPRISE_INDEX_ENGINE_COLLECTION_VIEW_H_
