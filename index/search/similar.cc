#include "index/search/similar.h"

#include <algorithm>
#include <queue>

#include "index/base/quote.h"
#include "index/collection/limits.h"

namespace reprise::search {
namespace {

constexpr double kDefaultThreshold = 0.8;
constexpr double kRecallOfFewerBands = 0.99995;

// Every document in a short list is verified, and those of a hot bucket for as long as that pays.
constexpr size_t kHotSample = 48;
constexpr size_t kFreeHotMisses = 24;
constexpr size_t kMissesPerMatch = 16;

bool IsHot(const store::PostingList& list) { return list.length > kLongestShortList; }

class SimilarSearch {
 public:
  SimilarSearch(const collection::CollectionView& view, double threshold,
                const SimilarOptions& options, const base::Cancellation& cancellation)
      : view_(view), threshold_(threshold), options_(options), cancellation_(cancellation) {}

  absl::StatusOr<v1::FindSimilarResponse> Find(std::string_view text) {
    view_.fingerprinter.SketchWhole(text, query_);
    if (query_.text.shingles.empty()) {
      response_.set_without_words(true);
      return response_;
    }

    const sketch::Banding& banding = view_.fingerprinter.banding();
    keys_.push_back(view_.fingerprinter.SetKey(query_));
    if (threshold_ < 1) {
      RETURN_IF_ERROR(LookUpBands(BandsToRead(banding, threshold_)));
      // A hot band tells little, so the spare ones are called on.
      if (std::ranges::any_of(lists_, IsHot)) RETURN_IF_ERROR(LookUpBands(banding.bands));
    } else {
      RETURN_IF_ERROR(LookUpBands(0));
    }
    std::vector<store::DocNumber> candidates;
    for (const store::PostingList& list : lists_) {
      if (!IsHot(list) || options_.exhaustive) store::AppendDocuments(list, candidates);
    }
    view_.documents->ExpectReads([&] { return candidates; });
    for (const store::DocNumber document : candidates) RETURN_IF_ERROR(Verify(document).status());
    if (std::ranges::any_of(lists_, IsHot) && !options_.exhaustive)
      RETURN_IF_ERROR(SearchHotBuckets());

    std::ranges::sort(found_, [this](const Found& a, const Found& b) {
      return options_.oldest_first ? a.document < b.document : IsBetterMatch(a.match, b.match);
    });
    if (options_.limit != 0 && found_.size() > options_.limit) {
      found_.resize(options_.limit);
      response_.set_limit_reached(true);
    }
    for (Found& found : found_) *response_.add_matches() = std::move(found.match);
    return std::move(response_);
  }

 private:
  enum class Verdict : uint8_t { kPassedOver, kMiss, kMatch };

  struct Found {
    store::DocNumber document = 0;
    v1::Match match;
  };

  // With `oldest_first`, whether more matches than the limit are known to be older.
  bool IsTooNew(store::DocNumber document) const {
    return oldest_.size() > options_.limit && document >= oldest_.top();
  }

  bool PassesFilter(const stored::Header& header) const {
    return std::ranges::all_of(options_.metadata_filter, [&header](const auto& wanted) {
      const auto entry = header.metadata().find(wanted.first);
      return entry != header.metadata().end() && entry->second == wanted.second;
    });
  }

  // Extends keys_ and lists_ to the first `bands` bands.
  absl::Status LookUpBands(size_t bands) {
    while (keys_.size() <= bands)
      keys_.push_back(view_.fingerprinter.BandKey(query_, keys_.size() - 1));
    ASSIGN_OR_RETURN(
        std::vector<store::PostingList> more,
        view_.postings->LookUpBands(std::span(keys_).subspan(lists_.size()),
                                    options_.exhaustive ? SIZE_MAX : kLongestShortList, 0));
    std::ranges::move(more, std::back_inserter(lists_));
    return absl::OkStatus();
  }

  // Tries the oldest few of each hot bucket, and reads the buckets whole only if that finds
  // matches.
  absl::Status SearchHotBuckets() {
    // If very many documents have the same set, they fill the limit with perfect matches at once.
    if (IsHot(lists_[0])) {
      ASSIGN_OR_RETURN(const bool enough, TakeEqualSets());
      if (enough) return absl::OkStatus();
    }
    ASSIGN_OR_RETURN(const bool pays, VerifyWhileItPays(RankHotBuckets(kHotSample)));
    response_.set_truncated(true);
    if (!pays) return absl::OkStatus();
    const auto has_more = [this](const store::PostingList& list) {
      return IsHot(list) && !IsTooNew(list.postings.back().document);
    };
    if (std::ranges::any_of(lists_, has_more)) {
      ASSIGN_OR_RETURN(lists_, view_.postings->LookUpBands(keys_, SIZE_MAX, 0));
    }
    ASSIGN_OR_RETURN(const bool finished, VerifyWhileItPays(RankHotBuckets(SIZE_MAX)));
    response_.set_truncated(!finished);
    return absl::OkStatus();
  }

  // Returns whether the limit is filled with matches that nothing can beat.
  absl::StatusOr<bool> TakeEqualSets() {
    for (const size_t most : {kLongestShortList, SIZE_MAX}) {
      ASSIGN_OR_RETURN(const std::vector<store::PostingList> equal,
                       view_.postings->LookUpBands({keys_.data(), 1}, most, 0));
      view_.ExpectReads(equal[0]);
      for (const store::Posting& posting : equal[0].postings) {
        if (IsTooNew(posting.document)) return threshold_ == 1;
        if (!options_.oldest_first && options_.limit != 0 && perfect_matches_ > options_.limit)
          return true;
        RETURN_IF_ERROR(Verify(posting.document).status());
      }
    }
    return threshold_ == 1;
  }

  // The first `each` documents of every hot bucket; first those that are in the most of them.
  std::vector<store::DocNumber> RankHotBuckets(size_t each) const {
    hash::FlatTable<uint32_t> votes(std::min(each, size_t{4096}) * 4);
    std::vector<store::DocNumber> documents;
    for (const store::PostingList& list : lists_) {
      if (!IsHot(list)) continue;
      for (const store::Posting& posting :
           std::span(list.postings).first(std::min(each, list.postings.size()))) {
        if (votes[posting.document]++ == 0) documents.push_back(posting.document);
      }
    }
    std::ranges::stable_sort(documents, std::greater(),
                             [&votes](store::DocNumber document) { return *votes.Find(document); });
    return documents;
  }

  // Returns whether it came to the end, rather than to too many misses or to enough matches.
  absl::StatusOr<bool> VerifyWhileItPays(const std::vector<store::DocNumber>& documents) {
    view_.documents->ExpectReads([&] { return documents; });
    for (const store::DocNumber document : documents) {
      if (IsTooNew(document)) continue;
      if (hot_misses_ >= kFreeHotMisses + kMissesPerMatch * hot_matches_) return false;
      if (!options_.oldest_first && options_.limit != 0 && hot_matches_ >= 2 * options_.limit)
        return false;
      ASSIGN_OR_RETURN(const Verdict verdict, Verify(document));
      hot_misses_ += verdict == Verdict::kMiss;
      hot_matches_ += verdict == Verdict::kMatch;
    }
    return true;
  }

  absl::StatusOr<Verdict> Verify(store::DocNumber document) {
    if (IsTooNew(document) || !verified_.Insert(document).second) return Verdict::kPassedOver;
    RETURN_IF_ERROR(cancellation_.Check());
    // What the filter keeps out is no miss, or it would end the search of a hot bucket.
    if (!options_.metadata_filter.empty()) {
      ASSIGN_OR_RETURN(const bool found, view_.Read(document, store::Parts::kHeader, record_));
      if (!found || !PassesFilter(record_.header)) return Verdict::kPassedOver;
    }
    ASSIGN_OR_RETURN(const bool live, view_.Read(document, store::Parts::kHeaderAndText, record_));
    if (!live || options_.ignored_id == record_.header.id()) return Verdict::kPassedOver;
    view_.fingerprinter.shingler().Shingle(record_.text, candidate_);
    const sketch::Overlap overlap = query_.set.Compare(candidate_.shingles);
    if (overlap.jaccard() < threshold_) return Verdict::kMiss;
    v1::Match& match = found_.emplace_back(Found{document}).match;
    match.set_id(record_.header.id());
    match.set_jaccard(overlap.jaccard());
    match.set_containment(overlap.containment());
    perfect_matches_ += overlap.jaccard() == 1;
    if (options_.oldest_first && options_.limit != 0) {
      oldest_.push(document);
      if (oldest_.size() - 1 > options_.limit) oldest_.pop();
    }
    return Verdict::kMatch;
  }

  const collection::CollectionView& view_;
  const double threshold_;
  const SimilarOptions& options_;
  const base::Cancellation& cancellation_;

  collection::Fingerprints query_;
  std::vector<uint64_t> keys_;             // The set's bucket, then the bands'.
  std::vector<store::PostingList> lists_;  // One for each key.
  hash::FlatSet verified_;
  store::StoredDocument record_;
  sketch::ShingledText candidate_;
  std::vector<Found> found_;
  std::priority_queue<store::DocNumber> oldest_;  // Of the matches, up to one more than the limit.
  size_t perfect_matches_ = 0;
  size_t hot_matches_ = 0;
  size_t hot_misses_ = 0;
  v1::FindSimilarResponse response_;
};

}  // namespace

size_t BandsToRead(const sketch::Banding& banding, double threshold) {
  return std::min(banding.bands, sketch::BandsNeeded(threshold, banding.rows, kRecallOfFewerBands));
}

bool IsBetterMatch(const v1::Match& a, const v1::Match& b) {
  return a.jaccard() != b.jaccard() ? a.jaccard() > b.jaccard() : a.id() < b.id();
}

absl::StatusOr<double> ThresholdFor(const v1::Collection& collection, std::optional<double> asked) {
  const double lowest = collection.settings().min_threshold();
  const double threshold = asked.value_or(std::max(kDefaultThreshold, lowest));
  if (!(threshold > 0 && threshold <= 1)) {
    return absl::InvalidArgumentError("the threshold must be above 0 and at most 1");
  }
  if (threshold >= lowest) return threshold;
  return absl::InvalidArgumentError(
      absl::StrCat("the threshold ", threshold, " is below ", lowest,
                   ", the lowest that collection ", base::Quoted(collection.name()),
                   " is indexed for, so matches would be missed; lower that with `reprise reindex "
                   "--min-threshold ",
                   threshold, "` or ReindexCollection"));
}

absl::StatusOr<v1::FindSimilarResponse> FindSimilar(const collection::CollectionView& view,
                                                    std::string_view text,
                                                    const SimilarOptions& options,
                                                    const base::Cancellation& cancellation) {
  ASSIGN_OR_RETURN(const double threshold,
                   ThresholdFor(view.definition.collection(), options.threshold));
  return SimilarSearch(view, threshold, options, cancellation).Find(text);
}

}  // namespace reprise::search
