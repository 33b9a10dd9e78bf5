#include "tools/cli/commands/dedup_references.h"

#include <sys/stat.h>

#include "index/base/database_url.h"
#include "index/collection/settings.h"
#include "index/engine/index.h"
#include "index/io/stream/walk.h"
#include "index/sketch/bands.h"
#include "reprise/v1/admin.pb.h"
#include "reprise/v1/query.pb.h"
#include "services/local_backend.h"
#include "tools/cli/output/output.h"

namespace reprise::cli::commands {
namespace {

// Asking about a document costs as much as reading ten.
constexpr uint64_t kCostOfAsking = 10;

struct OpenCollection {
  std::shared_ptr<Backend> backend;
  std::string name;
  v1::Stats stats;
};

// The documents of one collection, a page at a time. The index stays open only until they are read.
class IndexFeed {
 public:
  explicit IndexFeed(const OpenCollection& collection) : backend_(collection.backend) {
    request_.set_collection(collection.name);
    request_.set_with_text(true);
    request_.set_page_size(UINT32_MAX);
  }

  absl::StatusOr<std::optional<io::Document>> Next() {
    while (next_ == page_.documents_size()) {
      if (std::exchange(started_, true) && page_.next_page_token().empty()) {
        backend_.reset();
        return std::optional<io::Document>();
      }
      request_.set_page_token(page_.next_page_token());
      ASSIGN_OR_RETURN(page_, backend_->Ask<v1::ListDocumentsResponse>(request_));
      next_ = 0;
    }
    v1::DocumentSummary& document = *page_.mutable_documents(next_++);
    return io::Document{.id = document.id(), .text = std::move(*document.mutable_text())};
  }

 private:
  std::shared_ptr<Backend> backend_;
  v1::ListDocumentsRequest request_;
  v1::ListDocumentsResponse page_;
  bool started_ = false;
  int next_ = 0;
};

absl::StatusOr<dedup::files::ReferenceIndex::Matches> AskIndex(const OpenCollection& collection,
                                                               double threshold,
                                                               std::span<const std::string> texts,
                                                               bool all) {
  v1::BatchFindSimilarRequest batch;
  batch.set_collection(collection.name);
  for (const std::string& text : texts) {
    v1::FindSimilarRequest& request = *batch.add_requests();
    request.set_collection(collection.name);
    request.mutable_document()->set_text(text);
    request.set_threshold(threshold);
    request.set_limit(all ? 0 : 1);
    request.set_oldest_first(true);
  }
  ASSIGN_OR_RETURN(auto found, collection.backend->Ask<v1::BatchFindSimilarResponse>(batch));
  if (found.responses_size() != batch.requests_size())
    return absl::InternalError("the server did not answer every query");
  dedup::files::ReferenceIndex::Matches matches(texts.size());
  for (int i = 0; i < found.responses_size(); ++i) {
    v1::FindSimilarResponse& response = *found.mutable_responses(i);
    if (response.truncated()) {
      batch.mutable_requests(i)->set_exhaustive(true);
      ASSIGN_OR_RETURN(response,
                       collection.backend->Ask<v1::FindSimilarResponse>(batch.requests(i)));
    }
    for (const v1::Match& match : response.matches())
      matches[i].push_back({match.id(), match.jaccard()});
  }
  return matches;
}

// Why the collection's postings cannot answer for the job. Empty if they can.
std::string WhyNotAsked(const v1::CollectionSettings& settings, const dedup::files::DedupJob& job) {
  const dedup::MatchRule& rule = job.dedup.rule;
  if (job.overlap > 0 || job.cut_repeats > 0) return "runs of words are looked for";
  if (job.positions) return "--positions counts its documents";
  if (rule.exhaustive) return "--exhaustive may miss nothing";
  if (static_cast<int>(settings.shingle()) != rule.shingle.size ||
      settings.unit() != static_cast<int>(rule.shingle.unit) ||
      settings.keep_symbols() != rule.shingle.keep_symbols) {
    return "it was indexed with other shingles";
  }
  constexpr double kRecall = 0.9999;  // That of dedup.
  const absl::StatusOr<stored::Collection> plan =
      collection::PlanCollection(collection::kDefaultCollection, settings);
  if (!plan.ok() || rule.threshold < settings.min_threshold() ||
      sketch::BandsNeeded(rule.threshold, plan->rows(), kRecall) > plan->bands()) {
    return "its --min-threshold is not well below the threshold";
  }
  return "";
}

absl::StatusOr<std::unique_ptr<Backend>> OpenFolder(const std::string& path) {
  // Few records are read twice, so a cache would only take memory from the run.
  ASSIGN_OR_RETURN(
      auto index,
      engine::Index::Open({.database = {.path = path, .read_only = true, .cache_bytes = 1 << 20}}));
  return services::MakeLocalBackend(std::move(index));
}

}  // namespace

bool IsIndexFolder(const std::string& path) {
  struct stat format_file {};
  return base::IsDatabaseUrl(path) ||
         (stat((path + "/FORMAT").c_str(), &format_file) == 0 && S_ISREG(format_file.st_mode));
}

absl::Status AddIndexReferences(const Target& target, const std::vector<std::string>& folders,
                                dedup::files::DedupJob& job) {
  std::vector<OpenCollection> collections(folders.size() + (target.given() ? 1 : 0),
                                          {.name = target.collection()});
  if (collections.empty()) return absl::OkStatus();
  std::string why_not;
  uint64_t stored_bytes = 0;
  for (size_t i = 0; i < collections.size(); ++i) {
    OpenCollection& collection = collections[i];
    ASSIGN_OR_RETURN(collection.backend,
                     i < folders.size() ? OpenFolder(folders[i]) : target.Open(Target::Use::kRead));
    v1::GetStatsRequest request;
    request.set_collection(collection.name);
    ASSIGN_OR_RETURN(collection.stats, collection.backend->Ask<v1::Stats>(request));
    stored_bytes += collection.stats.text_bytes();
    if (why_not.empty()) why_not = WhyNotAsked(collection.stats.settings(), job);
  }
  const bool served = target.given() && !target.embedded();
  const bool asking_pays =
      served || stored_bytes > kCostOfAsking * io::stream::TotalSize(job.inputs);
  if (served && why_not.empty())
    RETURN_IF_ERROR(target.CheckServerKnows(*collections.back().backend, "--server"));
  if (served && !why_not.empty())
    output::Complain("note: the whole collection is read, since " + why_not);
  for (const OpenCollection& collection : collections) {
    if (asking_pays && why_not.empty()) {
      job.against_indexes.push_back(
          {collection.stats.documents(),
           std::bind_front(AskIndex, collection, job.dedup.rule.threshold)});
    } else {
      job.against_feeds.emplace_back(
          [feed = std::make_shared<IndexFeed>(collection)] { return feed->Next(); });
    }
  }
  return absl::OkStatus();
}

}  // namespace reprise::cli::commands
