#ifndef REPRISE_INDEX_ENGINE_COLLECTION_H_
#define REPRISE_INDEX_ENGINE_COLLECTION_H_

#include <functional>
#include <memory>
#include <mutex>
#include <span>
#include <string>
#include <vector>

#include "index/engine/collection_view.h"
#include "index/store/postings.h"
#include "reprise/v1/ingest.pb.h"

namespace reprise {

struct CollectionOptions {
  PostingsOptions postings;
  // For a long-lived process: merge the runs that a bulk load left, in the background.
  bool merge_on_open = false;
  // Seconds since 1970, for expiry. Default: the system's clock.
  std::function<int64_t()> clock;
};

// A document with the costly part of putting it done. It refers to the document.
struct Draft {
  enum class Outcome : uint8_t { kAdded, kReplaced, kUnchanged };

  const v1::Document* document = nullptr;
  Digest digest;
  // Both empty while the same document seems to be stored already.
  std::string record;
  std::vector<Mark> marks;
  Outcome outcome = Outcome::kAdded;  // Set by committing it.
};

// Everything that changes one collection. Thread-safe: writers take turns, and hold up no reader.
class Collection {
 public:
  // Works out the postings that `manifest` does not cover.
  static absl::StatusOr<std::unique_ptr<Collection>> Open(Database& database,
                                                          stored::Collection definition,
                                                          stored::Manifest manifest,
                                                          CollectionOptions options);

  CollectionView View() const;

  // The documents have passed CheckStorable. Runs beside other calls.
  absl::StatusOr<std::vector<Draft>> Prepare(std::span<const v1::Document* const> documents,
                                             const Cancellation& cancellation) const;

  // Stores the drafts in order, all or none.
  absl::Status Commit(std::span<Draft> drafts);

  // Commits unless `allow` returns false. No other write comes between the two.
  absl::StatusOr<bool> CommitIf(
      std::span<Draft> drafts,
      const std::function<absl::StatusOr<bool>(const CollectionView&)>& allow);

  absl::StatusOr<v1::DeleteDocumentsResponse> Delete(std::span<const std::string> ids);

  // Deletes the documents that have expired, which queries pass over already.
  absl::Status Expire();

  // Moves the postings that are in memory to disk, if there are at least `least` of them.
  absl::Status Spill(size_t least);
  // Waits for the spills and merges that are due.
  absl::Status Settle();
  // Drops the postings of deleted documents, leaving as few runs as possible.
  absl::Status Compact(const Cancellation& cancellation);
  // Works out all postings anew from the records. Queries use the old ones until it is done.
  absl::Status Rebuild();
  // Ends this object's writing for good: later writes get `refusal`, and queries go on. Then runs
  // `change`, which makes the store forget its postings; they are deleted when the last query ends.
  absl::Status Close(absl::Status refusal, const std::function<absl::Status()>& change);

  // The postings that are in memory alone.
  size_t table_size() const;

 private:
  Collection(Database& database, stored::Collection definition, CollectionOptions options);

  absl::StatusOr<std::unique_lock<std::mutex>> LockForWriting();
  absl::Status Recover(stored::Manifest manifest);
  absl::Status Complete(Draft& draft, stored::Head& head, Fingerprints& scratch) const;
  absl::Status CommitLocked(std::span<Draft> drafts);
  absl::Status Apply(DocumentBatch& batch);
  std::shared_ptr<Postings> postings() const;
  uint64_t expiry() const { return definition_.collection().settings().expire_after_seconds(); }

  Database& database_;
  const stored::Collection definition_;
  const CollectionOptions options_;
  const Fingerprinter fingerprinter_;
  const uint64_t digest_key_;

  std::mutex write_mutex_;  // Guards the next three, and all calls on postings_ but View.
  stored::Counters counters_;
  DocNumber first_unexpired_ = 0;
  absl::Status refusal_;

  mutable std::mutex postings_mutex_;  // Changing the pointer needs both mutexes.
  std::shared_ptr<Postings> postings_;
};

}  // namespace reprise

#endif  // REPRISE_INDEX_ENGINE_COLLECTION_H_
