#include <set>

#include "index/base/quote.h"
#include "index/collection/limits.h"
#include "index/engine/index.h"
#include "index/plagiarism/classroom/pairs.h"
#include "index/plagiarism/classroom/roster.h"
#include "index/plagiarism/classroom/two_collections.h"
#include "index/plagiarism/classroom/unused_exclusions.h"
#include "index/plagiarism/programs/intake.h"
#include "index/search/listing.h"
#include "services/handlers/checking.h"
#include "services/handlers/handlers.h"
#include "services/handlers/program_checks.h"

namespace reprise::services::handlers {
namespace {

namespace classroom = plagiarism::classroom;

constexpr size_t kMaxClassResponseBytes = size_t{256} << 20;

class ClassCheck {
 public:
  ClassCheck(Context& context, const v1::CheckClassRequest& request)
      : context_(context), request_(request), unused_(request.exclusions()) {}

  absl::StatusOr<v1::CheckClassResponse> Run() && {
    if (request_.use_collection() || !request_.collection().empty()) {
      ASSIGN_OR_RETURN(collection::CollectionView view, context_.View(request_.collection()));
      stored_.emplace(std::move(view));
    }
    const bool has_given = request_.each_other() || !request_.against().empty();
    if (!stored_.has_value() && !has_given) {
      return absl::InvalidArgumentError(
          "name the sources with `collection`, `use_collection`, `against` or `each_other`");
    }
    const collection::CollectionView* stored = stored_.has_value() ? &*stored_ : nullptr;
    ASSIGN_OR_RETURN(const bool programs,
                     ChecksPrograms(request_.unit(), request_.language(), stored));
    if (programs) return CheckClassOfPrograms(context_, request_, stored);
    if (!request_.class_members().empty() || request_.has_max_pairs())
      return absl::InvalidArgumentError(
          "`class_members` and `max_pairs` go only with the unit code");
    RETURN_IF_ERROR(ReadDocuments());
    if (has_given) RETURN_IF_ERROR(IndexSources());
    RETURN_IF_ERROR(CheckEach());
    plagiarism::programs::ProgramSuggestion suggestion;
    for (const v1::Document* document : documents_) suggestion.See(document->id());
    if (request_.unit() == v1::UNIT_UNSPECIFIED && suggestion.Warning().has_value())
      response_.add_warnings(*suggestion.Warning());
    RETURN_IF_ERROR(WarnOfUnusedExclusions());
    return std::move(response_);
  }

 private:
  absl::Status ReadDocuments() {
    std::set<std::string_view> ids;
    for (const v1::Document& document : request_.documents()) {
      if (request_.each_other() && (document.id().empty() || !ids.insert(document.id()).second)) {
        return absl::InvalidArgumentError("each document needs an id of its own, unlike " +
                                          base::Quoted(document.id()));
      }
      const absl::StatusOr<const v1::Document*> read = context_.WithText(document);
      if (!absl::IsInvalidArgument(read.status())) {
        ASSIGN_OR_RETURN(documents_.emplace_back(), read);
        continue;
      }
      // The reader's errors start with the id already.
      const std::string cause = base::Message(read.status());
      response_.add_skipped(cause.starts_with(document.id() + ": ") ? cause
                                                                    : document.id() + ": " + cause);
    }
    return absl::OkStatus();
  }

  absl::Status IndexSources() {
    std::vector<const v1::Document*> sources;
    if (request_.each_other()) sources = documents_;
    for (const v1::Document& source : request_.against()) {
      ASSIGN_OR_RETURN(sources.emplace_back(), PartWithText(context_, "against", source));
    }
    std::set<std::string_view> ids;
    for (const v1::Document* source : sources) {
      RETURN_IF_ERROR(base::At("against", collection::CheckStorable(*source)));
      if (!ids.insert(source->id()).second) {
        return absl::InvalidArgumentError("each source needs an id of its own, unlike " +
                                          base::Quoted(source->id()));
      }
      unused_.SeeSource(source->id(), source->metadata());
    }
    v1::CollectionSettings settings;
    settings.set_seed(hash::kDefaultSeed);
    settings.set_unit(stored_.has_value() ? stored_->settings().unit() : request_.unit());
    ASSIGN_OR_RETURN(catalog_, engine::NewScratchCatalog());
    RETURN_IF_ERROR(catalog_->Create("", settings).status());
    ASSIGN_OR_RETURN(scratch_, catalog_->Find(""));
    ASSIGN_OR_RETURN(auto prepared, scratch_->Prepare(sources, context_.cancellation()));
    return scratch_->Commit(prepared);
  }

  absl::StatusOr<v1::CheckPlagiarismResponse> Check(const v1::CheckPlagiarismRequest& check) {
    if (scratch_ == nullptr) return CheckIn(context_, *stored_, check);
    ASSIGN_OR_RETURN(const collection::CollectionView view, scratch_->View());
    if (!stored_.has_value()) return CheckIn(context_, view, check);
    return classroom::CheckAgainstBoth(
        {.check =
             [&](const v1::CheckPlagiarismRequest& one) { return CheckIn(context_, view, one); },
         .get = [&](const std::string& id) { return search::GetDocument(view, id); }},
        [&](const v1::CheckPlagiarismRequest& one) { return CheckIn(context_, *stored_, one); },
        check);
  }

  absl::Status CheckEach() {
    std::vector<classroom::ClassFile> files;
    files.reserve(documents_.size());
    for (const v1::Document* document : documents_)
      files.push_back({document->id(), document->text()});
    std::vector<std::string> folders;
    if (request_.submissions()) folders.push_back(classroom::CommonFolder(files));
    classroom::Roster roster = classroom::MakeRoster(files, folders);
    for (std::string& warning : roster.warnings) response_.add_warnings(std::move(warning));

    v1::CheckPlagiarismRequest check;
    ASSIGN_OR_RETURN(*check.mutable_exclusions(),
                     WithTemplateText(context_, request_.exclusions()));
    if (request_.has_limit()) check.set_limit(request_.limit());
    check.set_include_text(request_.include_text());
    check.set_exhaustive(request_.exhaustive());
    *check.mutable_class_members() = std::move(roster.members);
    classroom::PairRanking ranking;
    size_t bytes = 0;
    for (size_t i = 0; i < documents_.size(); ++i) {
      if (roster.receipts[i]) continue;
      *check.mutable_document() = *documents_[i];
      ASSIGN_OR_RETURN(v1::CheckPlagiarismResponse result, Check(check));
      bytes += result.ByteSizeLong();
      if (bytes > kMaxClassResponseBytes) {
        return absl::InvalidArgumentError(absl::StrCat("the results would be over ",
                                                       kMaxClassResponseBytes >> 20,
                                                       " MiB; check fewer at a time"));
      }
      ranking.Add(result);
      unused_.SeeResult(result);
      *response_.add_results() = std::move(result);
    }
    for (v1::ClassPair& pair : ranking.Rank()) *response_.add_pairs() = std::move(pair);
    return absl::OkStatus();
  }

  absl::Status WarnOfUnusedExclusions() {
    if (stored_.has_value()) RETURN_IF_ERROR(ShowStoredSources(context_, *stored_, unused_));
    for (std::string& warning : unused_.Warnings()) response_.add_warnings(std::move(warning));
    return absl::OkStatus();
  }

  Context& context_;
  const v1::CheckClassRequest& request_;
  std::vector<const v1::Document*> documents_;  // Those that could be read, with their text.
  std::optional<collection::CollectionView> stored_;
  std::unique_ptr<collection::Catalog> catalog_;  // In memory, for the next.
  std::shared_ptr<collection::Collection> scratch_;
  classroom::UnusedExclusions unused_;
  v1::CheckClassResponse response_;
};

}  // namespace

Answer<v1::CheckClassResponse> CheckClass(Context& context, const v1::CheckClassRequest& request) {
  RETURN_IF_ERROR(collection::CheckBatchSize(request.documents_size()));
  RETURN_IF_ERROR(collection::CheckBatchSize(request.against_size()));
  return ClassCheck(context, request).Run();
}

}  // namespace reprise::services::handlers
