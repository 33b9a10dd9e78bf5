#include "index/store/rocksdb/backup.h"

#include <array>
#include <ctime>

#include "absl/strings/str_format.h"
#include "index/base/database_url.h"
#include "index/base/utf8.h"
#include "services/handlers/backup_handlers.h"
#include "services/service.h"
#include "tools/cli/commands/target_command.h"
#include "tools/cli/paging.h"

namespace reprise::cli::commands {
namespace {

// A service in this process whose backups lie in `folder`. A server takes only a name below its own
// backup folder, but one's own index can go anywhere.
class LocalBackups : public Backend {
 public:
  LocalBackups(std::unique_ptr<engine::Index> index, const std::string& folder)
      : service_(std::move(index),
                 {.handlers = {.backup_folder = folder, .one_backup_folder = true}}) {}

  absl::Status Call(const google::protobuf::Message& request,
                    google::protobuf::Message& response) override {
    return service_.Call({}, request, response);
  }

  absl::Status PutAll(const Batches& /*batches*/) override {
    return absl::FailedPreconditionError("this index is open for backups only");
  }

 private:
  services::Service service_;
};

std::string BackupTime(const v1::Backup& backup) {
  const auto seconds = static_cast<std::time_t>(backup.create_time_seconds());
  std::tm parts{};
  if (seconds == 0 || gmtime_r(&seconds, &parts) == nullptr) return "";
  std::array<char, 64> text{};
  return {text.data(), std::strftime(text.data(), text.size(), "%F %T UTC", &parts)};
}

std::string BackupInWords(const v1::Backup& backup) {
  return absl::StrCat("backup ", backup.id(), " (",
                      output::FormatBytes(static_cast<double>(backup.bytes())), ") in ",
                      output::Printable(backup.name()));
}

class BackupCommand : public TargetCommand {
 public:
  BackupCommand() : TargetCommand(Target::Use::kWrite) {}

  void Declare(flags::Flags& flags) override {
    flags.Text({"FOLDER", "",
                "With --db, any folder; with --server, a name below the server's --backup-dir "
                "(default: default)"},
               folder_);
    flags.Count({"--keep", "N", "Then delete all but the last N backups there (default: keep all)"},
                1, UINT32_MAX, keep_);
    DeclareCommon(flags, /*with_collection=*/false);
  }

  absl::Status Validate() override {
    if (target_.in_folder() && folder_.empty()) {
      return absl::InvalidArgumentError("FOLDER is missing");
    }
    return target_.Validate();
  }

  absl::StatusOr<Exit> Run() override {
    if (!target_.embedded()) return TargetCommand::Run();
    if (!target_.in_folder()) return engine::UsePostgresBackups();
    ASSIGN_OR_RETURN(std::unique_ptr<engine::Index> index,
                     engine::Index::Open(target_.OptionsFor(Target::Use::kWrite)));
    LocalBackups backend(std::move(index), folder_);
    return RunOn(backend);
  }

 private:
  absl::StatusOr<Exit> RunOn(Backend& backend) override {
    v1::CreateBackupRequest request;
    request.set_name(base::RepairUtf8(folder_));
    request.set_keep(keep_);
    ASSIGN_OR_RETURN(const v1::Backup backup, backend.Ask<v1::Backup>(request));
    if (backup.repaired_files() > 0) {
      output::Complain(absl::StrCat("warning: ", output::Counted(backup.repaired_files(), "file"),
                                    " of earlier backups had to be copied again; check the rest "
                                    "with `reprise backups --verify`"));
    }
    std::string text = "Made " + BackupInWords(backup) + ".\n";
    if (!backup.deleted().empty()) {
      absl::StrAppend(&text, "Deleted ", output::Counted(backup.deleted_size(), "older backup"),
                      ".\n");
    }
    return Report(backup, text);
  }

  std::string folder_;
  uint32_t keep_ = 0;
};

class BackupsCommand : public TargetCommand {
 public:
  BackupsCommand() : TargetCommand(Target::Use::kRead) {}

  void Declare(flags::Flags& flags) override {
    flags.Text({"FOLDER", "",
                "A folder of backups; with --server, a name below the server's --backup-dir "
                "(default: default)"},
               folder_);
    flags.Switch("--verify", "Read every file, and compare its checksum", verify_);
    DeclareCommon(flags, /*with_collection=*/false);
  }

  absl::Status Validate() override {
    if (IsLocal() && folder_.empty()) return absl::InvalidArgumentError("FOLDER is missing");
    return target_.given() ? target_.Validate() : absl::OkStatus();
  }

  absl::StatusOr<Exit> Run() override {
    if (!IsLocal()) return TargetCommand::Run();
    if (target_.embedded() && !target_.in_folder()) return engine::UsePostgresBackups();
    LocalBackups backend(nullptr, folder_);
    return RunOn(backend);
  }

 private:
  bool IsLocal() const { return !target_.given() || target_.embedded(); }

  absl::StatusOr<Exit> RunOn(Backend& backend) override {
    v1::ListBackupsRequest request;
    request.set_name(base::RepairUtf8(folder_));
    request.set_verify(verify_);
    bool any = false;
    bool damaged = false;
    RETURN_IF_ERROR(ForEachPage<v1::ListBackupsResponse>(
        backend, request, [&](const v1::ListBackupsResponse& page) {
          for (const v1::Backup& backup : page.backups()) {
            Report(backup, Row(backup));
            any = true;
            damaged |= !backup.problem().empty();
          }
          return absl::OkStatus();
        }));
    // A check of nothing must not pass for a sound backup.
    if (!any) return absl::NotFoundError("there is no finished backup of this name");
    return damaged ? Exit::kFailed : Exit::kDone;
  }

  std::string Row(const v1::Backup& backup) const {
    const std::string sound = verify_ ? "  sound" : "";
    return absl::StrFormat(
        "%4d  %-23s  %9s%s\n", backup.id(), BackupTime(backup),
        output::FormatBytes(static_cast<double>(backup.bytes())),
        backup.problem().empty() ? sound : "  DAMAGED: " + output::Printable(backup.problem()));
  }

  std::string folder_;
  bool verify_ = false;
};

class RestoreCommand : public Command {
 public:
  void Declare(flags::Flags& flags) override {
    flags.Text({"FOLDER", "", "A folder of backups"}, folder_).Required();
    flags.Text({"--db", "DIR", "A new or empty folder for the index"}, db_).Required();
    flags.Count({"--id", "N", "The backup to restore (default: the latest)"}, 1, UINT32_MAX, id_);
    format_.Declare(flags);
  }

  absl::StatusOr<Exit> Run() override {
    if (base::IsDatabaseUrl(db_)) return engine::UsePostgresBackups();
    ASSIGN_OR_RETURN(const store::rocks::BackupInfo info,
                     store::rocks::RestoreBackup(folder_, id_, db_));
    const v1::Backup backup = services::handlers::BackupMessage(folder_, info);
    format_.json() ? output::PrintJsonLine(backup)
                   : output::Print(absl::StrCat("Restored ", BackupInWords(backup), " to ",
                                                output::Printable(db_), ".\n"));
    return Exit::kDone;
  }

 private:
  std::string folder_;
  std::string db_;
  uint32_t id_ = 0;
  output::OutputFormat format_;
};

}  // namespace

CommandInfo DescribeBackup() {
  return {"backup",
          "Add a backup of the whole index to a folder",
          "Files that an earlier backup in the folder holds are checked, and copied again only if "
          "they are damaged. A server goes on serving meanwhile.",
          {"reprise backup backups/ --db my-index",
           "reprise backup nightly --keep 7 --server 127.0.0.1:50051"},
          Make<BackupCommand>};
}

CommandInfo DescribeBackups() {
  return {"backups",
          "List the backups in a folder, and check them",
          "It needs no index. The exit status is 1 if a backup cannot be restored, or there is "
          "none. Without --verify it finds only missing files.",
          {"reprise backups backups/ --verify", "reprise backups nightly --server 127.0.0.1:50051"},
          Make<BackupsCommand>};
}

CommandInfo DescribeRestore() {
  return {"restore",
          "Make an index from a backup",
          "Every file's checksum is checked, and nothing is overwritten. An empty folder keeps its "
          "owner and mode.",
          {"reprise restore backups/ --db restored-index"},
          Make<RestoreCommand>};
}

}  // namespace reprise::cli::commands
