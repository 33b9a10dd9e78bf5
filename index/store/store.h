#ifndef REPRISE_INDEX_STORE_STORE_H_
#define REPRISE_INDEX_STORE_STORE_H_

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "index/store/collection_store.h"

namespace reprise::store {

// The version of the stored format that this release writes.
inline constexpr int kFormatVersion = 1;

// A collection as its store lists it.
struct Listing {
  stored::Collection definition;
  // In a shared store, this changes whenever all that a process remembers of the collection is
  // void: when it has been made anew or reindexed, or the database has failed over.
  std::string incarnation;
};

// Where an index lies: rocksdb/ keeps one in a folder, and postgres/ in a database. Thread-safe,
// except that a process changes the list of collections one call at a time.
class Store {
 public:
  struct Traits {
    bool read_only = false;
    // Other processes change it too, so a Listing holds only for the moment.
    bool shared = false;
    // Each commit waits until it is durable. Otherwise Persist() does, for all before it.
    bool durable_commits = true;
    // For the user: what Purge leaves undone, if anything.
    const char* purge_warning = nullptr;
  };

  virtual ~Store() = default;

  virtual Traits traits() const = 0;

  virtual absl::StatusOr<std::vector<Listing>> ListCollections() = 0;
  virtual absl::StatusOr<std::optional<Listing>> FindCollection(const std::string& name) = 0;
  // Gives it its number. Nothing, if another process has taken the name.
  virtual absl::StatusOr<std::optional<Listing>> AddCollection(stored::Collection definition) = 0;
  virtual absl::StatusOr<std::unique_ptr<CollectionStore>> OpenCollection(
      const Listing& listing, const PostingsOptions& options) = 0;
  // For a collection that is too damaged to open.
  virtual absl::Status RemoveCollection(const Listing& listing) = 0;

  // Runs a change to the store and to what the caller remembers of it. If that fails or throws
  // half-way, a store that would not notice the difference later stops writing.
  virtual absl::Status Guard(const std::function<absl::Status()>& change) = 0;

  // For now and then: finds out whether the store works, and collects garbage.
  virtual absl::Status Maintain() { return absl::OkStatus(); }
  // Makes all commits so far durable.
  virtual absl::Status Persist() { return absl::OkStatus(); }
  // Removes what is left of all that was deleted or overwritten before the call.
  virtual absl::Status Purge(const base::Cancellation& cancellation) = 0;

  // Why nothing can be written now, if that is so.
  virtual absl::Status failure() const = 0;
  // Whether queries go on despite that.
  virtual bool readable() const { return true; }
  // What is wrong with a segment that is in use, if a read has met damage. Writing goes on.
  virtual absl::Status damage() const = 0;

  // These two give what they can, and no error.
  virtual uint64_t CountDocuments() = 0;
  virtual uint64_t DiskBytes() = 0;
};

}  // namespace reprise::store

#endif  // REPRISE_INDEX_STORE_STORE_H_
