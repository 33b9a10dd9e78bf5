#include "index/collection/catalog.h"

#include <optional>
#include <set>

#include "index/base/exceptions.h"
#include "index/base/quote.h"
#include "index/collection/limits.h"
#include "index/collection/settings.h"

namespace reprise::collection {
namespace {

// Fewer postings than this are worked out again in a few milliseconds, and are not worth a segment.
constexpr size_t kWorthFlushing = 20'000;
constexpr size_t kMaxCollections = 10'000;

}  // namespace

std::string CollectionName(const std::string& field) {
  return field.empty() ? kDefaultCollection : field;
}

absl::StatusOr<std::unique_ptr<Catalog>> Catalog::Open(std::unique_ptr<store::Store> store,
                                                       const CollectionOptions& collections) {
  std::unique_ptr<Catalog> catalog(new Catalog(std::move(store), collections));
  RETURN_IF_ERROR(catalog->ReadListings());
  return catalog;
}

absl::Status Catalog::ReadListings() {
  std::set<std::string> gone;
  {
    const base::MutexLock lock(mutex_);
    for (const auto& [name, entry] : entries_) gone.insert(name);
  }
  ASSIGN_OR_RETURN(std::vector<store::Listing> listings, store_->ListCollections());
  for (store::Listing& listing : listings) {
    const std::string name = listing.definition.collection().name();
    gone.erase(name);
    SetListing(name, std::move(listing));
  }
  for (const std::string& name : gone) SetListing(name, std::nullopt);
  return absl::OkStatus();
}

std::shared_ptr<Catalog::Entry> Catalog::SetListing(const std::string& name,
                                                    std::optional<store::Listing> listing) {
  std::shared_ptr<Entry> outdated;  // Closes after the lock is let go.
  const base::MutexLock lock(mutex_);
  if (const auto found = entries_.find(name); found != entries_.end()) {
    if (listing.has_value() && listing->incarnation == found->second->listing.incarnation)
      return found->second;
    outdated = std::move(found->second);
    entries_.erase(found);
  }
  if (!listing.has_value()) return nullptr;
  auto entry = std::make_shared<Entry>();
  entry->listing = *std::move(listing);
  return entries_[name] = entry;
}

absl::StatusOr<std::shared_ptr<Catalog::Entry>> Catalog::FindEntry(const std::string& name) {
  if (store_->traits().shared) {
    ASSIGN_OR_RETURN(std::optional<store::Listing> listing,
                     store_->FindCollection(CollectionName(name)));
    if (std::shared_ptr<Entry> entry = SetListing(CollectionName(name), std::move(listing)))
      return entry;
  }
  const base::MutexLock lock(mutex_);
  const auto found = entries_.find(CollectionName(name));
  if (found != entries_.end()) return found->second;
  return absl::NotFoundError("there is no collection " + base::Quoted(CollectionName(name)));
}

absl::StatusOr<std::shared_ptr<Collection>> Catalog::OpenEntry(
    Entry& entry, const base::Cancellation& cancellation) {
  base::MutexLock lock(mutex_);
  if (entry.open != nullptr) return entry.open;
  lock.Unlock();
  const base::TurnLock opening(entry.opening, cancellation);
  RETURN_IF_ERROR(opening.status());
  lock.Lock();
  if (entry.open != nullptr) return entry.open;
  const store::Listing listing = entry.listing;
  lock.Unlock();
  ASSIGN_OR_RETURN(const std::shared_ptr<Collection> opened,
                   Collection::Open(*store_, listing, options_));
  lock.Lock();
  return entry.open = opened;
}

absl::StatusOr<std::shared_ptr<Collection>> Catalog::Find(const std::string& name,
                                                          const base::Cancellation& cancellation) {
  ASSIGN_OR_RETURN(const std::shared_ptr<Entry> entry, FindEntry(name));
  return OpenEntry(*entry, cancellation);
}

absl::StatusOr<std::shared_ptr<Collection>> Catalog::FindOrCreate(
    const std::string& name, const base::Cancellation& cancellation) {
  absl::StatusOr<std::shared_ptr<Collection>> found = Find(name, cancellation);
  if (!absl::IsNotFound(found.status())) return found;
  const absl::Status created = Create(name, {}).status();
  if (!absl::IsAlreadyExists(created)) RETURN_IF_ERROR(created);
  return Find(name, cancellation);
}

absl::StatusOr<v1::Collection> Catalog::Create(const std::string& name,
                                               const v1::CollectionSettings& settings) {
  ASSIGN_OR_RETURN(const stored::Collection definition,
                   PlanCollection(CollectionName(name), settings));
  RETURN_IF_ERROR(CreateLike(definition));
  return Describe(definition);
}

absl::Status Catalog::CreateLike(const stored::Collection& definition) {
  const std::string& name = definition.collection().name();
  absl::Status taken =
      absl::AlreadyExistsError("there is already a collection " + base::Quoted(name));
  const base::MutexLock create_lock(create_mutex_);
  if (store_->traits().shared) RETURN_IF_ERROR(ReadListings());
  {
    const base::MutexLock lock(mutex_);
    if (entries_.contains(name)) return taken;
    if (entries_.size() >= kMaxCollections) {
      return absl::FailedPreconditionError(
          absl::StrCat("an index holds at most ", kMaxCollections, " collections"));
    }
  }
  bool added = false;
  RETURN_IF_ERROR(store_->Guard([&]() -> absl::Status {
    ASSIGN_OR_RETURN(std::optional<store::Listing> listing, store_->AddCollection(definition));
    added = listing.has_value();
    if (added) SetListing(name, std::move(listing));
    return absl::OkStatus();
  }));
  return added ? absl::OkStatus() : taken;
}

absl::Status Catalog::Delete(const std::string& name, const base::Cancellation& cancellation) {
  const std::string key = CollectionName(name);
  ASSIGN_OR_RETURN(const std::shared_ptr<Entry> entry, FindEntry(key));
  const base::TurnLock changing(entry->changing, cancellation);
  RETURN_IF_ERROR(changing.status());
  const absl::StatusOr<std::shared_ptr<Collection>> collection = OpenEntry(*entry, cancellation);
  if (absl::IsDataLoss(collection.status())) {  // Too damaged to open.
    RETURN_IF_ERROR(store_->Guard([&] { return store_->RemoveCollection(entry->listing); }));
  } else {
    RETURN_IF_ERROR(collection.status());
    RETURN_IF_ERROR((*collection)->store().Remove(cancellation));
  }
  const base::MutexLock lock(mutex_);
  if (const auto found = entries_.find(key); found != entries_.end() && found->second == entry)
    entries_.erase(found);
  return absl::OkStatus();
}

absl::StatusOr<v1::Collection> Catalog::Reindex(const std::string& name,
                                                const v1::CollectionSettings& changes,
                                                const base::Cancellation& cancellation) {
  ASSIGN_OR_RETURN(const std::shared_ptr<Entry> entry, FindEntry(name));
  const base::TurnLock changing(entry->changing, cancellation);
  RETURN_IF_ERROR(changing.status());
  ASSIGN_OR_RETURN(const std::shared_ptr<Collection> old, OpenEntry(*entry, cancellation));
  v1::CollectionSettings settings = old->definition().collection().settings();
  settings.MergeFrom(changes);
  ASSIGN_OR_RETURN(stored::Collection definition, PlanCollection(CollectionName(name), settings));
  definition.set_number(old->definition().number());
  RETURN_IF_ERROR(old->Redefine(definition, cancellation));
  // In a shared store the next call finds the new listing, as it does on every other server.
  if (store_->traits().shared) return Describe(definition);

  // Queries use the old collection meanwhile. If this is cut short, the next open takes it up from
  // the watermark.
  RETURN_IF_ERROR(store_->Guard([&]() -> absl::Status {
    store::Listing listing{definition};
    ASSIGN_OR_RETURN(std::shared_ptr<Collection> reindexed,
                     Collection::Open(*store_, listing, options_));
    const base::MutexLock lock(mutex_);
    entry->listing.definition.Swap(&listing.definition);
    entry->open = std::move(reindexed);
    return absl::OkStatus();
  }));
  return Describe(definition);
}

absl::StatusOr<std::vector<v1::Collection>> Catalog::List() {
  if (store_->traits().shared) RETURN_IF_ERROR(ReadListings());
  const base::MutexLock lock(mutex_);
  std::vector<v1::Collection> collections;
  collections.reserve(entries_.size());
  for (const auto& [name, entry] : entries_)
    collections.push_back(Describe(entry->listing.definition));
  return collections;
}

std::vector<std::shared_ptr<Collection>> Catalog::OpenCollections() const {
  std::vector<std::shared_ptr<Collection>> open;
  const base::MutexLock lock(mutex_);
  for (const auto& [name, entry] : entries_) {
    if (entry->open != nullptr && !entry->open->store().closed()) open.push_back(entry->open);
  }
  return open;
}

void Catalog::OpenLike(const Catalog& other) {
  // One that fails to open is tried again by its first request, which then gets the error.
  for (const auto& collection : other.OpenCollections()) {
    Find(collection->definition().collection().name()).IgnoreError();
  }
}

absl::Status Catalog::Maintain() {
  RETURN_IF_ERROR(base::CatchExceptions([this] { return store_->Maintain(); }));
  if (store_->traits().read_only) return absl::OkStatus();
  const base::Cancellation unless_busy([] { return absl::CancelledError(); });
  absl::Status first_error;
  const auto note = [&first_error](const absl::Status& status) {
    if (!absl::IsCancelled(status) && !absl::IsNotFound(status)) first_error.Update(status);
  };
  ASSIGN_OR_RETURN(const std::vector<v1::Collection> all, List());
  for (const v1::Collection& described : all) {
    if (described.settings().expire_after_seconds() == 0) continue;
    note(base::CatchExceptions([&]() -> absl::Status {
      ASSIGN_OR_RETURN(const std::shared_ptr<Collection> collection,
                       Find(described.name(), unless_busy));
      return collection->store().closed() ? absl::OkStatus() : collection->Expire(unless_busy);
    }));
  }
  const std::vector<std::shared_ptr<Collection>> open = OpenCollections();
  size_t in_memory = 0;
  for (const auto& collection : open) {
    note(base::CatchExceptions([&] { return collection->store().Maintain(); }));
    in_memory += collection->store().memtable_size();
  }
  if (in_memory <= 2 * options_.postings.memtable_size) return first_error;
  for (const auto& collection : open) {
    note(base::CatchExceptions(
        [&] { return collection->store().Flush(in_memory / open.size(), unless_busy); }));
  }
  return first_error;
}

absl::Status Catalog::Flush(bool wait_for_compaction) {
  if (store_->traits().read_only) return absl::OkStatus();
  // Destructors call this.
  return base::CatchExceptions([&] {
    absl::Status first_error;
    for (const auto& collection : OpenCollections()) {
      first_error.Update(collection->store().Flush(kWorthFlushing, {}));
      if (wait_for_compaction) first_error.Update(collection->store().WaitForCompaction());
    }
    first_error.Update(store_->Persist());
    // A shared store has had every write all along, and any other process can do the rest.
    return store_->traits().shared && !absl::IsDataLoss(first_error) ? absl::OkStatus()
                                                                     : first_error;
  });
}

absl::Status Catalog::Purge(const base::Cancellation& cancellation) {
  // A damaged collection, or one that is being reindexed, must not keep deleted text in the others.
  absl::Status first_error;
  ASSIGN_OR_RETURN(const std::vector<v1::Collection> all, List());
  for (const v1::Collection& described : all) {
    RETURN_IF_ERROR(cancellation.Check());
    const absl::StatusOr<std::shared_ptr<Collection>> collection =
        Find(described.name(), cancellation);
    absl::Status status = collection.status();
    if (status.ok()) status = (*collection)->Expire(cancellation);
    if (status.ok()) status = (*collection)->store().Compact(cancellation);
    if (absl::IsNotFound(status)) continue;  // It has been deleted meanwhile.
    first_error.Update(base::At("collection " + base::Quoted(described.name()), status));
  }
  RETURN_IF_ERROR(store_->Purge(cancellation));
  return first_error;
}

}  // namespace reprise::collection
