// The calls of Collection that concern expiry. Putting and deleting are in collection.cc.

#include <deque>

#include "index/collection/collection.h"
#include "index/collection/limits.h"

namespace reprise::collection {

absl::StatusOr<std::vector<store::StoredDocument>> Collection::FindExpired(
    const store::DocumentSnapshot& documents, size_t most) const {
  const int64_t oldest_put_time = OldestPutTime();
  std::vector<store::StoredDocument> expired;
  // Numbers follow the clock, so the expired documents are the first ones.
  RETURN_IF_ERROR(documents.ScanRecords(
      first_unexpired_, store::Parts::kHeader, [&](const store::StoredDocument& record) {
        if (record.header.put_time() >= oldest_put_time) return false;
        stored::Header& header = expired.emplace_back(store::StoredDocument{record.number}).header;
        header.set_id(record.header.id());
        header.set_text_bytes(record.header.text_bytes());
        return expired.size() < most;
      }));
  return expired;
}

absl::Status Collection::Expire(const base::Cancellation& cancellation) {
  if (expiry() == 0) return absl::OkStatus();
  while (true) {
    {  // Mostly there is nothing to do, which takes no lock to see.
      ASSIGN_OR_RETURN(const store::Snapshot snapshot, store_->Read());
      ASSIGN_OR_RETURN(const auto any, FindExpired(*snapshot.documents, 1));
      if (any.empty()) return absl::OkStatus();
    }
    ASSIGN_OR_RETURN(const std::unique_ptr<store::Transaction> transaction,
                     store_->Write(cancellation));
    ASSIGN_OR_RETURN(const auto expired, FindExpired(transaction->documents(), kMaxBatchSize));
    for (const store::StoredDocument& record : expired)
      transaction->Remove(record.header.id(), {record.number, record.header.text_bytes()});
    RETURN_IF_ERROR(transaction->Commit());
    if (!expired.empty()) first_unexpired_ = expired.back().number + 1;
  }
}

absl::Status Collection::Redefine(const stored::Collection& definition,
                                  const base::Cancellation& cancellation) {
  // A longer life must not bring back what has expired.
  RETURN_IF_ERROR(Expire(cancellation));
  std::function<absl::Status(const store::CollectionStore::Begin&)> prepare;
  if (expiry() == 0 && definition.collection().settings().expire_after_seconds() != 0)
    prepare = std::bind_front(&Collection::ApplyRenewals, this);
  return store_->Redefine(definition, prepare, cancellation);
}

// Each batch leaves a sound collection, and `has_renewals` stays set until the last. So if this is
// cut short, the next call does the rest.
absl::Status Collection::ApplyRenewals(const store::CollectionStore::Begin& begin) const {
  std::vector<LastPut> to_renumber;
  {
    ASSIGN_OR_RETURN(const store::Snapshot snapshot, store_->Read());
    ASSIGN_OR_RETURN(const stored::Counters counters, snapshot.documents->ReadCounters());
    if (!counters.has_renewals()) return absl::OkStatus();
    ASSIGN_OR_RETURN(to_renumber, DocumentsToRenumber(*snapshot.documents));
  }
  for (std::span<const LastPut> rest = to_renumber; !rest.empty();) {
    constexpr size_t kBatchBytes = size_t{4} << 20;
    size_t count = 0;
    for (size_t bytes = 0; count < rest.size() && bytes < kBatchBytes; ++count)
      bytes += rest[count].text_bytes + store::Transaction::kBytesPerAdd;
    ASSIGN_OR_RETURN(const std::unique_ptr<store::Transaction> transaction, begin());
    RETURN_IF_ERROR(Renumber(*transaction, rest.first(count)));
    rest = rest.subspan(count);
  }
  ASSIGN_OR_RETURN(const std::unique_ptr<store::Transaction> transaction, begin());
  transaction->ClearRenewals();
  return transaction->Commit();
}

absl::Status Collection::Renumber(store::Transaction& transaction,
                                  std::span<const LastPut> documents) const {
  transaction.documents().ExpectReads([documents] {
    std::vector<store::DocNumber> numbers;
    for (const LastPut& document : documents) numbers.push_back(document.number);
    return numbers;
  });
  std::deque<std::pair<v1::Document, PreparedDocument>> added;
  store::StoredDocument record;
  Workspace workspace;
  for (const LastPut& last_put : documents) {
    ASSIGN_OR_RETURN(const bool live, transaction.documents().Read(
                                          last_put.number, store::Parts::kHeaderAndText, record));
    if (!live) continue;
    auto& [document, prepared] = added.emplace_back(DocumentOf(record), PreparedDocument());
    prepared.document = &document;
    RETURN_IF_ERROR(Complete(prepared, last_put.time, workspace));
    transaction.Remove(document.id(), {record.number, record.text.size()});
    transaction.Add(document.id(), prepared.record, record.text.size(), DigestOf(document),
                    prepared.posting_keys);
  }
  return transaction.Commit();
}

}  // namespace reprise::collection
