#ifndef REPRISE_INDEX_COLLECTION_CATALOG_H_
#define REPRISE_INDEX_COLLECTION_CATALOG_H_

#include <map>
#include <memory>
#include <string>
#include <vector>

#include "index/base/mutex.h"
#include "index/base/turn.h"
#include "index/collection/collection.h"

namespace reprise::collection {

// An open store and its collections, each of which is opened at first use. Thread-safe. A
// collection must not outlive it. An empty name means "default" throughout. Work on one collection
// holds up no other, and a cancellation ends the wait for one that is being opened or changed.
class Catalog {
 public:
  static absl::StatusOr<std::unique_ptr<Catalog>> Open(std::unique_ptr<store::Store> store,
                                                       const CollectionOptions& collections);

  // NOT_FOUND if there is none.
  absl::StatusOr<std::shared_ptr<Collection>> Find(const std::string& name,
                                                   const base::Cancellation& cancellation = {});
  // Makes it with default settings if there is none.
  absl::StatusOr<std::shared_ptr<Collection>> FindOrCreate(
      const std::string& name, const base::Cancellation& cancellation = {});

  absl::StatusOr<v1::Collection> Create(const std::string& name,
                                        const v1::CollectionSettings& settings);
  absl::Status Delete(const std::string& name, const base::Cancellation& cancellation = {});
  // Makes it just as it is in another index.
  absl::Status CreateLike(const stored::Collection& definition);
  // Applies the fields that `changes` sets, and works the postings out anew.
  absl::StatusOr<v1::Collection> Reindex(const std::string& name,
                                         const v1::CollectionSettings& changes,
                                         const base::Cancellation& cancellation = {});

  // In the order of their names.
  absl::StatusOr<std::vector<v1::Collection>> List();

  // For now and then: deletes what has expired, and keeps many collections' memtables from adding
  // up. It passes over a collection that is busy, goes on past one that fails, and returns the
  // first error.
  absl::Status Maintain();

  // Makes all writes durable, and flushes all but small memtables, so that the next open is quick.
  // With `wait_for_compaction`, also waits for the merges that are due.
  absl::Status Flush(bool wait_for_compaction);

  // Removes from the files what is left of deleted, replaced and expired documents.
  absl::Status Purge(const base::Cancellation& cancellation);

  // Opens the collections that `other` serves, so that queries do not wait when this takes over.
  void OpenLike(const Catalog& other);

  store::Store& store() const { return *store_; }

 private:
  struct Entry {
    base::Turn opening;
    base::Turn changing;  // Held while it is reindexed or deleted.
    // The catalog's mutex_ guards these two.
    store::Listing listing;
    std::shared_ptr<Collection> open;
  };

  Catalog(std::unique_ptr<store::Store> store, CollectionOptions options)
      : store_(std::move(store)), options_(std::move(options)) {}

  // These two bring entries_ into line with the store.
  absl::Status ReadListings();
  std::shared_ptr<Entry> SetListing(const std::string& name, std::optional<store::Listing> listing);
  absl::StatusOr<std::shared_ptr<Entry>> FindEntry(const std::string& name);
  absl::StatusOr<std::shared_ptr<Collection>> OpenEntry(Entry& entry,
                                                        const base::Cancellation& cancellation);
  std::vector<std::shared_ptr<Collection>> OpenCollections() const;

  const std::unique_ptr<store::Store> store_;
  const CollectionOptions options_;

  // Held while a collection is made, which takes one write.
  base::Mutex create_mutex_ ABSL_ACQUIRED_BEFORE(mutex_);
  mutable base::Mutex mutex_;
  std::map<std::string, std::shared_ptr<Entry>> entries_ ABSL_GUARDED_BY(mutex_);
};

// The name that a request's `collection` field stands for.
std::string CollectionName(const std::string& field);

}  // namespace reprise::collection

#endif  // REPRISE_INDEX_COLLECTION_CATALOG_H_
