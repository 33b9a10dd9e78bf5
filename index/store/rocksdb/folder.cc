#include "index/store/rocksdb/folder.h"

#include <fcntl.h>
#include <rocksdb/env.h>
#include <sys/file.h>
#include <unistd.h>

#include <cerrno>
#include <filesystem>

#include "absl/strings/numbers.h"
#include "absl/strings/strip.h"
#include "index/store/rocksdb/rocks.h"
#include "index/store/store.h"

namespace reprise::store::rocks {
namespace {

constexpr char kLabelPrefix[] = "reprise index format ";
constexpr char kUnfinishedLabel[] = "FORMAT.new";

absl::Status NoIndexAt(const std::string& path) {
  return absl::NotFoundError(absl::StrCat(
      path, ": there is no index here; make one with `reprise index INPUT --db ", path, "`"));
}

absl::Status LabelIfEmpty(const std::string& path) {
  std::vector<std::string> names;
  RETURN_IF_ERROR(FromRocks(rocksdb::Env::Default()->GetChildren(path, &names)));
  for (const std::string& name : names) {
    if (name != kUnfinishedLabel && name != "lost+found") {
      return absl::FailedPreconditionError(absl::StrCat(
          path, ": this folder holds other files and is no index; name a new or empty folder"));
    }
  }
  RETURN_IF_ERROR(WriteFormatLabel(path, FormatLabel()));
  return SyncFolder(path + "/..");
}

}  // namespace

absl::StatusOr<base::OwnedFile> LockFolder(const std::string& path, bool exclusive) {
  base::OwnedFile folder(open(path.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC));
  if (!folder.is_open()) return absl::ErrnoToStatus(errno, path + ": cannot open the folder");
  if (flock(folder.number(), LOCK_NB | (exclusive ? LOCK_EX : LOCK_SH)) == 0) return folder;
  if (errno != EWOULDBLOCK) return absl::ErrnoToStatus(errno, path + ": cannot lock the folder");
  return absl::AbortedError(path + ": another process or call is using this folder");
}

absl::StatusOr<Folder> Folder::Claim(const std::string& path, Access access) {
  if (access == Access::kCreate) {
    std::error_code error;
    std::filesystem::create_directories(path, error);
    if (error) {
      return absl::ErrnoToStatus(error.value(), path + ": cannot make a folder for the index");
    }
  }
  absl::StatusOr<base::OwnedFile> lock = LockFolder(path, access != Access::kRead);
  if (absl::IsNotFound(lock.status())) return NoIndexAt(path);
  if (absl::IsAborted(lock.status())) {
    return absl::FailedPreconditionError(
        absl::StrCat(path,
                     ": the index is locked by another process. If that is `reprise serve`, "
                     "use --server HOST:PORT instead of --db"));
  }

  RETURN_IF_ERROR(lock.status());
  std::string label;
  const rocksdb::Status read =
      rocksdb::ReadFileToString(rocksdb::Env::Default(), path + "/FORMAT", &label);
  if (read.IsPathNotFound()) {
    RETURN_IF_ERROR(access == Access::kCreate ? LabelIfEmpty(path) : NoIndexAt(path));
  } else {
    RETURN_IF_ERROR(FromRocks(read));
    RETURN_IF_ERROR(CheckFormatLabel(label, path));
  }
  return Folder(*std::move(lock));
}

std::string FormatLabel() { return absl::StrCat(kLabelPrefix, kFormatVersion, "\n"); }

absl::Status CheckFormatLabel(const std::string& label, const std::string& path) {
  absl::string_view rest = label;
  int version = 0;
  if (!absl::ConsumePrefix(&rest, kLabelPrefix) || !absl::SimpleAtoi(rest, &version)) {
    return absl::DataLossError(absl::StrCat(path, ": its FORMAT file is damaged or is not ours"));
  }
  if (version == kFormatVersion) return absl::OkStatus();
  return absl::FailedPreconditionError(absl::StrCat(
      path, ": the index has format version ", version, ", and this release reads version ",
      kFormatVersion, "; use the release that wrote it, or a later one"));
}

absl::Status WriteFormatLabel(const std::string& folder, const std::string& label) {
  rocksdb::Env* env = rocksdb::Env::Default();
  const std::string unfinished = absl::StrCat(folder, "/", kUnfinishedLabel);
  RETURN_IF_ERROR(
      FromRocks(rocksdb::WriteStringToFile(env, label, unfinished, /*should_sync=*/true)));
  RETURN_IF_ERROR(FromRocks(env->RenameFile(unfinished, folder + "/FORMAT")));
  return SyncFolder(folder);
}

absl::Status SyncFolder(const std::string& path) {
  std::unique_ptr<rocksdb::Directory> folder;
  RETURN_IF_ERROR(FromRocks(rocksdb::Env::Default()->NewDirectory(path, &folder)));
  return FromRocks(folder->Fsync());
}

}  // namespace reprise::store::rocks
