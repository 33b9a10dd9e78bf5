#include "services/handlers/backup_handlers.h"

#include "absl/strings/numbers.h"
#include "index/collection/limits.h"
#include "index/search/listing.h"

namespace reprise::services::handlers {
namespace {

struct BackupFolder {
  std::string name;  // For the response.
  std::string path;
};

absl::StatusOr<BackupFolder> FindBackupFolder(Context& context, const std::string& name) {
  // Listing needs no index.
  if (context.index().ok() && (*context.index())->ForReading()->store().traits().shared)
    return engine::UsePostgresBackups();
  const HandlerOptions& options = context.options();
  if (options.backup_folder.empty()) {
    return absl::FailedPreconditionError(
        "this server makes no backups; start it with --backup-dir");
  }
  if (options.one_backup_folder) return BackupFolder{options.backup_folder, options.backup_folder};
  const std::string chosen = name.empty() ? "default" : name;
  RETURN_IF_ERROR(collection::CheckName("backup", chosen));
  return BackupFolder{chosen, options.backup_folder + "/" + chosen};
}

}  // namespace

v1::Backup BackupMessage(const std::string& name, const store::rocks::BackupInfo& info) {
  v1::Backup backup;
  backup.set_name(base::RepairUtf8(name));
  backup.set_id(info.id);
  backup.set_bytes(info.bytes);
  backup.set_create_time_seconds(std::max<int64_t>(info.time, 0));
  backup.set_problem(base::RepairUtf8(info.problem));
  return backup;
}

Answer<v1::Backup> CreateBackup(Context& context, const v1::CreateBackupRequest& request) {
  ASSIGN_OR_RETURN(const BackupFolder folder, FindBackupFolder(context, request.name()));
  ASSIGN_OR_RETURN(engine::Index* const index, context.index());
  store::rocks::NewBackup made;
  const auto make = [&](store::rocks::Database& database) -> absl::Status {
    ASSIGN_OR_RETURN(made, store::rocks::CreateBackup(database, folder.path, request.keep(),
                                                      context.cancellation()));
    return absl::OkStatus();
  };
  RETURN_IF_ERROR(index->WithFiles(make, context.cancellation()));
  v1::Backup response = BackupMessage(folder.name, made.info);
  response.set_repaired_files(made.repaired_files);
  response.mutable_deleted()->Add(made.deleted.begin(), made.deleted.end());
  return response;
}

Answer<v1::ListBackupsResponse> ListBackups(Context& context,
                                            const v1::ListBackupsRequest& request) {
  ASSIGN_OR_RETURN(const BackupFolder folder, FindBackupFolder(context, request.name()));
  ASSIGN_OR_RETURN(const std::string first,
                   search::DecodePageToken("ListBackups", request.page_token()));
  const size_t page_size = collection::PageSize(request.page_size());
  // One more than the page tells whether there is another.
  store::rocks::BackupQuery query{.limit = page_size + 1, .verify = request.verify()};
  if (!first.empty() && !absl::SimpleAtoi(first, &query.first)) {
    return absl::InvalidArgumentError("page_token is not one that ListBackups gave");
  }
  absl::StatusOr<std::vector<store::rocks::BackupInfo>> backups =
      store::rocks::ListBackups(folder.path, query, context.cancellation());
  v1::ListBackupsResponse response;
  // A name has no folder before its first backup. A folder that a user spelt out should exist.
  if (absl::IsNotFound(backups.status()) && !context.options().one_backup_folder) return response;
  RETURN_IF_ERROR(backups.status());
  if (backups->size() > page_size) {
    response.set_next_page_token(
        search::EncodePageToken("ListBackups", absl::StrCat(backups->back().id)));
    backups->pop_back();
  }
  for (const store::rocks::BackupInfo& backup : *backups) {
    *response.add_backups() = BackupMessage(folder.name, backup);
  }
  return response;
}

}  // namespace reprise::services::handlers
