#include "reprise/v1/admin.pb.h"
#include "tools/cli/commands/target_command.h"

namespace reprise::cli::commands {
namespace {

class PurgeCommand : public TargetCommand {
 public:
  PurgeCommand() : TargetCommand(Target::Use::kLoad) {}

  void Declare(flags::Flags& flags) override { DeclareCommon(flags, /*with_collection=*/false); }

 private:
  absl::StatusOr<Exit> RunOn(Backend& backend) override {
    ASSIGN_OR_RETURN(const auto response, backend.Ask<v1::PurgeResponse>(v1::PurgeRequest()));
    for (const std::string& warning : response.warnings()) output::Complain("warning: " + warning);
    return Report(
        response,
        absl::StrCat("Purged. The index took ",
                     output::FormatBytes(static_cast<double>(response.disk_bytes_before())),
                     " and now takes ",
                     output::FormatBytes(static_cast<double>(response.disk_bytes_after())), ".\n"));
  }
};

}  // namespace

CommandInfo DescribePurge() {
  return {"purge",
          "Remove deleted, replaced and expired text from the index's files",
          "It rewrites the index, which also leaves it as small and as quick as it gets. Backups "
          "keep their copies.",
          {"reprise purge --db my-index"},
          Make<PurgeCommand>};
}

}  // namespace reprise::cli::commands
