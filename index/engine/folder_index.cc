#include "index/engine/folder_index.h"

#include <algorithm>

#include "absl/cleanup/cleanup.h"

namespace reprise::engine {
namespace {

// After a failed attempt to open anew, the next waits this many times as long as that one took. It
// keeps the attempts from taking the processor away from queries.
constexpr int kReopenPauseFactor = 10;

}  // namespace

absl::StatusOr<std::unique_ptr<Index>> FolderIndex::Open(IndexOptions options) {
  std::unique_ptr<FolderIndex> index(new FolderIndex(std::move(options)));
  RETURN_IF_ERROR(index->OpenFirst());
  return index;
}

absl::Status FolderIndex::OpenFirst() {
  using store::rocks::Folder;
  const std::string& path = options_.database.path;
  if (!path.empty() && options_.database.read_only) {
    ASSIGN_OR_RETURN(folder_, Folder::Claim(path, Folder::Access::kRead));
    // It fails on an index whose making was cut short, which opening for writing finishes.
    if (const absl::StatusOr<std::shared_ptr<Catalog>> opened = OpenCatalog(/*read_only=*/true);
        opened.ok() && !RocksOf(**opened).discarded_postings()) {
      SetCatalog(*opened);
      return absl::OkStatus();
    }
    folder_.reset();
  }
  if (!path.empty()) {
    ASSIGN_OR_RETURN(folder_, Folder::Claim(path, options_.create ? Folder::Access::kCreate
                                                                  : Folder::Access::kWrite));
  }
  const absl::StatusOr<std::shared_ptr<Catalog>> opened = OpenCatalog(/*read_only=*/false);
  if (!opened.ok()) return path.empty() ? opened.status() : base::At(path, opened.status());
  SetCatalog(*opened);
  return absl::OkStatus();
}

absl::StatusOr<std::shared_ptr<collection::Catalog>> FolderIndex::OpenCatalog(
    bool read_only) const {
  store::rocks::DatabaseOptions database = options_.database;
  database.read_only = read_only;
  ASSIGN_OR_RETURN(std::unique_ptr<store::Store> store,
                   store::rocks::RocksStore::Open(database, collection::StoreIndexing()));
  ASSIGN_OR_RETURN(std::shared_ptr<Catalog> opened,
                   Catalog::Open(std::move(store), options_.collections));
  return opened;
}

std::shared_ptr<collection::Catalog> FolderIndex::ForReading() {
  const base::MutexLock lock(mutex_);
  return catalog_;
}

void FolderIndex::SetCatalog(std::shared_ptr<Catalog> catalog) {
  const base::MutexLock lock(mutex_);
  if (catalog_ != nullptr) replaced_.push_back(catalog_);
  catalog_ = std::move(catalog);
}

void FolderIndex::CloseAnIdleCatalog() {
  std::shared_ptr<Catalog> idle;  // Closes after the lock is let go.
  const base::MutexLock lock(mutex_);
  const auto found =
      std::ranges::find_if(replaced_, [](const auto& old) { return old.use_count() == 1; });
  if (found == replaced_.end()) return;
  idle = std::move(*found);
  replaced_.erase(found);
}

absl::Status FolderIndex::ResumeWriting(const base::Cancellation& cancellation) {
  CloseAnIdleCatalog();
  if (WriteFailure().ok()) return absl::OkStatus();
  const base::TurnLock lock(recovery_turn_, cancellation);
  RETURN_IF_ERROR(lock.status());
  const std::shared_ptr<Catalog> current = ForReading();
  if (!RocksOf(*current).database().failure().ok()) {
    RETURN_IF_ERROR(base::CatchExceptions([&] {
      recovery_turn_.AssertHeld();
      return Recover(*current);
    }));
  }
  return absl::OkStatus();
}

absl::Status FolderIndex::Recover(Catalog& failed) {
  if (!folder_.has_value() || file_users_ > 0) return RocksOf(failed).database().failure();
  const auto start = std::chrono::steady_clock::now();
  if (start < next_reopen_) return reopen_failure_;
  RETURN_IF_ERROR(RocksOf(failed).database().Probe());
  RocksOf(failed).database().GiveUpFolder();
  reopen_failure_ = base::CatchExceptions([&]() -> absl::Status {
    ASSIGN_OR_RETURN(const std::shared_ptr<Catalog> opened, OpenCatalog(/*read_only=*/false));
    opened->OpenLike(failed);
    RETURN_IF_ERROR(opened->store().failure());
    SetCatalog(opened);
    return absl::OkStatus();
  });
  const auto end = std::chrono::steady_clock::now();
  if (!reopen_failure_.ok()) next_reopen_ = end + kReopenPauseFactor * (end - start);
  return reopen_failure_;
}

absl::Status FolderIndex::WithFiles(const FileUser& use, const base::Cancellation& cancellation) {
  {
    const base::TurnLock lock(recovery_turn_, cancellation);
    RETURN_IF_ERROR(lock.status());
    ++file_users_;
  }
  const absl::Cleanup done = [this] { --file_users_; };
  std::shared_ptr<Catalog> current = ForReading();
  // A failed attempt to open anew may have replaced some of the files that it knows.
  if (RocksOf(*current).database().gave_up_folder()) {
    ASSIGN_OR_RETURN(current, OpenCatalog(/*read_only=*/true));
  }
  return use(RocksOf(*current).database());
}

}  // namespace reprise::engine
