#ifndef REPRISE_INDEX_COLLECTION_COLLECTION_H_
#define REPRISE_INDEX_COLLECTION_COLLECTION_H_

#include <atomic>
#include <functional>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "index/collection/collection_view.h"
#include "index/collection/group_commit.h"
#include "index/collection/renewals.h"
#include "index/collection/workspace.h"
#include "index/store/store.h"
#include "reprise/v1/ingest.pb.h"

namespace reprise::collection {

struct CollectionOptions {
  store::PostingsOptions postings;
  // Seconds since 1970, for expiry. Default: the system's clock.
  std::function<int64_t()> clock;
};

// The rules for putting, replacing, deleting and expiring the documents of one collection, in
// whichever store. Thread-safe: writers take turns, and hold up no reader. A cancellation ends the
// wait for a turn.
class Collection {
 public:
  static absl::StatusOr<std::unique_ptr<Collection>> Open(store::Store& store,
                                                          const store::Listing& listing,
                                                          CollectionOptions options);

  const stored::Collection& definition() const { return definition_; }
  const Fingerprinter& fingerprinter() const { return fingerprinter_; }
  // For looking after the postings.
  store::CollectionStore& store() const { return *store_; }

  absl::StatusOr<CollectionView> View() const;

  // The documents have passed CheckStorable. Runs beside other calls. It reuses the memory of
  // `used`.
  absl::StatusOr<std::vector<PreparedDocument>> Prepare(
      std::span<const v1::Document* const> documents, const base::Cancellation& cancellation,
      int threads = 1, std::vector<PreparedDocument> used = {}) const;
  // The same for documents from another index, which keep the times of their puts.
  absl::StatusOr<std::vector<PreparedDocument>> PrepareCopies(
      std::span<const v1::Document* const> documents, std::span<const PutTimes> put_times,
      int threads) const;

  // Stores the documents in order, all or none.
  absl::Status Commit(std::span<PreparedDocument> prepared_documents,
                      const base::Cancellation& cancellation = {});
  // Runs `screen`, which may mark documents as kSkipped, and commits the others. No other write
  // comes between the two.
  absl::Status ScreenAndCommit(std::span<PreparedDocument> prepared_documents,
                               const std::function<absl::Status(const CollectionView&)>& screen,
                               const base::Cancellation& cancellation);

  absl::StatusOr<v1::DeleteDocumentsResponse> Delete(std::span<const std::string> ids,
                                                     const base::Cancellation& cancellation = {});

  // Deletes the documents that have expired, which queries pass over already.
  absl::Status Expire(const base::Cancellation& cancellation = {});
  // Gives the collection new settings, which ends this object's writing for good.
  absl::Status Redefine(const stored::Collection& definition,
                        const base::Cancellation& cancellation);

  store::Digest DigestOf(const v1::Document& document) const {
    return store::DigestOf(document, digest_key_);
  }

 private:
  Collection(std::unique_ptr<store::CollectionStore> store, stored::Collection definition,
             CollectionOptions options);

  CollectionView ViewOf(store::Snapshot snapshot) const;
  int64_t OldestPutTime() const;

  // `stored` may be null.
  absl::Status PrepareAll(const store::DocumentSnapshot* stored, std::span<PreparedDocument> all,
                          int threads, const base::Cancellation& cancellation) const;
  absl::Status PrepareSome(const store::DocumentSnapshot* stored,
                           std::span<PreparedDocument> some) const;
  absl::Status Complete(PreparedDocument& prepared, int64_t now, Workspace& workspace) const;
  absl::Status CommitIn(store::Transaction& transaction,
                        std::span<const GroupCommit::Batch> batches) const;

  // Up to `most` of the documents that are due to be deleted, oldest first.
  absl::StatusOr<std::vector<store::StoredDocument>> FindExpired(
      const store::DocumentSnapshot& documents, size_t most) const;
  absl::Status ApplyRenewals(const store::CollectionStore::Begin& begin) const;
  absl::Status Renumber(store::Transaction& transaction, std::span<const LastPut> documents) const;

  uint64_t expiry() const { return definition_.collection().settings().expire_after_seconds(); }

  const std::unique_ptr<store::CollectionStore> store_;
  const stored::Collection definition_;
  const CollectionOptions options_;
  const Fingerprinter fingerprinter_;
  const uint64_t digest_key_;
  mutable ShortTexts short_texts_{definition_.collection().settings().seed(),
                                  fingerprinter_.passage_shingler()};
  GroupCommit group_commit_;
  std::atomic<store::DocNumber> first_unexpired_ = 0;
};

// The document that a record was made from.
v1::Document DocumentOf(const store::StoredDocument& record);

}  // namespace reprise::collection

#endif  // REPRISE_INDEX_COLLECTION_COLLECTION_H_
