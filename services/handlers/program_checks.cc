#include "services/handlers/program_checks.h"

#include <set>

#include "absl/strings/strip.h"
#include "index/base/quote.h"
#include "index/collection/settings.h"
#include "index/plagiarism/classroom/roster.h"
#include "index/plagiarism/classroom/unused_exclusions.h"
#include "index/plagiarism/programs/check.h"
#include "index/search/program_sources.h"
#include "services/handlers/checking.h"

namespace reprise::services::handlers {
namespace {

namespace classroom = plagiarism::classroom;
namespace programs = plagiarism::programs;

using Documents = google::protobuf::RepeatedPtrField<v1::Document>;

std::vector<classroom::ClassFile> FilesOf(std::span<const v1::Document* const> documents) {
  std::vector<classroom::ClassFile> files;
  files.reserve(documents.size());
  for (const v1::Document* document : documents)
    files.push_back({document->id(), document->text()});
  return files;
}

// Adds the stored sources to `input`, and checks it. Both kinds of request have these fields.
template <typename Request>
absl::StatusOr<v1::CheckClassResponse> CheckWithStored(Context& context, const Request& request,
                                                       const collection::CollectionView* stored,
                                                       programs::CheckInput input,
                                                       uint32_t max_pairs) {
  if (request.class_members_size() > classroom::kMaxClassMembers) {
    return absl::InvalidArgumentError(
        absl::StrCat("a check takes at most ", classroom::kMaxClassMembers, " class members"));
  }
  ASSIGN_OR_RETURN(input.language, programs::ParseLanguage(request.language()));
  ASSIGN_OR_RETURN(const v1::Exclusions exclusions,
                   WithTemplateText(context, request.exclusions()));
  input.exclusions = &exclusions;
  input.cancellation = context.cancellation();
  std::deque<v1::Document> found;
  if (stored != nullptr) {
    search::ProgramSearch search;
    if (request.exhaustive()) search.whole_up_to = SIZE_MAX;
    ASSIGN_OR_RETURN(found, search::FindProgramSources(*stored, input.documents, search,
                                                       context.cancellation()));
  }
  std::set<std::pair<std::string_view, std::string_view>> given;
  for (const v1::Document* source : input.sources) given.emplace(source->id(), source->text());
  std::vector<std::string> warnings;
  for (const v1::Document& source : found) {
    if (const absl::Status size = programs::CheckProgramSize(source); !size.ok()) {
      warnings.push_back("a stored source was not compared: " + base::Message(size));
    } else if (!given.contains({source.id(), source.text()})) {
      input.sources.push_back(&source);
    }
  }
  programs::CheckOptions options{.max_pairs = max_pairs,
                                 .include_text = request.include_text(),
                                 .threads = context.options().threads};
  if (request.has_limit()) options.limit = request.limit();
  ASSIGN_OR_RETURN(v1::CheckClassResponse response, programs::CheckPrograms(input, options));
  for (std::string& warning : warnings) response.add_warnings(std::move(warning));
  return response;
}

class ProgramClassCheck {
 public:
  ProgramClassCheck(Context& context, const v1::CheckClassRequest& request,
                    const collection::CollectionView* stored)
      : context_(context),
        request_(request),
        stored_(stored),
        filter_(!request.language().empty()) {}

  absl::StatusOr<v1::CheckClassResponse> Run() && {
    programs::CheckInput input{.each_other = request_.each_other(),
                               .members = &request_.class_members()};
    ASSIGN_OR_RETURN(input.documents, Admit(request_.documents(), /*sources=*/false));
    ASSIGN_OR_RETURN(input.sources, Admit(request_.against(), /*sources=*/true));
    classroom::Roster roster;
    if (request_.class_members().empty()) {
      roster = MakeRoster(input);
      input.members = &roster.members;
    }
    ASSIGN_OR_RETURN(
        v1::CheckClassResponse response,
        CheckWithStored(context_, request_, stored_, input,
                        request_.has_max_pairs() ? request_.max_pairs() : programs::kDefaultPairs));
    for (std::string& warning : roster.warnings) response.add_warnings(std::move(warning));
    RETURN_IF_ERROR(WarnOfUnusedExclusions(input, response));
    for (std::string& message : skipped_) response.add_skipped(std::move(message));
    for (std::string& line : filter_.PassedOver())
      response.mutable_programs()->add_passed_over(std::move(line));
    return response;
  }

 private:
  // Those that are programs, with their text. A caller that says whose work they are has chosen
  // them.
  absl::StatusOr<std::vector<const v1::Document*>> Admit(const Documents& documents, bool sources) {
    std::vector<classroom::ClassFile> names;
    for (const v1::Document& document : documents) names.push_back({document.id()});
    const size_t start = folders_.emplace_back(classroom::CommonFolder(names)).size();
    const bool chosen = !request_.class_members().empty();
    std::vector<const v1::Document*> admitted;
    std::set<std::string_view> ids;
    for (const v1::Document& document : documents) {
      if ((sources || request_.each_other()) &&
          (document.id().empty() || !ids.insert(document.id()).second)) {
        return absl::InvalidArgumentError("each document needs an id of its own, unlike " +
                                          base::Quoted(document.id()));
      }
      if (!chosen && !filter_.AdmitsPath(document.id(), start)) continue;
      const absl::StatusOr<const v1::Document*> read = context_.WithText(document);
      const absl::Status status = read.ok() ? programs::CheckProgramSize(**read) : read.status();
      if (!status.ok() && (sources || !absl::IsInvalidArgument(status)))
        return sources ? base::At("against", status) : status;
      if (!status.ok()) {
        // Most errors start with the id already.
        const std::string prefix = document.id() + ": ";
        const std::string cause(absl::StripPrefix(status.message(), prefix));
        if (!filter_.Excuses(document.id(), start, cause)) skipped_.push_back(prefix + cause);
      } else if (chosen || programs::LanguageInMetadata(**read) != nullptr ||
                 filter_.AdmitsText(document.id(), (*read)->text())) {
        admitted.push_back(*read);
      }
    }
    return admitted;
  }

  classroom::Roster MakeRoster(const programs::CheckInput& input) {
    std::vector<classroom::ClassFile> files = FilesOf(input.documents);
    std::ranges::copy(FilesOf(input.sources), std::back_inserter(files));
    if (!request_.submissions()) folders_.clear();
    return classroom::MakeRoster(files, folders_);
  }

  absl::Status WarnOfUnusedExclusions(const programs::CheckInput& input,
                                      v1::CheckClassResponse& response) {
    classroom::UnusedExclusions unused(request_.exclusions());
    for (const auto* documents : {&input.documents, &input.sources}) {
      for (const v1::Document* document : *documents)
        unused.SeeSource(document->id(), document->metadata());
    }
    for (const v1::CheckPlagiarismResponse& result : response.results()) unused.SeeResult(result);
    if (stored_ != nullptr) RETURN_IF_ERROR(ShowStoredSources(context_, *stored_, unused));
    for (std::string& warning : unused.Warnings()) response.add_warnings(std::move(warning));
    return absl::OkStatus();
  }

  Context& context_;
  const v1::CheckClassRequest& request_;
  const collection::CollectionView* stored_;
  programs::ProgramFilter filter_;
  std::vector<std::string> folders_;  // The one that the documents lie in, and the sources' one.
  std::vector<std::string> skipped_;
};

}  // namespace

absl::StatusOr<bool> ChecksPrograms(v1::Unit asked, const std::string& language,
                                    const collection::CollectionView* stored) {
  ASSIGN_OR_RETURN(const sketch::ShingleOptions options, collection::ShingleOptionsFrom(0, asked));
  const analysis::Analyzer* analyzer = &analysis::AnalyzerFor(options.unit);
  if (stored != nullptr) {
    const analysis::Analyzer& its = stored->fingerprinter.shingler().analyzer();
    // The collection "default" counts as an empty one of words until it is made.
    ASSIGN_OR_RETURN(const auto counters, stored->documents->ReadCounters());
    if (analyzer->traits().programs && counters.documents() == 0) return true;
    if (asked != v1::UNIT_UNSPECIFIED && &its != analyzer) {
      return absl::FailedPreconditionError(
          absl::StrCat("collection ", base::Quoted(stored->name()), " has the unit ",
                       base::Absl(its.traits().name), ", not ", base::Absl(analyzer->traits().name),
                       "; use another collection"));
    }
    analyzer = &its;
  }
  if (!analyzer->traits().programs) RETURN_IF_ERROR(programs::CheckNoLanguage(language));
  return analyzer->traits().programs;
}

absl::StatusOr<v1::CheckClassResponse> CheckClassOfPrograms(
    Context& context, const v1::CheckClassRequest& request,
    const collection::CollectionView* stored) {
  context.ReadPrograms();
  return ProgramClassCheck(context, request, stored).Run();
}

absl::StatusOr<v1::CheckPlagiarismResponse> CheckOneProgram(
    Context& context, const v1::CheckPlagiarismRequest& request,
    const collection::CollectionView& stored) {
  context.ReadPrograms();
  programs::CheckInput input{.members = &request.class_members()};
  ASSIGN_OR_RETURN(input.documents.emplace_back(), context.WithText(request.document()));
  for (const v1::Document& source : request.against()) {
    ASSIGN_OR_RETURN(input.sources.emplace_back(), PartWithText(context, "against", source));
  }
  ASSIGN_OR_RETURN(v1::CheckClassResponse checked,
                   CheckWithStored(context, request, &stored, input, /*max_pairs=*/1));
  v1::CheckPlagiarismResponse result = std::move(*checked.mutable_results(0));
  result.mutable_warnings()->MergeFrom(checked.warnings());
  return result;
}

}  // namespace reprise::services::handlers
