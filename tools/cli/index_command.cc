#include "absl/strings/str_format.h"
#include "reprise/v1/admin.pb.h"
#include "tools/cli/load.h"
#include "tools/cli/settings_flags.h"
#include "tools/cli/target_command.h"

namespace reprise {
namespace {

class IndexCommand : public TargetCommand {
 public:
  IndexCommand() : TargetCommand(Target::Use::kCreate) {}

  void Declare(Flags& flags) override {
    DeclareInputs(flags, paths_);
    DeclareCommon(flags);
    DeclareSettingsFlags(flags, settings_);
    DeclareReadOptions(flags, read_);
  }

 private:
  absl::StatusOr<Exit> RunOn(Backend& backend) override {
    RETURN_IF_ERROR(ApplySettings(backend));
    Inputs inputs(paths_, read_);
    ASSIGN_OR_RETURN(const LoadSummary summary,
                     LoadDocuments(inputs, backend, target_.collection()));
    if (format_.json()) {
      Print(absl::StrFormat(
          R"({"documents": %d, "added": %d, "replaced": %d, "unchanged": %d, "skipped": %d, "text_bytes": %d})"
          "\n",
          summary.documents(), summary.added, summary.replaced, summary.unchanged, inputs.skipped(),
          summary.text_bytes));
    } else {
      Print(absl::StrFormat(
          "Indexed %s (%s) in %s: %s added, %s replaced, %s unchanged%s.\n",
          Counted(summary.documents(), "document"),
          FormatBytes(static_cast<double>(summary.text_bytes)), FormatSeconds(summary.seconds),
          FormatCount(summary.added), FormatCount(summary.replaced), FormatCount(summary.unchanged),
          inputs.skipped() == 0 ? "" : "; " + FormatCount(inputs.skipped()) + " skipped"));
    }
    return inputs.exit();
  }

  absl::Status ApplySettings(Backend& backend) const {
    if (settings_.ByteSizeLong() == 0) return absl::OkStatus();
    auto request = NewRequest<v1::CreateCollectionRequest>();
    *request.mutable_settings() = settings_;
    absl::Status created = backend.Ask<v1::Collection>(request).status();
    // A token that may write but not administer can still state what the settings must be.
    if (!absl::IsAlreadyExists(created) && !absl::IsPermissionDenied(created)) return created;
    const absl::Status same = CheckSettingsMatch(backend, target_.collection(), settings_);
    return absl::IsNotFound(same) ? created : same;
  }

  std::vector<std::string> paths_;
  v1::CollectionSettings settings_;
  ReadOptions read_;
};

}  // namespace

CommandInfo DescribeIndex() {
  return {
      "index",
      "Add or replace documents in bulk",
      "The index and the collection are made if they do not exist; the settings apply then. "
      "Documents that are stored "
      "already are passed over quickly, so running an interrupted command again resumes it.",
      {"reprise index library/ --db my-index",
       "reprise index news.jsonl.zst --text-field body --server 127.0.0.1:50051 --collection news"},
      Make<IndexCommand>};
}

}  // namespace reprise
