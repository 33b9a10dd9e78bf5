#include "index/store/rocksdb/rocks_collection.h"

#include "index/base/exceptions.h"
#include "index/store/rocksdb/collection_list.h"
#include "index/store/rocksdb/documents.h"
#include "index/store/rocksdb/filtered_postings.h"

namespace reprise::store::rocks {

absl::StatusOr<std::unique_ptr<CollectionStore>> RocksCollection::Open(
    Database& database, const Indexing& indexing, stored::Collection definition,
    stored::Manifest manifest, const PostingsOptions& options) {
  std::unique_ptr<RocksCollection> collection(
      new RocksCollection(database, indexing, std::move(definition), options));
  const base::TurnLock lock(collection->write_turn_);
  ASSIGN_OR_RETURN(collection->counters_,
                   Documents(database, collection->definition_.number()).ReadCounters());
  collection->new_load_ =
      !database.options().write_ahead_log && collection->counters_.documents() == 0;
  if (collection->new_load_) collection->all_ids_.emplace();
  DocNumber next = manifest.watermark();
  collection->SetPostings(collection->NewPostings(std::move(manifest)));
  RETURN_IF_ERROR(collection->AddStored(*collection->postings(), next));
  if (options.merge_on_open && database.CheckWritable().ok())
    collection->postings()->StartMerging();
  return collection;
}

std::shared_ptr<Postings> RocksCollection::NewPostings(stored::Manifest manifest) const {
  return std::make_shared<Postings>(database_, definition_.number(), std::move(manifest), options_);
}

absl::Status RocksCollection::AddStored(Postings& postings, DocNumber& next) const {
  // Otherwise they all stay in memory, so that queries can go on.
  const bool can_flush = database_.CheckWritable().ok();
  PostingKeysOf keys_of;
  std::vector<PostingKey> posting_keys;
  const auto add = [&](const StoredDocument& record) -> absl::StatusOr<bool> {
    if (can_flush) RETURN_IF_ERROR(postings.MakeRoom(record.number));
    if (!keys_of) keys_of = indexing_.start(definition_);
    keys_of(record.text, posting_keys);
    postings.Add(record.number, posting_keys);
    postings.CatchUp();
    next = record.number + 1;
    return true;
  };
  return Documents(database_, definition_.number()).ScanRecords(next, Parts::kHeaderAndText, add);
}

void RocksCollection::SetPostings(std::shared_ptr<Postings> postings) {
  {
    const base::MutexLock lock(postings_mutex_);
    postings_.swap(postings);
  }
  bucket_filter_.Drop();  // The postings that it was built from may have had gaps.
}

std::shared_ptr<Postings> RocksCollection::postings() const {
  const base::MutexLock lock(postings_mutex_);
  return postings_;
}

absl::StatusOr<Snapshot> RocksCollection::Read() {
  // Postings are added before their record is written. So if the same segments and memtables stand
  // before and after the snapshot, they cover it.
  while (true) {
    const std::shared_ptr<const PostingsView> view = postings()->View();
    Snapshot snapshot{std::make_shared<Documents>(database_, definition_.number()),
                      std::make_shared<FilteredPostings>(view, bucket_filter_.ForLookups())};
    if (view == postings()->View()) return snapshot;
  }
}

std::unique_ptr<DocumentSnapshot> RocksCollection::ReadIfCheap() const {
  return new_load_ ? nullptr : std::make_unique<Documents>(database_, definition_.number());
}

absl::Status RocksCollection::CheckWritable(const base::TurnLock& lock) const {
  RETURN_IF_ERROR(lock.status());
  RETURN_IF_ERROR(refusal_);
  return database_.CheckWritable();
}

void RocksCollection::ExpectLookups(size_t lookups, const base::Cancellation& cancellation) {
  bucket_filter_.Expect(
      lookups, [this] { return postings()->View(); }, cancellation);
}

size_t RocksCollection::memtable_size() const {
  return postings()->View()->memtables.back()->size();
}

absl::Status RocksCollection::Flush(size_t least, const base::Cancellation& cancellation) {
  const base::TurnLock lock(write_turn_, cancellation);
  RETURN_IF_ERROR(CheckWritable(lock));
  return postings()->memtable_size() < least ? absl::OkStatus()
                                             : postings()->Flush(counters_.next_number());
}

absl::Status RocksCollection::WaitForCompaction() {
  const base::TurnLock maintenance(maintenance_turn_);
  const base::TurnLock lock(write_turn_);
  RETURN_IF_ERROR(CheckWritable(lock));
  return postings()->WaitForCompaction();
}

absl::Status RocksCollection::Compact(const base::Cancellation& cancellation) {
  const base::TurnLock maintenance(maintenance_turn_, cancellation);
  RETURN_IF_ERROR(maintenance.status());
  RETURN_IF_ERROR(Flush(0, cancellation));
  return postings()->MergeAll(cancellation);
}

absl::Status RocksCollection::Rebuild(const base::Cancellation& cancellation) {
  const base::TurnLock maintenance(maintenance_turn_, cancellation);
  RETURN_IF_ERROR(maintenance.status());
  {
    const base::TurnLock lock(write_turn_, cancellation);
    RETURN_IF_ERROR(CheckWritable(lock));
    postings()->Stop();
  }
  // The new postings overwrite the manifest as they go, so there is no going on with the old ones.
  return database_.FailOn(base::CatchExceptions([this] { return RebuildStopped(); }));
}

absl::Status RocksCollection::RebuildStopped() {
  const std::shared_ptr<Postings> old = postings();
  const std::shared_ptr<Postings> rebuilt =
      NewPostings(EmptyManifest(indexing_.method(definition_)));
  DocNumber next = 0;
  RETURN_IF_ERROR(AddStored(*rebuilt, next));
  const base::TurnLock lock(write_turn_);
  RETURN_IF_ERROR(AddStored(*rebuilt, next));  // What was put meanwhile.
  RETURN_IF_ERROR(rebuilt->Flush(counters_.next_number()));
  SetPostings(rebuilt);
  old->Retire();
  return absl::OkStatus();
}

absl::Status RocksCollection::Close(const Closing& closing,
                                    const base::Cancellation& cancellation) {
  const base::TurnLock maintenance(maintenance_turn_, cancellation);
  RETURN_IF_ERROR(maintenance.status());
  {
    const base::TurnLock lock(write_turn_, cancellation);
    RETURN_IF_ERROR(CheckWritable(lock));
    refusal_ = closing.refusal;
  }
  absl::Status prepared = base::CatchExceptions([&] {
    return closing.prepare ? closing.prepare([this] { return WriteWhileClosing(); })
                           : absl::OkStatus();
  });
  const base::TurnLock lock(write_turn_);
  if (!prepared.ok()) {
    refusal_ = absl::OkStatus();
    return prepared;
  }
  closed_ = true;
  postings()->Stop();
  RETURN_IF_ERROR(database_.FailOn(base::CatchExceptions(closing.change)));
  postings()->Retire();
  return absl::OkStatus();
}

absl::Status RocksCollection::Redefine(const stored::Collection& definition,
                                       const std::function<absl::Status(const Begin&)>& prepare,
                                       const base::Cancellation& cancellation) {
  return Close(
      {BeingReindexed(), prepare, [&] { return RedefineCollection(database_, definition); }},
      cancellation);
}

absl::Status RocksCollection::Remove(const base::Cancellation& cancellation) {
  return Close(
      {JustDeleted(), nullptr, [this] { return RemoveCollection(database_, definition_); }},
      cancellation);
}

}  // namespace reprise::store::rocks
