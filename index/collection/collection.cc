#include "index/collection/collection.h"

#include <ctime>
#include <limits>
#include <memory_resource>
#include <unordered_map>
#include <unordered_set>

#include "index/base/pipeline.h"
#include "index/base/priority.h"

namespace reprise::collection {
namespace {

// After two new documents in a row, Prepare takes the load to be new, and looks up only one id in
// so many.
constexpr size_t kLookUpStride = 32;

// Preparing this much text is worth a thread.
constexpr size_t kSliceBytes = 32 << 10;

CollectionOptions WithClock(CollectionOptions options) {
  if (!options.clock) options.clock = [] { return static_cast<int64_t>(std::time(nullptr)); };
  return options;
}

}  // namespace

v1::Document DocumentOf(const store::StoredDocument& record) {
  v1::Document document;
  document.set_id(record.header.id());
  document.set_text(record.text);
  *document.mutable_metadata() = record.header.metadata();
  if (record.header.has_layout()) *document.mutable_layout() = record.header.layout();
  return document;
}

Collection::Collection(std::unique_ptr<store::CollectionStore> store, stored::Collection definition,
                       CollectionOptions options)
    : store_(std::move(store)),
      definition_(std::move(definition)),
      options_(WithClock(std::move(options))),
      fingerprinter_(definition_),
      digest_key_(hash::KeyStream(definition_.collection().settings().seed(), hash::KeyUse::kDigest)
                      .Next()) {}

absl::StatusOr<std::unique_ptr<Collection>> Collection::Open(store::Store& store,
                                                             const store::Listing& listing,
                                                             CollectionOptions options) {
  ASSIGN_OR_RETURN(std::unique_ptr<store::CollectionStore> opened,
                   store.OpenCollection(listing, options.postings));
  return std::unique_ptr<Collection>(
      new Collection(std::move(opened), listing.definition, std::move(options)));
}

int64_t Collection::OldestPutTime() const {
  return expiry() == 0 ? std::numeric_limits<int64_t>::min()
                       : options_.clock() - static_cast<int64_t>(expiry());
}

CollectionView Collection::ViewOf(store::Snapshot snapshot) const {
  return {
      definition_,     fingerprinter_, std::move(snapshot.postings), std::move(snapshot.documents),
      OldestPutTime(), short_texts_};
}

absl::StatusOr<CollectionView> Collection::View() const {
  ASSIGN_OR_RETURN(store::Snapshot snapshot, store_->Read());
  return ViewOf(std::move(snapshot));
}

absl::StatusOr<std::vector<PreparedDocument>> Collection::Prepare(
    std::span<const v1::Document* const> documents, const base::Cancellation& cancellation,
    int threads, std::vector<PreparedDocument> used) const {
  std::vector<PreparedDocument> prepared_documents = std::move(used);
  prepared_documents.resize(documents.size());
  for (size_t i = 0; i < documents.size(); ++i) {
    prepared_documents[i].document = documents[i];
    prepared_documents[i].outcome = PreparedDocument::Outcome::kAdded;
    prepared_documents[i].record.clear();
    prepared_documents[i].posting_keys.clear();
  }
  // Where documents expire, putting one again writes it anew.
  const std::unique_ptr<store::DocumentSnapshot> stored =
      expiry() == 0 ? store_->ReadIfCheap() : nullptr;
  RETURN_IF_ERROR(PrepareAll(stored.get(), prepared_documents, threads, cancellation));
  return prepared_documents;
}

absl::StatusOr<std::vector<PreparedDocument>> Collection::PrepareCopies(
    std::span<const v1::Document* const> documents, std::span<const PutTimes> put_times,
    int threads) const {
  std::vector<PreparedDocument> prepared_documents;
  prepared_documents.reserve(documents.size());
  for (size_t i = 0; i < documents.size(); ++i)
    prepared_documents.push_back({.document = documents[i], .times = put_times[i]});
  RETURN_IF_ERROR(PrepareAll(nullptr, prepared_documents, threads, {}));
  return prepared_documents;
}

absl::Status Collection::PrepareAll(const store::DocumentSnapshot* stored,
                                    std::span<PreparedDocument> all, int threads,
                                    const base::Cancellation& cancellation) const {
  size_t bytes = 0;
  for (const PreparedDocument& prepared : all) bytes += prepared.document->text().size();
  using Slice = std::span<PreparedDocument>;
  Slice rest = all;
  const auto cut = [&](Slice& slice) -> absl::StatusOr<bool> {
    size_t count = 0;
    for (size_t size = 0; size < kSliceBytes && count < rest.size(); ++count)
      size += rest[count].document->text().size();
    slice = rest.first(count);
    rest = rest.subspan(count);
    if (count > 0) RETURN_IF_ERROR(cancellation.Check());
    return count > 0;
  };
  const size_t useful_threads = std::max<size_t>(1, std::min(all.size(), bytes / kSliceBytes));
  const auto prepare = [&] {
    return base::RunPipeline<Slice>(std::min<size_t>(base::ThreadCount(threads), useful_threads),
                                    {cut, [&](Slice& slice) { return PrepareSome(stored, slice); },
                                     [](Slice&) { return absl::OkStatus(); }});
  };
  // A server's large batches give way to queries.
  return threads != 1 && useful_threads > 1 ? base::RunAtLowPriority(prepare) : prepare();
}

absl::Status Collection::PrepareSome(const store::DocumentSnapshot* stored,
                                     std::span<PreparedDocument> some) const {
  const int64_t now = options_.clock();
  Workspace workspace;
  // Passing over what is stored is what lets an interrupted load resume. This only saves work:
  // committing looks at each one.
  size_t new_in_a_row = 0;
  for (PreparedDocument& prepared : some) {
    prepared.digest = DigestOf(*prepared.document);
    if (stored != nullptr && (new_in_a_row < 2 || new_in_a_row % kLookUpStride == 0)) {
      ASSIGN_OR_RETURN(const std::optional<store::IdEntry> entry,
                       stored->Find(prepared.document->id()));
      if (entry.has_value() && entry->digest == prepared.digest) {
        new_in_a_row = 0;
        continue;
      }
    }
    ++new_in_a_row;
    RETURN_IF_ERROR(Complete(prepared, now, workspace));
  }
  return absl::OkStatus();
}

absl::Status Collection::Complete(PreparedDocument& prepared, int64_t now,
                                  Workspace& workspace) const {
  const std::string& text = prepared.document->text();
  Workspace::Buffers& buffers = workspace.For(text);
  RETURN_IF_ERROR(store::EncodeRecord(*prepared.document,
                                      prepared.times.value_or(PutTimes{now, now}).written,
                                      buffers.compressor, buffers.record));
  fingerprinter_.PostingKeysOf(text, buffers.fingerprints, prepared.posting_keys);
  prepared.record = buffers.record;
  return absl::OkStatus();
}

absl::Status Collection::Commit(std::span<PreparedDocument> prepared_documents,
                                const base::Cancellation& cancellation) {
  return group_commit_.Run(
      prepared_documents, [&] { return store_->Write(cancellation); },
      std::bind_front(&Collection::CommitIn, this), cancellation);
}

absl::Status Collection::ScreenAndCommit(
    std::span<PreparedDocument> prepared_documents,
    const std::function<absl::Status(const CollectionView&)>& screen,
    const base::Cancellation& cancellation) {
  ASSIGN_OR_RETURN(const std::unique_ptr<store::Transaction> transaction,
                   store_->Write(cancellation));
  ASSIGN_OR_RETURN(store::Snapshot snapshot, transaction->Read());
  RETURN_IF_ERROR(screen(ViewOf(std::move(snapshot))));
  return CommitIn(*transaction, {&prepared_documents, 1});
}

absl::Status Collection::CommitIn(store::Transaction& transaction,
                                  std::span<const GroupCommit::Batch> batches) const {
  std::vector<PreparedDocument*> wanted;
  std::vector<std::string_view> ids;
  size_t bytes = 0;
  for (const GroupCommit::Batch batch : batches) {
    for (PreparedDocument& prepared : batch) {
      if (prepared.outcome == PreparedDocument::Outcome::kSkipped) continue;
      wanted.push_back(&prepared);
      ids.push_back(prepared.document->id());
      bytes += prepared.record.size() + ids.back().size() + store::Transaction::kBytesPerAdd;
    }
  }
  RETURN_IF_ERROR(transaction.Expect(ids, bytes));

  const int64_t now = options_.clock();
  Workspace workspace;
  std::pmr::monotonic_buffer_resource arena;
  std::pmr::unordered_map<std::string_view, store::IdEntry> added(wanted.size(), &arena);
  for (PreparedDocument* prepared : wanted) {
    const std::string& id = prepared->document->id();
    std::optional<store::IdEntry> old;
    if (const auto earlier = added.find(id); earlier != added.end()) {
      old = earlier->second;
    } else {
      ASSIGN_OR_RETURN(old, transaction.Find(id));
    }
    const PutTimes times = prepared->times.value_or(PutTimes{now, now});
    if (old.has_value() && old->digest == prepared->digest && expiry() == 0) {
      prepared->outcome = PreparedDocument::Outcome::kUnchanged;
      // In case expiry is turned on later.
      transaction.Renew(old->number, times.last);
      continue;
    }
    if (prepared->record.empty()) RETURN_IF_ERROR(Complete(*prepared, now, workspace));
    if (old.has_value()) transaction.Remove(id, *old);
    prepared->outcome =
        old.has_value() ? PreparedDocument::Outcome::kReplaced : PreparedDocument::Outcome::kAdded;
    added[id] = transaction.Add(id, prepared->record, prepared->document->text().size(),
                                prepared->digest, prepared->posting_keys);
    if (times.last > times.written) transaction.Renew(added[id].number, times.last);
  }
  return transaction.Commit();
}

absl::StatusOr<v1::DeleteDocumentsResponse> Collection::Delete(
    std::span<const std::string> ids, const base::Cancellation& cancellation) {
  ASSIGN_OR_RETURN(const std::unique_ptr<store::Transaction> transaction,
                   store_->Write(cancellation));
  RETURN_IF_ERROR(transaction->Expect(std::vector<std::string_view>(ids.begin(), ids.end()), 0));
  v1::DeleteDocumentsResponse response;
  std::unordered_set<std::string_view> seen;
  for (const std::string& id : ids) {
    if (!seen.insert(id).second) continue;
    ASSIGN_OR_RETURN(const std::optional<store::IdEntry> entry, transaction->Find(id));
    if (entry.has_value()) {
      transaction->Remove(id, *entry);
      response.set_deleted(response.deleted() + 1);
    } else {
      response.add_missing(id);
    }
  }
  RETURN_IF_ERROR(transaction->Commit());
  return response;
}

}  // namespace reprise::collection
