#include "index/search/program_sources.h"

#include <algorithm>
#include <cmath>
#include <set>
#include <unordered_map>

#include "index/plagiarism/programs/cohort.h"

namespace reprise::search {
namespace {

// A fingerprint that more documents have is an idiom, and tells nothing.
constexpr size_t kMostHoldersOfFingerprint = 256;

class ProgramSourceSearch {
 public:
  ProgramSourceSearch(const collection::CollectionView& view, uint64_t documents)
      : view_(view), documents_(static_cast<double>(documents)) {}

  // Chooses the `count` live documents that are closest to `query`, and the one with its id.
  absl::Status Choose(const v1::Document& query, size_t count) {
    ASSIGN_OR_RETURN(const bool stored, view_.ReadById(query.id(), store::Parts::kHeader, record_));
    if (stored) chosen_.insert(record_.number);
    ASSIGN_OR_RETURN(const auto ranked, Rank(query));
    for (const auto& [weight, document] : ranked) {
      if (count == 0) break;
      ASSIGN_OR_RETURN(const bool live, view_.Read(document, store::Parts::kHeader, record_));
      if (!live || record_.header.id() == query.id()) continue;
      chosen_.insert(document);
      --count;
    }
    return absl::OkStatus();
  }

  const std::set<store::DocNumber>& chosen() const { return chosen_; }

 private:
  // By the rarity of the fingerprints that they share with `query`, the highest first.
  absl::StatusOr<std::vector<std::pair<double, store::DocNumber>>> Rank(const v1::Document& query) {
    view_.fingerprinter.PostingKeysOf(query.text(), scratch_, posting_keys_);
    std::vector<uint64_t> keys(posting_keys_.size());
    std::ranges::transform(posting_keys_, keys.begin(), &store::PostingKey::key);
    std::ranges::sort(keys);
    keys.erase(std::ranges::unique(keys).begin(), keys.end());
    ASSIGN_OR_RETURN(const std::vector<store::PostingList> lists,
                     view_.postings->Lookup(keys, kMostHoldersOfFingerprint));
    std::unordered_map<store::DocNumber, double> weights;
    for (const store::PostingList& list : lists) {
      // The oldest holders of a common fingerprint still count a little, so that a program which
      // hundreds have handed in is found.
      const double weight = std::log(1 + documents_ / static_cast<double>(list.length + 1)) /
                            (list.length > list.postings.size() ? kMostHoldersOfFingerprint : 1);
      for (size_t i = 0; i < list.postings.size(); ++i) {
        if (i == 0 || list.postings[i].document != list.postings[i - 1].document)
          weights[list.postings[i].document] += weight;
      }
    }
    std::vector<std::pair<double, store::DocNumber>> ranked;
    ranked.reserve(weights.size());
    for (const auto& [document, weight] : weights) ranked.emplace_back(weight, document);
    std::ranges::sort(ranked, std::greater());
    return ranked;
  }

  const collection::CollectionView& view_;
  const double documents_;
  std::set<store::DocNumber> chosen_;
  collection::Fingerprints scratch_;
  std::vector<store::PostingKey> posting_keys_;
  store::StoredDocument record_;
};

}  // namespace

absl::StatusOr<std::deque<v1::Document>> FindProgramSources(
    const collection::CollectionView& view, std::span<const v1::Document* const> queries,
    const ProgramSearch& search, const base::Cancellation& cancellation) {
  std::deque<v1::Document> sources;
  size_t bytes = 0;
  const auto take = [&](const store::StoredDocument& record) -> absl::StatusOr<bool> {
    RETURN_IF_ERROR(cancellation.Check());
    bytes += record.text.size();
    if (bytes > plagiarism::programs::kMaxCohortBytes) return plagiarism::programs::TooMuchCode();
    v1::Document& source = sources.emplace_back();
    source.set_id(record.header.id());
    source.set_text(std::string(record.text));
    *source.mutable_metadata() = record.header.metadata();
    return true;
  };
  ASSIGN_OR_RETURN(const stored::Counters counters, view.documents->ReadCounters());
  if (counters.documents() <= search.whole_up_to || !view.settings().passages()) {
    RETURN_IF_ERROR(view.Scan(0, store::Parts::kHeaderAndText, take));
    return sources;
  }
  ProgramSourceSearch chooser(view, counters.documents());
  for (const v1::Document* query : queries) {
    RETURN_IF_ERROR(cancellation.Check());
    RETURN_IF_ERROR(chooser.Choose(
        *query, std::max(search.fewest_for_each_query, search.whole_up_to / queries.size())));
  }
  store::StoredDocument record;
  view.documents->ExpectReads(
      [&] { return std::vector(chooser.chosen().begin(), chooser.chosen().end()); });
  for (const store::DocNumber document : chooser.chosen()) {
    RETURN_IF_ERROR(view.Read(document, store::Parts::kHeaderAndText, record).status());
    RETURN_IF_ERROR(take(record).status());
  }
  return sources;
}

}  // namespace reprise::search
