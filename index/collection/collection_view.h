#ifndef REPRISE_INDEX_COLLECTION_COLLECTION_VIEW_H_
#define REPRISE_INDEX_COLLECTION_COLLECTION_VIEW_H_

#include <functional>
#include <memory>
#include <optional>

#include "index/collection/fingerprinter.h"
#include "index/collection/short_texts.h"
#include "index/store/snapshot.h"

namespace reprise::collection {

// One request's unchanging picture of a collection, in which expired documents are gone.
// Thread-safe; must not outlive the collection.
struct CollectionView {
  // False if the document was deleted, was replaced or has expired.
  absl::StatusOr<bool> Read(store::DocNumber number, store::Parts parts,
                            store::StoredDocument& record) const;
  absl::StatusOr<bool> ReadById(std::string_view id, store::Parts parts,
                                store::StoredDocument& record) const;

  // Visits the documents from number `first` on, in order, while `visit` returns true.
  absl::Status Scan(
      store::DocNumber first, store::Parts parts,
      const std::function<absl::StatusOr<bool>(const store::StoredDocument&)>& visit) const;

  // As DocumentSnapshot::ExpectReads, for the documents of a list.
  void ExpectReads(const store::PostingList& list) const {
    documents->ExpectReads([&list] {
      std::vector<store::DocNumber> numbers;
      store::AppendDocuments(list, numbers);
      return numbers;
    });
  }

  bool HasExpired(const store::StoredDocument& record) const {
    return record.header.put_time() < oldest_put_time;
  }

  const std::string& name() const { return definition.collection().name(); }
  const v1::CollectionSettings& settings() const { return definition.collection().settings(); }

  const stored::Collection& definition;
  const Fingerprinter& fingerprinter;
  // Has the postings of every document in `documents`, and may have others.
  std::shared_ptr<const store::PostingsSnapshot> postings;
  std::shared_ptr<const store::DocumentSnapshot> documents;
  int64_t oldest_put_time;
  ShortTexts& short_texts;
};

}  // namespace reprise::collection

#endif  // REPRISE_INDEX_COLLECTION_COLLECTION_VIEW_H_
