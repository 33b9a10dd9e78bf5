#include "index/search/screening.h"

#include <algorithm>
#include <cmath>
#include <unordered_map>

#include "index/search/similar.h"
#include "index/search/slices.h"
#include "index/store/hash_memtable.h"

namespace reprise::search {
namespace {

constexpr size_t kMostNearCopies = 10;
// Verifying this many candidates is cheaper than reading more postings to narrow them down.
constexpr size_t kFewCandidates = 8;
// The chance that a near-copy shares too few bands to be verified.
constexpr double kChanceOfTooFewVotes = 1e-6;

// Which of a document's posting keys lead to its near-copies. Each that a stored document shares is
// a vote for that document.
struct KeyPlan {
  size_t start = 0;
  size_t count = 1;
  size_t first_count = 1;  // A near-copy shares one of the first so many,
  size_t least_votes = 1;  // and this many of them all.
};

KeyPlan PlanKeys(const sketch::Banding& banding, double threshold) {
  if (threshold == 1) return {};  // The key of the whole set.
  // At the threshold, the number of shared bands is binomial. This sums its lower tail.
  const double agrees = std::pow(threshold, static_cast<double>(banding.rows));
  double log_chance = static_cast<double>(banding.bands) * std::log1p(-agrees);
  size_t votes = 0;
  for (double tail = 0; votes < banding.bands; ++votes) {
    tail += std::exp(log_chance);
    if (tail > kChanceOfTooFewVotes) break;
    log_chance += std::log(static_cast<double>(banding.bands - votes) /
                           static_cast<double>(votes + 1) * agrees / (1 - agrees));
  }
  return {1, banding.bands, std::max<size_t>(1, BandsToRead(banding, threshold)),
          std::max<size_t>(1, votes)};
}

// The documents of a batch that have been let in, and are not written yet. They are numbered on
// from the stored ones.
class AdmittedDocuments {
 public:
  explicit AdmittedDocuments(store::DocNumber first) : postings_(first, 0) {}

  void Add(const v1::Document& document, std::span<const store::PostingKey> posting_keys) {
    postings_.Add(first() + documents_.size(), posting_keys);
    documents_.push_back(&document);
    latest_[document.id()] = &document;
  }

  // Null if a later one has replaced it.
  const v1::Document* Find(store::DocNumber number) const {
    const v1::Document* document = documents_[number - first()];
    return latest_.at(document->id()) == document ? document : nullptr;
  }
  bool Replaces(const std::string& id) const { return latest_.contains(id); }

  const store::Memtable& postings() const { return postings_; }
  store::DocNumber first() const { return postings_.first(); }

 private:
  store::HashMemtable postings_;
  std::vector<const v1::Document*> documents_;
  std::unordered_map<std::string_view, const v1::Document*> latest_;
};

// Unlike FindSimilar, it never gives up on a hot bucket before it has found a near-copy. What keeps
// that cheap is that a near-copy shares many bands, and a page with the same boilerplate few.
class NearCopySearch {
 public:
  // The stored documents end before number `end`. `admitted` may be null.
  NearCopySearch(const collection::CollectionView& view, double threshold, const KeyPlan& plan,
                 store::DocNumber end, const AdmittedDocuments* admitted,
                 const base::Cancellation& cancellation)
      : view_(view),
        threshold_(threshold),
        plan_(plan),
        end_(end),
        admitted_(admitted),
        cancellation_(cancellation) {}

  // Searches what `screening` does not cover yet.
  absl::Status Continue(const collection::PreparedDocument& prepared, Screening& screening) {
    if (prepared.posting_keys.empty()) return absl::OkStatus();  // It has no words.
    query_ = prepared.document;
    screening_ = &screening;
    shingled_ = false;
    verified_.Reset(0);
    keys_.clear();
    for (const store::PostingKey key :
         std::span(prepared.posting_keys).subspan(plan_.start, plan_.count)) {
      keys_.push_back(key.key());
    }
    RETURN_IF_ERROR(Search());
    screening.searched_end = end_;
    std::ranges::sort(screening.near_copies, IsBetterMatch, &Screening::NearCopy::match);
    if (screening.near_copies.size() > kMostNearCopies)
      screening.near_copies.resize(kMostNearCopies);
    return absl::OkStatus();
  }

 private:
  using Documents = std::vector<store::DocNumber>;

  static bool IsCut(const store::PostingList& list) { return list.length > list.postings.size(); }

  absl::Status Search() {
    lists_.clear();
    RETURN_IF_ERROR(LookUp(plan_.first_count, kLongestShortList));
    if (std::ranges::none_of(lists_, IsCut)) {
      const Documents candidates = WithVotes(1);
      if (candidates.size() <= kFewCandidates) return Verify(candidates, SIZE_MAX);
    }
    RETURN_IF_ERROR(LookUp(plan_.count, kLongestShortList));
    const auto hot = static_cast<size_t>(std::ranges::count_if(lists_, IsCut));
    if (hot == 0) return Verify(WithVotes(plan_.least_votes), SIZE_MAX);

    // Among very many copies, the oldest will do.
    constexpr size_t kEnough = 2 * kMostNearCopies;
    RETURN_IF_ERROR(Verify(WithVotes(plan_.least_votes), kEnough));
    if (screening_->near_copies.size() >= kMostNearCopies) return absl::OkStatus();
    // If the hot buckets are too few to elect a document, it is in the other lists too.
    if (hot < plan_.least_votes) {
      std::erase_if(lists_, IsCut);
      const Documents candidates = WithVotes(plan_.least_votes - hot);
      if (candidates.size() <= kFewCandidates) return Verify(candidates, kEnough);
    }
    lists_.clear();
    RETURN_IF_ERROR(LookUp(plan_.count, SIZE_MAX));
    return Verify(WithVotes(plan_.least_votes), kEnough);
  }

  // Extends lists_ to the first `count` keys.
  absl::Status LookUp(size_t count, size_t max_postings) {
    const size_t known = lists_.size();
    const std::span<const uint64_t> keys = std::span(keys_).first(count).subspan(known);
    if (screening_->searched_end < end_) {
      ASSIGN_OR_RETURN(std::vector<store::PostingList> stored,
                       view_.postings->LookUpBands(keys, max_postings, screening_->searched_end));
      std::ranges::move(stored, std::back_inserter(lists_));
    }
    lists_.resize(count);
    if (admitted_ != nullptr)
      admitted_->postings().Lookup(keys, max_postings, std::span(lists_).subspan(known));
    return absl::OkStatus();
  }

  // The documents that are in at least so many of the lists; first those that are in most.
  Documents WithVotes(size_t least) {
    Documents documents;
    size_t longest = 0;
    for (const store::PostingList& list : lists_) longest = std::max(longest, list.postings.size());
    if (longest == 0) return documents;
    votes_.Reset(longest);
    for (const store::PostingList& list : lists_) {
      for (const store::Posting& posting : list.postings) {
        if (posting.document >= screening_->searched_end && ++votes_[posting.document] == least)
          documents.push_back(posting.document);
      }
    }
    std::ranges::stable_sort(documents, std::greater(),
                             [this](store::DocNumber document) { return *votes_.Find(document); });
    return documents;
  }

  absl::Status Verify(const Documents& candidates, size_t enough) {
    view_.documents->ExpectReads([&] { return candidates; });
    for (const store::DocNumber candidate : candidates) {
      if (screening_->near_copies.size() >= enough) break;
      if (!verified_.Insert(candidate).second) continue;
      RETURN_IF_ERROR(cancellation_.Check());
      if (admitted_ != nullptr && candidate >= admitted_->first()) {
        const v1::Document* document = admitted_->Find(candidate);
        if (document != nullptr) Compare(candidate, document->id(), document->text());
        continue;
      }
      ASSIGN_OR_RETURN(const bool live,
                       view_.Read(candidate, store::Parts::kHeaderAndText, record_));
      if (live && (admitted_ == nullptr || !admitted_->Replaces(record_.header.id())))
        Compare(candidate, record_.header.id(), record_.text);
    }
    return absl::OkStatus();
  }

  void Compare(store::DocNumber number, const std::string& id, std::string_view text) {
    if (id == query_->id()) return;
    const sketch::Shingler& shingler = view_.fingerprinter.shingler();
    if (!shingled_) {
      shingler.Shingle(query_->text(), text_);
      query_set_.Assign(text_.shingles);
      shingled_ = true;
    }
    shingler.Shingle(text, text_);
    const sketch::Overlap overlap = query_set_.Compare(text_.shingles);
    if (overlap.jaccard() < threshold_) return;
    v1::Match& match = screening_->near_copies.emplace_back(Screening::NearCopy{number}).match;
    match.set_id(id);
    match.set_jaccard(overlap.jaccard());
    match.set_containment(overlap.containment());
  }

  const collection::CollectionView& view_;
  const double threshold_;
  const KeyPlan plan_;
  const store::DocNumber end_;
  const AdmittedDocuments* admitted_;
  const base::Cancellation& cancellation_;

  // Of the document at hand. Most have no candidate, and are never shingled here.
  const v1::Document* query_ = nullptr;
  Screening* screening_ = nullptr;
  bool shingled_ = false;
  sketch::ShingleSet query_set_;
  std::vector<uint64_t> keys_;
  std::vector<store::PostingList> lists_;  // For the first keys.
  hash::FlatSet verified_;

  hash::FlatTable<uint32_t> votes_;
  store::StoredDocument record_;
  sketch::ShingledText text_;
};

// Whether one of the near-copies has been deleted or replaced, or has expired.
absl::StatusOr<bool> IsOutdated(const Screening& screening, const collection::CollectionView& view,
                                const AdmittedDocuments& admitted) {
  store::StoredDocument record;
  for (const Screening::NearCopy& copy : screening.near_copies) {
    ASSIGN_OR_RETURN(const bool live, view.Read(copy.document, store::Parts::kHeader, record));
    if (!live || admitted.Replaces(copy.match.id())) return true;
  }
  return false;
}

}  // namespace

absl::StatusOr<std::vector<Screening>> StartScreening(
    const collection::CollectionView& view, double threshold,
    std::span<collection::PreparedDocument> documents, int threads,
    const base::Cancellation& cancellation) {
  constexpr size_t kDocumentsAtOnce = 64;
  const KeyPlan plan = PlanKeys(view.fingerprinter.banding(), threshold);
  ASSIGN_OR_RETURN(const stored::Counters counters, view.documents->ReadCounters());
  std::vector<Screening> screenings(documents.size());
  RETURN_IF_ERROR(ForEachSlice(
      documents.size(), kDocumentsAtOnce, threads, [&](size_t first, size_t end) -> absl::Status {
        RETURN_IF_ERROR(cancellation.Check());
        NearCopySearch search(view, threshold, plan, counters.next_number(), nullptr, cancellation);
        collection::Fingerprints scratch;
        for (size_t i = first; i < end; ++i) {
          collection::PreparedDocument& prepared = documents[i];
          if (prepared.record.empty()) {
            view.fingerprinter.PostingKeysOf(prepared.document->text(), scratch,
                                             prepared.posting_keys);
          }
          RETURN_IF_ERROR(search.Continue(prepared, screenings[i]));
        }
        return absl::OkStatus();
      }));
  return screenings;
}

absl::Status FinishScreening(const collection::CollectionView& view, double threshold,
                             std::span<collection::PreparedDocument> documents,
                             std::span<Screening> screenings,
                             const base::Cancellation& cancellation) {
  const KeyPlan plan = PlanKeys(view.fingerprinter.banding(), threshold);
  ASSIGN_OR_RETURN(const stored::Counters counters, view.documents->ReadCounters());
  AdmittedDocuments admitted(counters.next_number());
  NearCopySearch search(view, threshold, plan, counters.next_number(), &admitted, cancellation);
  for (size_t i = 0; i < documents.size(); ++i) {
    collection::PreparedDocument& prepared = documents[i];
    ASSIGN_OR_RETURN(const bool outdated, IsOutdated(screenings[i], view, admitted));
    if (outdated) screenings[i] = {};
    RETURN_IF_ERROR(search.Continue(prepared, screenings[i]));
    if (screenings[i].near_copies.empty()) {
      const std::span<const store::PostingKey> keys = prepared.posting_keys;
      admitted.Add(*prepared.document, keys.empty() ? keys : keys.subspan(plan.start, plan.count));
    } else {
      prepared.outcome = collection::PreparedDocument::Outcome::kSkipped;
    }
  }
  return absl::OkStatus();
}

}  // namespace reprise::search
