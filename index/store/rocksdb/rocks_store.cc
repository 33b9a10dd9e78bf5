#include "index/store/rocksdb/rocks_store.h"

#include "index/base/exceptions.h"
#include "index/store/rocksdb/collection_list.h"
#include "index/store/rocksdb/documents.h"
#include "index/store/rocksdb/keys.h"
#include "index/store/rocksdb/rocks_collection.h"

namespace reprise::store::rocks {

absl::StatusOr<std::unique_ptr<RocksStore>> RocksStore::Open(const DatabaseOptions& options,
                                                             Indexing indexing) {
  ASSIGN_OR_RETURN(std::unique_ptr<Database> database, Database::Open(options));
  ASSIGN_OR_RETURN(const std::vector<stored::Collection> definitions, ReadCollections(*database));
  std::optional<uint32_t> last_asked;
  PostingKeysOf keys_of;
  std::vector<PostingKey> keys;
  const auto has_postings = [&](const stored::Collection& collection, std::string_view text) {
    if (std::exchange(last_asked, collection.number()) != collection.number())
      keys_of = indexing.start(collection);
    keys_of(text, keys);
    return !keys.empty();
  };
  ASSIGN_OR_RETURN(RecoveredManifests recovered,
                   RecoverManifests(*database, definitions, indexing.method, has_postings));
  return std::unique_ptr<RocksStore>(
      new RocksStore(std::move(database), std::move(indexing), std::move(recovered)));
}

Store::Traits RocksStore::traits() const {
  return {.read_only = database_->options().read_only,
          .durable_commits = database_->options().write_ahead_log};
}

absl::StatusOr<std::vector<Listing>> RocksStore::ListCollections() {
  ASSIGN_OR_RETURN(std::vector<stored::Collection> definitions, ReadCollections(*database_));
  std::vector<Listing> listings;
  listings.reserve(definitions.size());
  for (stored::Collection& definition : definitions) listings.push_back({std::move(definition)});
  return listings;
}

absl::StatusOr<std::optional<Listing>> RocksStore::FindCollection(const std::string& name) {
  Listing listing;
  RETURN_IF_ERROR(database_->ReadMessage(keys::Collection(name), listing.definition));
  if (!listing.definition.has_collection()) return std::nullopt;
  return listing;
}

absl::StatusOr<std::optional<Listing>> RocksStore::AddCollection(stored::Collection definition) {
  RETURN_IF_ERROR(rocks::AddCollection(*database_, definition));
  return Listing{std::move(definition)};
}

absl::StatusOr<std::unique_ptr<CollectionStore>> RocksStore::OpenCollection(
    const Listing& listing, const PostingsOptions& options) {
  const stored::Collection& definition = listing.definition;
  stored::Manifest manifest;
  if (database_->options().read_only) {
    manifest = recovered_.by_collection.at(definition.number());
  } else {
    // An earlier attempt may have flushed and merged before it failed.
    ASSIGN_OR_RETURN(manifest,
                     ReadManifest(*database_, definition.number(), indexing_.method(definition)));
  }
  return RocksCollection::Open(*database_, indexing_, definition, std::move(manifest), options);
}

absl::Status RocksStore::RemoveCollection(const Listing& listing) {
  return rocks::RemoveCollection(*database_, listing.definition);
}

absl::Status RocksStore::Guard(const std::function<absl::Status()>& change) {
  RETURN_IF_ERROR(database_->CheckWritable());
  return database_->FailOn(base::CatchExceptions(change));
}

uint64_t RocksStore::CountDocuments() {
  const absl::StatusOr<std::vector<stored::Collection>> definitions = ReadCollections(*database_);
  if (!definitions.ok()) return 0;
  uint64_t documents = 0;
  for (const stored::Collection& definition : *definitions) {
    const absl::StatusOr<stored::Counters> counters =
        Documents(*database_, definition.number()).ReadCounters();
    if (counters.ok()) documents += counters->documents();
  }
  return documents;
}

}  // namespace reprise::store::rocks
