#include "index/collection/copy.h"

#include <algorithm>
#include <unordered_map>

#include "google/protobuf/util/message_differencer.h"
#include "index/base/quote.h"

namespace reprise::collection {
namespace {

class Copier {
 public:
  Copier(const CollectionView& source, Collection& target, const CopyOptions& options)
      : source_(source), target_(target), options_(options) {}

  absl::StatusOr<CopyCounts> Run() {
    ASSIGN_OR_RETURN(const stored::Counters counters, source_.documents->ReadCounters());
    total_bytes_ = counters.text_bytes();
    RETURN_IF_ERROR(source_.documents->ScanRenewals(
        [this](store::DocNumber number, int64_t time) { renewals_[number] = time; }));
    RETURN_IF_ERROR(
        source_.Scan(0, store::Parts::kHeaderAndText,
                     [this](const store::StoredDocument& record) -> absl::StatusOr<bool> {
                       RETURN_IF_ERROR(Add(record));
                       return true;
                     }));
    RETURN_IF_ERROR(CopyBatch());
    RETURN_IF_ERROR(target_.Expire());
    ASSIGN_OR_RETURN(const CollectionView target, target_.View());
    ASSIGN_OR_RETURN(const stored::Counters in_target, target.documents->ReadCounters());
    counts_.only_in_target =
        in_target.documents() -
        std::min(in_target.documents(), counts_.copied + counts_.already_there);
    return counts_;
  }

 private:
  struct Original {
    v1::Document document;
    PutTimes times;
  };

  absl::Status Add(const store::StoredDocument& record) {
    constexpr size_t kBatchDocuments = 2000;
    constexpr size_t kBatchBytes = size_t{4} << 20;
    const auto renewal = renewals_.find(record.number);
    batch_.push_back({DocumentOf(record),
                      {record.header.put_time(),
                       renewal == renewals_.end() ? record.header.put_time() : renewal->second}});
    counts_.text_bytes += record.text.size();
    batch_bytes_ += batch_.back().document.ByteSizeLong();
    return batch_.size() < kBatchDocuments && batch_bytes_ < kBatchBytes ? absl::OkStatus()
                                                                         : CopyBatch();
  }

  // Those of the batch that the target lacks, has otherwise, or has from an earlier put.
  absl::StatusOr<std::vector<const Original*>> Lacking() const {
    ASSIGN_OR_RETURN(const CollectionView target, target_.View());
    std::vector<std::string_view> ids;
    ids.reserve(batch_.size());
    for (const Original& original : batch_) ids.push_back(original.document.id());
    ASSIGN_OR_RETURN(const std::vector<std::optional<store::IdEntry>> entries,
                     target.documents->FindAll(ids));
    target.documents->ExpectReads([&entries] {
      std::vector<store::DocNumber> numbers;
      for (const auto& entry : entries) {
        if (entry.has_value()) numbers.push_back(entry->number);
      }
      return numbers;
    });
    std::vector<const Original*> lacking;
    store::StoredDocument record;
    for (size_t i = 0; i < batch_.size(); ++i) {
      if (entries[i].has_value() && entries[i]->digest == target_.DigestOf(batch_[i].document)) {
        ASSIGN_OR_RETURN(const bool live,
                         target.Read(entries[i]->number, store::Parts::kHeader, record));
        if (live && record.header.put_time() >= batch_[i].times.last) continue;
      }
      lacking.push_back(&batch_[i]);
    }
    return lacking;
  }

  absl::Status CopyBatch() {
    ASSIGN_OR_RETURN(const std::vector<const Original*> lacking, Lacking());
    std::vector<const v1::Document*> documents;
    std::vector<PutTimes> put_times;
    for (const Original* original : lacking) {
      documents.push_back(&original->document);
      put_times.push_back(original->times);
    }
    ASSIGN_OR_RETURN(std::vector<PreparedDocument> prepared,
                     target_.PrepareCopies(documents, put_times, options_.threads));
    if (!prepared.empty()) RETURN_IF_ERROR(target_.Commit(prepared));
    const size_t written =
        prepared.size() - std::ranges::count(prepared, PreparedDocument::Outcome::kUnchanged,
                                             &PreparedDocument::outcome);
    counts_.copied += written;
    counts_.already_there += batch_.size() - written;
    batch_.clear();
    batch_bytes_ = 0;
    if (options_.progress) options_.progress(counts_, total_bytes_);
    return absl::OkStatus();
  }

  const CollectionView& source_;
  Collection& target_;
  const CopyOptions& options_;
  uint64_t total_bytes_ = 0;
  std::unordered_map<store::DocNumber, int64_t> renewals_;
  std::vector<Original> batch_;
  size_t batch_bytes_ = 0;
  CopyCounts counts_;
};

}  // namespace

absl::StatusOr<CopyCounts> CopyCollection(Catalog& from, Catalog& to, const std::string& name,
                                          const CopyOptions& options) {
  ASSIGN_OR_RETURN(const std::shared_ptr<Collection> source, from.Find(name));
  if (absl::Status created = to.CreateLike(source->definition()); !absl::IsAlreadyExists(created))
    RETURN_IF_ERROR(created);
  ASSIGN_OR_RETURN(const std::shared_ptr<Collection> target, to.Find(name));
  if (!google::protobuf::util::MessageDifferencer::Equivalent(source->definition().collection(),
                                                              target->definition().collection())) {
    return absl::FailedPreconditionError(
        "the target already has a collection " + base::Quoted(CollectionName(name)) +
        " with other settings or another seed; drop it, or copy to another index");
  }
  ASSIGN_OR_RETURN(const CollectionView view, source->View());
  return Copier(view, *target, options).Run();
}

}  // namespace reprise::collection
