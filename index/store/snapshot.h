// What a request reads of one collection, whichever store holds it. A snapshot is thread-safe, and
// must not outlive the CollectionStore that it came from.

#ifndef REPRISE_INDEX_STORE_SNAPSHOT_H_
#define REPRISE_INDEX_STORE_SNAPSHOT_H_

#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "absl/functional/function_ref.h"
#include "index/base/cancellation.h"
#include "index/store/posting.h"
#include "index/store/record.h"

namespace reprise::store {

// What is kept under an id: enough to replace or delete its document without reading the record.
struct IdEntry {
  DocNumber number = 0;
  uint64_t text_bytes = 0;
  Digest digest;
};

// The documents of a collection as they were when this was made.
class DocumentSnapshot {
 public:
  // What a visitor returns: an error, or whether to go on.
  using GoOn = absl::StatusOr<bool>;
  using RecordVisitor = std::function<GoOn(const StoredDocument&)>;
  using IdVisitor = std::function<GoOn(std::string_view, const IdEntry&)>;

  virtual ~DocumentSnapshot() = default;

  virtual absl::StatusOr<std::optional<IdEntry>> Find(std::string_view id) const = 0;
  // The same for each of `ids`.
  virtual absl::StatusOr<std::vector<std::optional<IdEntry>>> FindAll(
      std::span<const std::string_view> ids) const {
    std::vector<std::optional<IdEntry>> entries(ids.size());
    for (size_t i = 0; i < ids.size(); ++i) {
      ASSIGN_OR_RETURN(entries[i], Find(ids[i]));
    }
    return entries;
  }
  // False if the document was deleted or replaced. Reuses the memory of `record`.
  virtual absl::StatusOr<bool> Read(DocNumber number, Parts parts,
                                    StoredDocument& record) const = 0;
  // Names the documents that are likely to be read next, likeliest first. A store for which each
  // read is a round trip then fetches them in batches; any other never calls the function.
  virtual void ExpectReads(absl::FunctionRef<std::vector<DocNumber>()> /*numbers*/) const {}

  // Visits the records from number `first` on, in order.
  virtual absl::Status ScanRecords(DocNumber first, Parts parts,
                                   const RecordVisitor& visit) const = 0;
  // Visits the ids from `first` on, in byte order. The visitor is expected to read the records of
  // those with at most `read_up_to` bytes of text.
  virtual absl::Status ScanIds(std::string_view first, uint64_t read_up_to,
                               const IdVisitor& visit) const = 0;
  // Visits what Transaction::Renew stored, in the order of the numbers.
  virtual absl::Status ScanRenewals(
      const std::function<void(DocNumber, int64_t time)>& visit) const = 0;

  virtual absl::StatusOr<stored::Counters> ReadCounters() const = 0;
  // An estimate of the disk space that the records and ids take.
  virtual uint64_t DiskBytes() const = 0;
};

// The postings of a collection. They may name documents that are gone, or not there yet.
class PostingsSnapshot {
 public:
  struct Description {
    std::vector<stored::Segment> segments;
    std::vector<stored::Segment> memtables;  // As Memtable::CountLists gives them.
  };

  virtual ~PostingsSnapshot() = default;

  // One list for each key, with at most `max_postings` postings.
  virtual absl::StatusOr<std::vector<PostingList>> Lookup(std::span<const uint64_t> keys,
                                                          size_t max_postings) const = 0;
  // The same for the buckets of whole sets and of bands only. It may leave out documents before
  // number `since`.
  virtual absl::StatusOr<std::vector<PostingList>> LookUpBands(std::span<const uint64_t> keys,
                                                               size_t max_postings,
                                                               DocNumber since) const = 0;
  // Visits every posting, in no useful order.
  virtual absl::Status Scan(const PostingVisitor& visit,
                            const base::Cancellation& cancellation) const = 0;

  virtual Description Describe() const = 0;
};

// `postings` has the postings of every document in `documents`.
struct Snapshot {
  std::shared_ptr<const DocumentSnapshot> documents;
  std::shared_ptr<const PostingsSnapshot> postings;
};

}  // namespace reprise::store

#endif  // REPRISE_INDEX_STORE_SNAPSHOT_H_
