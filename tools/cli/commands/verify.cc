#include "index/engine/index.h"
#include "reprise/v1/admin.pb.h"
#include "services/local_backend.h"
#include "tools/cli/commands/target_command.h"
#include "tools/cli/paging.h"

namespace reprise::cli::commands {
namespace {

class VerifyCommand : public TargetCommand {
 public:
  VerifyCommand() : TargetCommand(Target::Use::kRead) {}

  void Declare(flags::Flags& flags) override {
    flags.Switch("--repair", "Rebuild faulty postings from the records", repair_);
    flags.Switch("--accept-loss",
                 "With --repair and --db: open an index whose write-ahead log is damaged, giving "
                 "up the writes from the damage onwards",
                 accept_loss_);
    DeclareCommon(flags);
  }

  absl::Status Validate() override {
    if (accept_loss_ && !(repair_ && target_.in_folder())) {
      return absl::InvalidArgumentError("--accept-loss needs --repair and --db with a folder");
    }
    return target_.Validate();
  }

  absl::StatusOr<Exit> Run() override {
    if (!repair_ || !target_.embedded()) return TargetCommand::Run();
    engine::IndexOptions options = target_.OptionsFor(Target::Use::kLoad);
    options.database.accept_log_damage = accept_loss_;
    ASSIGN_OR_RETURN(std::unique_ptr<engine::Index> index, engine::Index::Open(options));
    return RunOn(*services::MakeLocalBackend(std::move(index)));
  }

 private:
  absl::StatusOr<Exit> RunOn(Backend& backend) override {
    if (!target_.collection().empty()) {
      RETURN_IF_ERROR(Verify(backend, target_.collection()));
      return exit_;
    }
    RETURN_IF_ERROR(ForEachPage<v1::ListCollectionsResponse>(
        backend, v1::ListCollectionsRequest(), [&](const v1::ListCollectionsResponse& page) {
          for (const v1::Collection& collection : page.collections()) {
            const absl::Status verified = Verify(backend, collection.name());
            // One that is too damaged to open must not hide the state of the others.
            if (absl::IsDataLoss(verified)) {
              output::Complain(base::At(collection.name(), verified));
              exit_ = Exit::kFailed;
            } else {
              RETURN_IF_ERROR(verified);
            }
          }
          return absl::OkStatus();
        }));
    return exit_;
  }

  absl::Status Verify(Backend& backend, const std::string& collection) {
    v1::VerifyCollectionRequest request;
    request.set_collection(collection);
    request.set_repair(repair_);
    ASSIGN_OR_RETURN(const auto response, backend.Ask<v1::VerifyCollectionResponse>(request));
    const char* verdict = response.ok() ? (response.repaired() ? "repaired" : "sound")
                          : repair_     ? "DAMAGED beyond its postings; restore a backup"
                                        : "DAMAGED; try --repair";
    std::string text =
        absl::StrCat(output::Printable(collection), ": ",
                     output::Counted(response.documents(), "document"), ", ", verdict, "\n");
    for (const std::string& problem : response.problems()) {
      absl::StrAppend(&text, "  ", output::Printable(problem), "\n");
    }
    Report(response, text);
    if (!response.ok()) exit_ = Exit::kFailed;
    return absl::OkStatus();
  }

  bool repair_ = false;
  bool accept_loss_ = false;
  Exit exit_ = Exit::kDone;
};

}  // namespace

CommandInfo DescribeVerify() {
  return {"verify",
          "Check an index for damage",
          "It reads every record, and checks that the postings are exactly those of the records. "
          "Without --collection it checks them all.",
          {"reprise verify --db my-index", "reprise verify --db my-index --repair"},
          Make<VerifyCommand>};
}

}  // namespace reprise::cli::commands
