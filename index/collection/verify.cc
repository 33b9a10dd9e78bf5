#include "index/collection/verify.h"

#include "index/base/quote.h"
#include "index/collection/limits.h"

namespace reprise::collection {
namespace {

constexpr int kMostProblems = 100;

// A sum over a document's postings, so that the two sides can be compared without sorting either.
uint64_t PostingChecksum(store::PostingKey posting_key) {
  const uint64_t value = posting_key.key() << 8 | posting_key.position();
  return hash::MulAddMod(hash::MulAddMod(value, value, 1), value, 1);
}

class Verifier {
 public:
  Verifier(CollectionView view, const base::Cancellation& cancellation,
           v1::VerifyCollectionResponse& response)
      : view_(std::move(view)), cancellation_(cancellation), response_(response) {}

  // Each returns whether its part is sound.
  absl::StatusOr<bool> CheckRecords() {
    return Check([this] { return CompareRecordsWithIds(); });
  }
  absl::StatusOr<bool> CheckPostings() {
    return Check([this] { return ComparePostingsWithRecords(); });
  }

 private:
  absl::StatusOr<bool> Check(const std::function<absl::Status()>& part) {
    const size_t before = problems_;
    absl::Status status = part();
    if (!status.ok() && !absl::IsDataLoss(status)) return status;
    if (!status.ok()) Report(base::Message(status));
    return problems_ == before;
  }

  void Report(const std::string& problem) {
    if (++problems_ <= kMostProblems) response_.add_problems(problem);
  }

  absl::Status CompareRecordsWithIds() {
    Fingerprints scratch;
    std::vector<store::PostingKey> posting_keys;
    uint64_t text_bytes = 0;
    RETURN_IF_ERROR(view_.documents->ScanRecords(
        0, store::Parts::kHeaderAndText,
        [&](const store::StoredDocument& record) -> absl::StatusOr<bool> {
          RETURN_IF_ERROR(cancellation_.Check());
          ASSIGN_OR_RETURN(const std::optional<store::IdEntry> entry,
                           view_.documents->Find(record.header.id()));
          if (!entry.has_value() || entry->number != record.number) {
            Report(absl::StrCat("document ", base::Quoted(record.header.id()),
                                " cannot be reached by its id"));
          }
          view_.fingerprinter.PostingKeysOf(record.text, scratch, posting_keys);
          uint64_t& balance = balances_[record.number];
          for (const store::PostingKey posting_key : posting_keys) {
            balance += PostingChecksum(posting_key);
          }
          numbers_.push_back(record.number);
          text_bytes += record.text.size();
          return true;
        }));
    response_.set_documents(numbers_.size());

    RETURN_IF_ERROR(view_.documents->ScanIds(
        "", /*read_up_to=*/0, [&](std::string_view id, const store::IdEntry& entry) {
          if (balances_.Find(entry.number) == nullptr) {
            Report(absl::StrCat("document ", base::Quoted(id), " has no record"));
          }
          return true;
        }));
    ASSIGN_OR_RETURN(const stored::Counters counters, view_.documents->ReadCounters());
    if (counters.documents() != numbers_.size() || counters.text_bytes() != text_bytes) {
      Report(absl::StrCat("there should be ", counters.documents(), " documents of ",
                          counters.text_bytes(), " bytes, but there are ", numbers_.size(), " of ",
                          text_bytes));
    }
    return absl::OkStatus();
  }

  absl::Status ComparePostingsWithRecords() {
    RETURN_IF_ERROR(view_.postings->Scan(
        [this](store::PostingKey posting_key, store::DocNumber document) {
          if (uint64_t* balance = balances_.Find(document)) {
            *balance -= PostingChecksum(posting_key);
          }
        },
        cancellation_));
    store::StoredDocument record;
    for (const store::DocNumber number : numbers_) {
      if (*balances_.Find(number) == 0) continue;
      RETURN_IF_ERROR(view_.documents->Read(number, store::Parts::kHeader, record).status());
      Report(absl::StrCat("document ", base::Quoted(record.header.id()),
                          " has missing or wrong postings"));
    }
    return absl::OkStatus();
  }

  const CollectionView view_;
  const base::Cancellation& cancellation_;
  v1::VerifyCollectionResponse& response_;
  size_t problems_ = 0;
  std::vector<store::DocNumber> numbers_;
  // By document: the checksum of the postings that it should have, less that of those found.
  hash::FlatTable<uint64_t> balances_;
};

}  // namespace

absl::StatusOr<v1::VerifyCollectionResponse> VerifyCollection(
    Collection& collection, bool repair, const base::Cancellation& cancellation) {
  v1::VerifyCollectionResponse response;
  response.set_collection(collection.definition().collection().name());
  {
    ASSIGN_OR_RETURN(CollectionView view, collection.View());
    Verifier verifier(std::move(view), cancellation, response);
    ASSIGN_OR_RETURN(const bool records_sound, verifier.CheckRecords());
    if (!records_sound) return response;
    ASSIGN_OR_RETURN(const bool postings_sound, verifier.CheckPostings());
    response.set_ok(postings_sound);
  }
  if (response.ok() || !repair) return response;
  RETURN_IF_ERROR(collection.store().Rebuild(cancellation));
  ASSIGN_OR_RETURN(const v1::VerifyCollectionResponse again,
                   VerifyCollection(collection, false, cancellation));
  response.set_repaired(true);
  response.set_ok(again.ok());
  return response;
}

}  // namespace reprise::collection
