#include "index/engine/collection.h"

#include <ctime>
#include <limits>
#include <unordered_map>
#include <unordered_set>

#include "index/engine/limits.h"
#include "index/store/manifests.h"

namespace reprise {
namespace {

// After so many new documents in a row, Prepare looks up only one in so many.
constexpr size_t kNewInARow = 8;

stored::Head HeadOf(const v1::Document& document) {
  stored::Head head;
  head.set_id(document.id());
  *head.mutable_metadata() = document.metadata();
  if (document.has_layout()) *head.mutable_layout() = document.layout();
  head.set_text_bytes(document.text().size());
  return head;
}

CollectionOptions WithClock(CollectionOptions options) {
  if (!options.clock) options.clock = [] { return static_cast<int64_t>(std::time(nullptr)); };
  return options;
}

}  // namespace

Collection::Collection(Database& database, stored::Collection definition, CollectionOptions options)
    : database_(database),
      definition_(std::move(definition)),
      options_(WithClock(std::move(options))),
      fingerprinter_(definition_),
      digest_key_(KeyStream(definition_.collection().settings().seed(), KeyUse::kDigest).Next()) {}

absl::StatusOr<std::unique_ptr<Collection>> Collection::Open(Database& database,
                                                             stored::Collection definition,
                                                             stored::Manifest manifest,
                                                             CollectionOptions options) {
  std::unique_ptr<Collection> collection(
      new Collection(database, std::move(definition), std::move(options)));
  RETURN_IF_ERROR(collection->Recover(std::move(manifest)));
  return collection;
}

absl::Status Collection::Recover(stored::Manifest manifest) {
  const DocumentSnapshot documents(database_, definition_.number());
  ASSIGN_OR_RETURN(counters_, documents.ReadCounters());
  const DocNumber watermark = manifest.watermark();
  auto postings = std::make_shared<Postings>(database_, definition_.number(), std::move(manifest),
                                             options_.postings);
  const bool can_spill = !database_.options().read_only && database_.failure().ok();
  Fingerprints scratch;
  std::vector<Mark> marks;
  RETURN_IF_ERROR(documents.ScanRecords(watermark, Parts::kHeadAndText,
                                        [&](const StoredDocument& record) -> absl::StatusOr<bool> {
                                          if (can_spill)
                                            RETURN_IF_ERROR(postings->MakeRoom(record.number));
                                          fingerprinter_.MarksOf(record.text, scratch, marks);
                                          postings->Add(record.number, marks);
                                          return true;
                                        }));
  if (can_spill && options_.merge_on_open) postings->StartMerging();
  const std::lock_guard lock(postings_mutex_);
  postings_.swap(postings);
  return absl::OkStatus();
}

std::shared_ptr<Postings> Collection::postings() const {
  const std::lock_guard lock(postings_mutex_);
  return postings_;
}

CollectionView Collection::View() const {
  const int64_t oldest_put_time = expiry() == 0 ? std::numeric_limits<int64_t>::min()
                                                : options_.clock() - static_cast<int64_t>(expiry());
  // Postings are added before their record is written. So if the same runs and tables stand before
  // and after the snapshot, they cover it.
  while (true) {
    CollectionView view{definition_, fingerprinter_, postings()->View(),
                        DocumentSnapshot(database_, definition_.number()), oldest_put_time};
    if (view.postings == postings()->View()) return view;
  }
}

absl::StatusOr<std::vector<Draft>> Collection::Prepare(
    std::span<const v1::Document* const> documents, const Cancellation& cancellation) const {
  const DocumentSnapshot stored(database_, definition_.number());
  std::vector<Draft> drafts;
  drafts.reserve(documents.size());
  Fingerprints scratch;
  size_t new_in_a_row = 0;
  for (const v1::Document* document : documents) {
    if (drafts.size() % 64 == 0) RETURN_IF_ERROR(cancellation.Check());
    stored::Head head = HeadOf(*document);
    drafts.push_back({document, DigestOf(head, document->text(), digest_key_)});
    // Passing over what is stored is what lets an interrupted load resume. But where documents
    // expire, putting one again renews it. This only saves work: committing looks at each one.
    if (expiry() == 0 && (new_in_a_row < kNewInARow || new_in_a_row % kNewInARow == 0)) {
      ASSIGN_OR_RETURN(const std::optional<IdEntry> entry, stored.Find(document->id()));
      if (entry.has_value() && entry->digest == drafts.back().digest) {
        new_in_a_row = 0;
        continue;
      }
    }
    ++new_in_a_row;
    RETURN_IF_ERROR(Complete(drafts.back(), head, scratch));
  }
  return drafts;
}

absl::Status Collection::Complete(Draft& draft, stored::Head& head, Fingerprints& scratch) const {
  head.set_put_time(options_.clock());
  ASSIGN_OR_RETURN(draft.record, EncodeRecord(head, draft.document->text()));
  fingerprinter_.MarksOf(draft.document->text(), scratch, draft.marks);
  return absl::OkStatus();
}

absl::StatusOr<std::unique_lock<std::mutex>> Collection::LockForWriting() {
  std::unique_lock lock(write_mutex_);
  RETURN_IF_ERROR(refusal_);
  RETURN_IF_ERROR(database_.CheckWritable());
  return lock;
}

absl::Status Collection::Commit(std::span<Draft> drafts) {
  ASSIGN_OR_RETURN(const auto lock, LockForWriting());
  return CommitLocked(drafts);
}

absl::StatusOr<bool> Collection::CommitIf(
    std::span<Draft> drafts,
    const std::function<absl::StatusOr<bool>(const CollectionView&)>& allow) {
  ASSIGN_OR_RETURN(const auto lock, LockForWriting());
  ASSIGN_OR_RETURN(const bool allowed, allow(View()));
  if (allowed) RETURN_IF_ERROR(CommitLocked(drafts));
  return allowed;
}

absl::Status Collection::CommitLocked(std::span<Draft> drafts) {
  RETURN_IF_ERROR(postings_->MakeRoom(counters_.next_number()));
  const DocumentSnapshot stored(database_, definition_.number());
  size_t bytes = 0;
  for (const Draft& draft : drafts)
    bytes += draft.record.size() + draft.document->id().size() + DocumentBatch::kBytesPerAdd;
  DocumentBatch batch(database_, definition_.number(), counters_, bytes);
  std::unordered_map<std::string_view, IdEntry> in_batch(drafts.size());
  for (Draft& draft : drafts) {
    const std::string& id = draft.document->id();
    ASSIGN_OR_RETURN(std::optional<IdEntry> old, stored.Find(id));
    if (const auto earlier = in_batch.find(id); earlier != in_batch.end()) old = earlier->second;
    if (old.has_value() && old->digest == draft.digest && expiry() == 0) {
      draft.outcome = Draft::Outcome::kUnchanged;
      continue;
    }
    if (draft.record.empty()) {
      Fingerprints scratch;
      stored::Head head = HeadOf(*draft.document);
      RETURN_IF_ERROR(Complete(draft, head, scratch));
    }
    if (old.has_value()) batch.Remove(id, *old);
    draft.outcome = old.has_value() ? Draft::Outcome::kReplaced : Draft::Outcome::kAdded;
    in_batch[id] = batch.Add(id, draft.record, draft.document->text().size(), draft.digest);
  }
  DocNumber number = counters_.next_number();
  for (const Draft& draft : drafts) {
    if (draft.outcome != Draft::Outcome::kUnchanged) postings_->Add(number++, draft.marks);
  }
  return Apply(batch);
}

absl::Status Collection::Apply(DocumentBatch& batch) {
  RETURN_IF_ERROR(batch.Commit());
  counters_ = batch.counters();
  return absl::OkStatus();
}

absl::StatusOr<v1::DeleteDocumentsResponse> Collection::Delete(std::span<const std::string> ids) {
  ASSIGN_OR_RETURN(const auto lock, LockForWriting());
  const DocumentSnapshot stored(database_, definition_.number());
  DocumentBatch batch(database_, definition_.number(), counters_);
  v1::DeleteDocumentsResponse response;
  std::unordered_set<std::string_view> seen;
  for (const std::string& id : ids) {
    if (!seen.insert(id).second) continue;
    ASSIGN_OR_RETURN(const std::optional<IdEntry> entry, stored.Find(id));
    if (entry.has_value()) {
      batch.Remove(id, *entry);
      response.set_deleted(response.deleted() + 1);
    } else {
      response.add_missing(id);
    }
  }
  RETURN_IF_ERROR(Apply(batch));
  return response;
}

absl::Status Collection::Expire() {
  if (expiry() == 0 || database_.options().read_only) return absl::OkStatus();
  // Numbers follow the clock, so the expired documents are the first ones.
  for (int removed = kMaxBatchSize; removed == kMaxBatchSize;) {
    ASSIGN_OR_RETURN(const auto lock, LockForWriting());
    const CollectionView view = View();
    DocumentBatch batch(database_, definition_.number(), counters_);
    DocNumber next = first_unexpired_;
    removed = 0;
    RETURN_IF_ERROR(
        view.documents.ScanRecords(next, Parts::kHead, [&](const StoredDocument& record) {
          if (!view.HasExpired(record)) return false;
          batch.Remove(record.head.id(), {record.number, record.head.text_bytes()});
          next = record.number + 1;
          return ++removed < kMaxBatchSize;
        }));
    RETURN_IF_ERROR(Apply(batch));
    first_unexpired_ = next;
  }
  return absl::OkStatus();
}

absl::Status Collection::Spill(size_t least) {
  ASSIGN_OR_RETURN(const auto lock, LockForWriting());
  return postings_->table_size() < least ? absl::OkStatus()
                                         : postings_->Spill(counters_.next_number());
}

absl::Status Collection::Settle() {
  ASSIGN_OR_RETURN(const auto lock, LockForWriting());
  return postings_->Settle();
}

absl::Status Collection::Compact(const Cancellation& cancellation) {
  ASSIGN_OR_RETURN(const auto lock, LockForWriting());
  return postings_->Compact(counters_.next_number(), cancellation);
}

absl::Status Collection::Rebuild() {
  ASSIGN_OR_RETURN(const auto lock, LockForWriting());
  const std::shared_ptr<Postings> old = postings_;
  old->Stop();
  // The new postings overwrite the manifest as they go, so there is no going on with the old ones.
  RETURN_IF_ERROR(database_.FailOn(Recover(EmptyManifest(FingerprintMethod()))));
  RETURN_IF_ERROR(postings_->Spill(counters_.next_number()));
  old->Retire();
  return absl::OkStatus();
}

absl::Status Collection::Close(absl::Status refusal, const std::function<absl::Status()>& change) {
  ASSIGN_OR_RETURN(const auto lock, LockForWriting());
  postings_->Stop();
  RETURN_IF_ERROR(change());
  refusal_ = std::move(refusal);
  postings_->Retire();
  return absl::OkStatus();
}

size_t Collection::table_size() const { return postings()->View()->tables.back()->size(); }

}  // namespace reprise
