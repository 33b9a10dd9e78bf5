#include "index/search/check.h"

#include <algorithm>
#include <cmath>
#include <unordered_map>

#include "absl/strings/str_format.h"
#include "index/base/quote.h"
#include "index/collection/limits.h"
#include "index/plagiarism/review/review.h"
#include "index/plagiarism/review/short_texts.h"
#include "index/plagiarism/review/warnings.h"
#include "index/search/candidates.h"

namespace reprise::search {
namespace {

constexpr uint32_t kDefaultLimit = 100;
// How many sources to find for one stretch of the query: in a hot bucket, when no limit is given;
// with a limit of 0; and in a template, where they count for nothing.
constexpr uint32_t kHotDepth = 20;
constexpr uint32_t kDepthWithoutLimit = 5000;
constexpr uint32_t kUncountedDepth = 3;
// A list is read this much further than the depth, for the documents in it that are no source.
constexpr size_t kSparePostings = 28;

// The most postings read for one query, and the fewest read from each list however long the query
// is.
constexpr size_t kMostPostings = size_t{8} << 20;
constexpr size_t kFewestPostingsOfAList = 16;
// Where deleted or excluded documents fill the lists, they are read again this much further.
constexpr size_t kListGrowth = 16;

// Aligning stops after this many documents of average size without a passage, and more for a long
// query. A candidate with a high score is not held to that, but to the larger number.
constexpr float kFreeMisses = 16;
constexpr float kMissesPerWord = 1.0F / 200;

constexpr float kHighScore = 16;
constexpr float kHighScoreAllowance = 6;
// A miss counts by the size of its document over the average size, within these bounds.
constexpr float kLeastMiss = 0.5F;
constexpr float kLargestMiss = 8;
constexpr float kLeastAverageBytes = 4000;
constexpr float kMostAverageBytes = 500'000;

// A query too short to have a stored fingerprint is looked for in this much text.
constexpr size_t kScannedBytes = size_t{32} << 20;

plagiarism::review::SourceView ViewOf(const store::StoredDocument& record) {
  return {record.header.id(), record.text, record.header.metadata(), record.header.layout()};
}

CandidateQueue::Depth DepthFor(const CheckOptions& options, const v1::Exclusions& exclusions) {
  if (options.exhaustive) return {UINT32_MAX, UINT32_MAX};
  const uint32_t asked = options.limit == 0U ? kDepthWithoutLimit : options.limit.value_or(0);
  const uint32_t least = std::max(asked, exclusions.common_to_more_than() + 1);
  return {std::max(least, kDefaultLimit), std::max(least, kHotDepth)};
}

const sketch::PassageFingerprints& FingerprintQuery(const collection::Fingerprinter& fingerprinter,
                                                    std::string_view text,
                                                    collection::Fingerprints& fingerprints) {
  fingerprinter.SketchWhole(text, fingerprints);
  fingerprinter.FingerprintPassages(text, fingerprints);
  return fingerprints.passages;
}

// The sources that come with the request. Their keys in the review lie above all document numbers.
class GivenSources {
 public:
  static constexpr uint64_t kFirstKey = uint64_t{1} << 63;

  explicit GivenSources(std::span<const v1::Document* const> documents) {
    for (const v1::Document* document : documents) texts_.emplace(document->id(), document->text());
  }

  // Whether one of them has the id and the text of `record`.
  bool Has(const store::StoredDocument& record) const {
    const auto [begin, end] = texts_.equal_range(record.header.id());
    return std::any_of(begin, end,
                       [&record](const auto& given) { return given.second == record.text; });
  }

 private:
  std::unordered_multimap<std::string_view, std::string_view> texts_;
};

// A document never matches the one with its own id. If that one has another text, it may be an
// earlier version, or another document altogether: shards often number their records alike.
absl::Status WarnOfNamesake(const plagiarism::review::SourceView& namesake,
                            plagiarism::review::Review& review,
                            v1::CheckPlagiarismResponse& response) {
  response.set_namesake(true);
  if (namesake.text == review.submission().text().text || review.Excludes(namesake))
    return absl::OkStatus();
  ASSIGN_OR_RETURN(const std::vector<align::Alignment> matches, review.Align(namesake.text));
  uint64_t words = 0;
  for (const align::Alignment& match : matches) words += match.query.size();
  if (words == 0) return absl::OkStatus();
  plagiarism::review::MarkIncomplete(
      absl::StrFormat("another text with the same id has %d of its %d words, and does not count; "
                      "if that is no earlier version of it, give the two different ids",
                      words, response.words()),
      response);
  return absl::OkStatus();
}

class SourceSearch {
 public:
  SourceSearch(const collection::CollectionView& view, plagiarism::review::Review& review,
               const GivenSources& given, CandidateQueue::Depth depth,
               const base::Cancellation& cancellation)
      : view_(view),
        given_(given),
        review_(review),
        depth_(depth),
        cancellation_(cancellation),
        queue_(FingerprintQuery(view.fingerprinter, review.submission().text().text, query_),
               depth),
        allowed_misses_(kFreeMisses +
                        kMissesPerWord * static_cast<float>(query_.text.words.size())) {}

  // Adds the sources to the review, and returns whether there may be more.
  absl::StatusOr<bool> Run() {
    if (query_.text.words.empty()) return false;
    LimitUncountedText();
    ASSIGN_OR_RETURN(const stored::Counters counters, view_.documents->ReadCounters());
    const size_t fingerprints = query_.passages.all.size();
    size_t max_postings =
        exhaustive() ? SIZE_MAX
                     : std::clamp<size_t>(kMostPostings / (fingerprints + 1),
                                          kFewestPostingsOfAList, depth_.usual + kSparePostings);
    while (true) {
      RETURN_IF_ERROR(TryEqualTexts(max_postings));
      RETURN_IF_ERROR(queue_.Fill(view_, max_postings, cancellation_));
      RETURN_IF_ERROR(TryCandidates(counters));
      const bool clogged = (queue_.hot() || more_equal_texts_) && useless_ > max_postings / 8;
      if (!clogged || max_postings > kMostPostings / kListGrowth / (fingerprints + 1)) break;
      max_postings *= kListGrowth;
    }
    RETURN_IF_ERROR(TryShortTexts());
    if (plagiarism::review::IsShortText(review_.submission().text()) &&
        query_.passages.terms.size() < sketch::PassageFingerprinter::kGuaranteedTerms) {
      RETURN_IF_ERROR(ScanForShortQuery());
    }
    return truncated_ || more_equal_texts_ || queue_.hot() || queue_.passed_over();
  }

 private:
  enum class Outcome : uint8_t { kUseless, kMiss, kSource };

  bool exhaustive() const { return depth_.usual == UINT32_MAX; }

  void LimitUncountedText() {
    if (exhaustive()) return;
    const plagiarism::review::WordReasons& reasons = review_.submission().reasons();
    plagiarism::review::ForEachStretch(
        align::AllWords(review_.submission().text()),
        [&reasons](uint32_t word) { return reasons.counted(word); },
        [this](analysis::WordRange words, bool counted) {
          if (!counted) queue_.Limit(words, kUncountedDepth);
        });
  }

  // A text that is copied whole is found this way however few content words it has.
  absl::Status TryEqualTexts(size_t max_postings) {
    const uint64_t key = view_.fingerprinter.SetKey(query_);
    ASSIGN_OR_RETURN(const std::vector<store::PostingList> lists,
                     view_.postings->Lookup({&key, 1}, max_postings));
    const uint32_t enough = lists[0].length > max_postings ? depth_.hot : depth_.usual;
    view_.ExpectReads(lists[0]);
    size_t tried = 0;
    for (; tried < lists[0].postings.size() && sources_ < enough; ++tried) {
      RETURN_IF_ERROR(Try(lists[0].postings[tried].document).status());
    }
    more_equal_texts_ = tried < lists[0].length;
    return absl::OkStatus();
  }

  absl::Status TryShortTexts() {
    ASSIGN_OR_RETURN(const auto lists, view_.short_texts.FindIn(query_.text.word_hashes,
                                                                *view_.documents, cancellation_));
    for (const std::vector<store::DocNumber>& list : lists) {
      view_.documents->ExpectReads([&list] { return list; });
      const size_t enough = sources_ + depth_.usual;
      for (const store::DocNumber document : list) {
        if (sources_ == enough) {
          truncated_ = true;
          break;
        }
        RETURN_IF_ERROR(Try(document).status());
      }
    }
    return absl::OkStatus();
  }

  absl::Status TryCandidates(const stored::Counters& counters) {
    const float average_bytes =
        std::clamp(static_cast<float>(counters.text_bytes()) /
                       static_cast<float>(std::max<uint64_t>(1, counters.documents())),
                   kLeastAverageBytes, kMostAverageBytes);
    view_.documents->ExpectReads([this] { return queue_.Likeliest(); });
    float misses = 0;
    while (const std::optional<CandidateQueue::Candidate> candidate = queue_.Pop()) {
      if (!exhaustive() && misses >= allowed_misses_) {
        if (candidate->score < kHighScore) break;
        if (misses >= kHighScoreAllowance * allowed_misses_) {
          truncated_ = true;
          break;
        }
      }
      ASSIGN_OR_RETURN(const bool live,
                       view_.Read(candidate->document, store::Parts::kHeader, record_));
      const float size = live ? static_cast<float>(record_.header.text_bytes()) / average_bytes : 0;
      // Chance gives a large document more postings, and it takes longer to align.
      if (size > 1 && candidate->penalty == 0) {
        queue_.Defer(std::log(size));
        continue;
      }
      ASSIGN_OR_RETURN(const Outcome outcome, Try(candidate->document));
      if (outcome != Outcome::kMiss) continue;
      misses += std::clamp(size, kLeastMiss, kLargestMiss);
      queue_.Missed();
    }
    return absl::OkStatus();
  }

  absl::Status ScanForShortQuery() {
    size_t bytes = 0;
    return view_.Scan(0, store::Parts::kHeaderAndText,
                      [&](const store::StoredDocument& record) -> absl::StatusOr<bool> {
                        if (!exhaustive() && (bytes > kScannedBytes || sources_ >= depth_.usual)) {
                          truncated_ = true;
                          return false;
                        }
                        bytes += record.text.size();
                        RETURN_IF_ERROR(cancellation_.Check());
                        if (tried_.Insert(record.number).second) {
                          RETURN_IF_ERROR(Align(record).status());
                        }
                        return true;
                      });
  }

  absl::StatusOr<Outcome> Try(store::DocNumber document) {
    if (!tried_.Insert(document).second) return Outcome::kUseless;
    RETURN_IF_ERROR(cancellation_.Check());
    ASSIGN_OR_RETURN(const bool live, view_.Read(document, store::Parts::kHeaderAndText, record_));
    if (live) return Align(record_);
    ++useless_;
    return Outcome::kUseless;
  }

  absl::StatusOr<Outcome> Align(const store::StoredDocument& record) {
    if (record.header.id() == review_.submission().document().id()) return Outcome::kUseless;
    if (given_.Has(record)) return Outcome::kUseless;
    const bool excluded = review_.Excludes(ViewOf(record));
    useless_ += excluded;
    if (excluded && excluded_sources_ >= depth_.usual) {
      truncated_ = true;
      return Outcome::kUseless;
    }
    ASSIGN_OR_RETURN(const std::span<const align::Alignment> matches,
                     review_.Add(record.number, ViewOf(record)));
    if (matches.empty()) return Outcome::kMiss;
    // An excluded source must not take the place of one that counts.
    excluded_sources_ += excluded;
    if (excluded) return Outcome::kUseless;
    ++sources_;
    for (const align::Alignment& match : matches) queue_.Found(match.query);
    return Outcome::kSource;
  }

  const collection::CollectionView& view_;
  const GivenSources& given_;
  plagiarism::review::Review& review_;
  const CandidateQueue::Depth depth_;
  const base::Cancellation& cancellation_;

  collection::Fingerprints query_;
  CandidateQueue queue_;
  const float allowed_misses_;
  hash::FlatSet tried_;
  store::StoredDocument record_;
  size_t sources_ = 0;
  size_t excluded_sources_ = 0;
  size_t useless_ = 0;  // Documents that were gone or excluded.
  bool more_equal_texts_ = false;
  bool truncated_ = false;
};

}  // namespace

absl::StatusOr<v1::CheckPlagiarismResponse> CheckPlagiarism(
    const collection::CollectionView& view, const v1::Document& query,
    const v1::Exclusions& exclusions, const CheckOptions& options,
    const base::Cancellation& cancellation) {
  if (!view.settings().passages()) {
    return absl::FailedPreconditionError(
        absl::StrCat("collection ", base::Quoted(view.name()),
                     " was indexed without passages; turn them on with `reprise reindex "
                     "--passages` or ReindexCollection"));
  }
  ASSIGN_OR_RETURN(
      const std::unique_ptr<plagiarism::review::Review> review,
      plagiarism::review::Review::Start(query, exclusions,
                                        {.seed = view.settings().seed(),
                                         .unit = view.fingerprinter.shingler().options().unit,
                                         .include_text = options.include_text,
                                         .limit = options.limit.value_or(kDefaultLimit),
                                         .class_members = options.class_members,
                                         .cancellation = cancellation}));
  // An empty id names nothing, so a given source without one is no namesake.
  const auto is_namesake = [&query](const v1::Document* source) {
    return !query.id().empty() && source->id() == query.id();
  };
  for (size_t i = 0; i < options.against.size(); ++i) {
    if (is_namesake(options.against[i])) continue;
    RETURN_IF_ERROR(
        review->Add(GivenSources::kFirstKey + i, plagiarism::review::ViewOf(*options.against[i]))
            .status());
  }
  const GivenSources given(options.against);
  ASSIGN_OR_RETURN(
      const bool cut_short,
      SourceSearch(view, *review, given, DepthFor(options, exclusions), cancellation).Run());

  store::StoredDocument record;
  const auto load = [&](uint64_t key) -> absl::StatusOr<plagiarism::review::SourceView> {
    if (key >= GivenSources::kFirstKey)
      return plagiarism::review::ViewOf(*options.against[key - GivenSources::kFirstKey]);
    // The view does not change, so a document that was there still is.
    RETURN_IF_ERROR(view.Read(key, store::Parts::kHeaderAndText, record).status());
    return ViewOf(record);
  };
  ASSIGN_OR_RETURN(v1::CheckPlagiarismResponse response, review->Finish(load));
  if (cut_short) plagiarism::review::MarkCutShort(response);
  ASSIGN_OR_RETURN(const bool stored,
                   view.ReadById(query.id(), store::Parts::kHeaderAndText, record));
  if (stored) RETURN_IF_ERROR(WarnOfNamesake(ViewOf(record), *review, response));
  for (const v1::Document* source : options.against) {
    if (is_namesake(source))
      RETURN_IF_ERROR(WarnOfNamesake(plagiarism::review::ViewOf(*source), *review, response));
  }
  return response;
}

}  // namespace reprise::search
