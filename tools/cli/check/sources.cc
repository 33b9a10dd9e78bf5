#include "tools/cli/check/sources.h"

#include <algorithm>

#include "absl/strings/str_join.h"
#include "index/plagiarism/classroom/two_collections.h"
#include "reprise/v1/admin.pb.h"
#include "reprise/v1/query.pb.h"
#include "services/local_backend.h"
#include "tools/cli/check/file_identity.h"
#include "tools/cli/load.h"
#include "tools/cli/output/output.h"
#include "tools/cli/settings_flags.h"

namespace reprise::cli::check {

absl::StatusOr<v1::Unit> Sources::OpenStored() {
  if (!target_.given()) return v1::UNIT_UNSPECIFIED;
  ASSIGN_OR_RETURN(stored_, target_.Open(Target::Use::kRead));
  RETURN_IF_ERROR(target_.WarnOfMissingDefault(*stored_));
  v1::GetStatsRequest request;
  request.set_collection(target_.collection());
  ASSIGN_OR_RETURN(const v1::Stats stats, stored_->Ask<v1::Stats>(request));
  unit_ = stats.settings().unit();
  return unit_;
}

std::string Sources::Describe(std::vector<std::string> against) const {
  if (stored_ != nullptr)
    against.push_back("the collection " + collection::CollectionName(target_.collection()));
  return absl::StrJoin(against, ", ");
}

absl::Status Sources::Open(const std::vector<std::string>& against, const io::ReadOptions& read,
                           v1::CollectionSettings settings, uint64_t seed,
                           plagiarism::classroom::UnusedExclusions& unused) {
  unused_ = &unused;
  if (stored_ != nullptr)
    RETURN_IF_ERROR(CheckSettingsMatch(*stored_, target_.collection(), settings));
  if (against.empty()) return absl::OkStatus();
  if (stored_ != nullptr) settings.set_unit(unit_);
  settings.set_seed(seed);
  return Index(against, read, settings);
}

absl::Status Sources::Index(const std::vector<std::string>& against, const io::ReadOptions& read,
                            const v1::CollectionSettings& settings) {
  ASSIGN_OR_RETURN(std::unique_ptr<engine::Index> index, engine::Index::Open({}));
  scratch_ = services::MakeLocalBackend(std::move(index), target_.threads());
  v1::CreateCollectionRequest create;
  *create.mutable_settings() = settings;
  RETURN_IF_ERROR(scratch_->Ask<v1::Collection>(create).status());

  Inputs inputs(against, read);
  inputs.Screen([this](io::Document& source) { return Admit(source); });
  ASSIGN_OR_RETURN(const LoadSummary summary, LoadDocuments(inputs, *scratch_));
  // Every input would come out clean.
  if (summary.documents() == 0) return absl::NotFoundError("--against has no document to read");
  if (renamed_ > 0) {
    output::Complain(absl::StrCat("--against keeps all the same ",
                                  output::Counted(renamed_, "document"),
                                  " with a repeated id, each under its file and line"));
  }
  skipped_ = inputs.skipped_messages();
  return absl::OkStatus();
}

bool Sources::Admit(io::Document& source) {
  if (unused_->needs_sources())
    unused_->SeeSource(source.id, {source.metadata.begin(), source.metadata.end()});
  const Given given{FileIdentity(source.origin), plagiarism::review::TextCrc32(source.text)};
  // Under the id of an earlier source it would replace that one.
  for (bool first = true; !given_.emplace(source.id, given).second; first = false) {
    if (given_[source.id] == given) return false;  // One file was named twice.
    renamed_ += first;
    source.id = first ? source.origin : source.id + "+";
  }
  if (!given.identity.empty()) ids_.emplace(given.identity, source.id);
  return true;
}

std::vector<std::string> Sources::IdsOf(const std::string& identity) const {
  std::vector<std::string> ids;
  for (auto [one, end] = ids_.equal_range(identity); one != end; ++one) ids.push_back(one->second);
  std::ranges::sort(ids);
  return ids;
}

absl::StatusOr<v1::CheckPlagiarismResponse> Sources::Check(
    v1::CheckPlagiarismRequest request) const {
  const auto checker_of = [](Backend& backend) {
    return [&backend](const v1::CheckPlagiarismRequest& one) {
      return backend.Ask<v1::CheckPlagiarismResponse>(one);
    };
  };
  if (stored_ == nullptr) return checker_of(*scratch_)(request);
  request.set_collection(target_.collection());
  if (scratch_ == nullptr) return checker_of(*stored_)(request);
  const auto get = [this](const std::string& id) {
    v1::GetDocumentRequest one;
    one.set_id(id);
    return scratch_->Ask<v1::Document>(one);
  };
  return plagiarism::classroom::CheckAgainstBoth({checker_of(*scratch_), get}, checker_of(*stored_),
                                                 std::move(request));
}

absl::Status Sources::ListStored() {
  if (stored_ == nullptr || !unused_->needs_sources()) return absl::OkStatus();
  v1::ListDocumentsRequest request;
  request.set_collection(target_.collection());
  request.set_page_size(1000);
  do {
    ASSIGN_OR_RETURN(const auto page, stored_->Ask<v1::ListDocumentsResponse>(request));
    for (const auto& document : page.documents())
      unused_->SeeSource(document.id(), document.metadata());
    request.set_page_token(page.next_page_token());
  } while (unused_->needs_sources() && !request.page_token().empty());
  return absl::OkStatus();
}

}  // namespace reprise::cli::check
