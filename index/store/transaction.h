#ifndef REPRISE_INDEX_STORE_TRANSACTION_H_
#define REPRISE_INDEX_STORE_TRANSACTION_H_

#include <span>
#include <string_view>
#include <utility>
#include <vector>

#include "index/store/snapshot.h"

namespace reprise::store {

// Changes to the documents of one collection that become durable together, or not at all. It holds
// the collection's write lock, which keeps out the writers of every process, until it is destroyed.
// Its reads see all earlier transactions, and nothing of its own changes.
class Transaction {
 public:
  // About what Add takes beyond the id and the record.
  static constexpr size_t kBytesPerAdd = 64;

  Transaction(const Transaction&) = delete;
  Transaction& operator=(const Transaction&) = delete;
  virtual ~Transaction() = default;

  virtual const DocumentSnapshot& documents() const = 0;
  // Must not outlive the transaction.
  virtual absl::StatusOr<Snapshot> Read() = 0;

  // Says that these ids will be looked up, and that about so many bytes will be written. It comes
  // before any change.
  virtual absl::Status Expect(std::span<const std::string_view> ids, size_t bytes) = 0;
  // As documents().Find, but quicker. Any id that is added must have been looked up so, or removed.
  virtual absl::StatusOr<std::optional<IdEntry>> Find(std::string_view id) = 0;

  // Stores the encoded `record` under the next number. All that the arguments refer to must last
  // until Commit returns.
  IdEntry Add(std::string_view id, std::string_view record, uint64_t text_bytes, Digest digest,
              std::span<const PostingKey> posting_keys) {
    const IdEntry entry{counters_.next_number(), text_bytes, digest};
    added_keys_.push_back(posting_keys);
    AddRecord(id, record, entry);
    counters_.set_next_number(entry.number + 1);
    counters_.set_documents(counters_.documents() + 1);
    counters_.set_text_bytes(counters_.text_bytes() + text_bytes);
    return entry;
  }

  // Its postings stay; a tombstone tells the next merge to drop them.
  void Remove(std::string_view id, const IdEntry& entry) {
    RemoveRecord(id, entry.number);
    counters_.set_documents(counters_.documents() - 1);
    counters_.set_text_bytes(counters_.text_bytes() - entry.text_bytes);
  }

  // Notes that a document was put again unchanged, without writing its record anew.
  void Renew(DocNumber number, int64_t time) {
    AddRenewal(number, time);
    counters_.set_has_renewals(true);
  }

  // Says that every record has its own last put time again.
  void ClearRenewals() {
    RemoveRenewals();
    counters_.set_has_renewals(false);
  }

  // Once only. After an error, the changes may or may not have been made.
  virtual absl::Status Commit() = 0;

 protected:
  explicit Transaction(stored::Counters counters) : counters_(std::move(counters)) {}

  // With the changes so far.
  const stored::Counters& counters() const { return counters_; }
  // Those of each added document, in order.
  const std::vector<std::span<const PostingKey>>& added_keys() const { return added_keys_; }
  DocNumber first_added() const { return counters_.next_number() - added_keys_.size(); }

 private:
  virtual void AddRecord(std::string_view id, std::string_view record, const IdEntry& entry) = 0;
  virtual void RemoveRecord(std::string_view id, DocNumber number) = 0;
  virtual void AddRenewal(DocNumber number, int64_t time) = 0;
  virtual void RemoveRenewals() = 0;

  stored::Counters counters_;
  std::vector<std::span<const PostingKey>> added_keys_;
};

}  // namespace reprise::store

#endif  // REPRISE_INDEX_STORE_TRANSACTION_H_
