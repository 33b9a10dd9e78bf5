#include "index/store/rocksdb/documents.h"
#include "index/store/rocksdb/rocks_collection.h"

namespace reprise::store::rocks {

// `turn` holds the collection's write_turn_.
class RocksCollection::Writer final : public Transaction {
 public:
  Writer(RocksCollection& collection, std::unique_ptr<base::TurnLock> turn)
      : Transaction(collection.counters_),
        collection_(collection),
        turn_(std::move(turn)),
        documents_(collection.database_, collection.definition_.number()),
        batch_(collection.database_, collection.definition_.number()) {}

  const DocumentSnapshot& documents() const override { return documents_; }
  absl::StatusOr<Snapshot> Read() override { return collection_.Read(); }

  absl::Status Expect(std::span<const std::string_view> ids, size_t bytes) override {
    collection_.write_turn_.AssertHeld();
    batch_.Reserve(bytes);
    if (collection_.all_ids_.has_value()) {
      for (const std::string_view id : ids) collection_.all_ids_->Prefetch(id);
    }
    return absl::OkStatus();
  }

  absl::StatusOr<std::optional<IdEntry>> Find(std::string_view id) override {
    collection_.write_turn_.AssertHeld();
    if (collection_.all_ids_.has_value() && !collection_.all_ids_->Add(id)) return std::nullopt;
    return documents_.Find(id);
  }

  absl::Status Commit() override {
    const std::shared_ptr<Postings> postings = collection_.postings();
    if (!added_keys().empty()) RETURN_IF_ERROR(postings->MakeRoom(first_added()));
    // Half done, this would leave postings under numbers that the next write gives out again, or
    // counters behind the stored ones.
    return collection_.database_.FailOnException([&]() -> absl::Status {
      collection_.write_turn_.AssertHeld();
      RETURN_IF_ERROR(postings->CatchUpDuring(AddPostings(*postings),
                                              [this] { return batch_.Commit(counters()); }));
      collection_.counters_ = counters();
      return absl::OkStatus();
    });
  }

 private:
  // Returns how many there were.
  size_t AddPostings(Postings& postings) {
    DocNumber number = first_added();
    size_t count = 0;
    for (const std::span<const PostingKey> keys : added_keys()) {
      postings.Add(number++, keys);
      count += keys.size();
    }
    if (const std::shared_ptr<BucketFilter> filter = collection_.bucket_filter_.ForAdding()) {
      // A document's keys start with those of its whole set and of its bands.
      for (const std::span<const PostingKey> keys : added_keys()) {
        if (!keys.empty()) filter->Add(keys.first(1 + collection_.definition_.bands()));
      }
    }
    return count;
  }

  void AddRecord(std::string_view id, std::string_view record, const IdEntry& entry) override {
    batch_.Add(id, record, entry);
  }
  void RemoveRecord(std::string_view id, DocNumber number) override {
    batch_.Remove(id, number, counters().has_renewals());
  }
  void AddRenewal(DocNumber number, int64_t time) override { batch_.Renew(number, time); }
  void RemoveRenewals() override { batch_.ClearRenewals(); }

  RocksCollection& collection_;
  const std::unique_ptr<base::TurnLock> turn_;
  const Documents documents_;
  DocumentBatch batch_;
};

absl::StatusOr<std::unique_ptr<Transaction>> RocksCollection::Write(
    const base::Cancellation& cancellation) {
  auto turn = std::make_unique<base::TurnLock>(write_turn_, cancellation);
  write_turn_.AssertHeld();
  RETURN_IF_ERROR(CheckWritable(*turn));
  return std::make_unique<Writer>(*this, std::move(turn));
}

std::unique_ptr<Transaction> RocksCollection::WriteWhileClosing() {
  return std::make_unique<Writer>(*this, std::make_unique<base::TurnLock>(write_turn_));
}

}  // namespace reprise::store::rocks
