#include "index/store/postgres/postgres_collection.h"

#include <algorithm>

#include "index/base/background.h"
#include "index/base/exceptions.h"
#include "index/hash/seed.h"
#include "index/store/outdated.h"
#include "index/store/postgres/postings.h"
#include "index/store/postgres/segment_job.h"
#include "index/store/postgres/writer.h"

namespace reprise::store::postgres {
namespace {

// A writer waits for a flush once the memtable has this many times its size.
constexpr size_t kMemtableOverrun = 3;

// Every process that opens the collection works out the postings above the watermark, so a bulk
// load may not leave more of them than a server would. And it merges as a server would, since
// servers may be reading.
PostingsOptions ForSharing(PostingsOptions options) {
  if (std::exchange(options.bulk, false))
    options.memtable_size = std::min(options.memtable_size, PostingsOptions().memtable_size);
  return options;
}

}  // namespace

PostgresCollection::PostgresCollection(Database& database, Listing listing,
                                       const PostingsOptions& options)
    : database_(database),
      listing_(std::move(listing)),
      options_(ForSharing(options)),
      cache_owner_(database.cache().NewOwner()),
      follower_(database.indexing(), listing_.definition),
      until_closed_([this] {
        return closed_ ? absl::CancelledError("the collection is being closed") : absl::OkStatus();
      }) {}

PostgresCollection::~PostgresCollection() {
  closed_ = true;
  AwaitBackground();
}

absl::StatusOr<PostgresCollection::Followed> PostgresCollection::ReadAndFollow() {
  ASSIGN_OR_RETURN(OpenRow row, ReadRow(database_, listing_));
  Followed followed{row, std::make_shared<Documents>(database_, number(), row),
                    follower_.Covering(row.state)};
  if (*followed.memtable != nullptr) return followed;
  const base::TurnLock following(follower_.turn);
  followed.memtable = follower_.Follow(row.state, *followed.documents);
  if (IsOutdated(followed.memtable.status())) {
    ASSIGN_OR_RETURN(followed.row, ReadRow(database_, listing_));
    followed.documents = std::make_shared<Documents>(database_, number(), followed.row);
    followed.memtable = follower_.Follow(followed.row.state, *followed.documents);
  }
  if (absl::IsUnavailable(followed.memtable.status())) return followed.memtable.status();
  return followed;
}

absl::StatusOr<Snapshot> PostgresCollection::Read() {
  ASSIGN_OR_RETURN(const Followed followed, ReadAndFollow());
  return Snapshot{followed.documents, std::make_shared<Postings>(database_, cache_owner_,
                                                                 followed.row, followed.memtable)};
}

absl::StatusOr<std::unique_ptr<Transaction>> PostgresCollection::WriteUnder(
    const Lease* lease, const base::Cancellation& cancellation) {
  auto turn = std::make_unique<base::TurnLock>(write_turn_, cancellation);
  RETURN_IF_ERROR(turn->status());
  RETURN_IF_ERROR(database_.CheckWritable());
  // So that little is left to follow with the lock held.
  if (!follower_.IsRecent()) RETURN_IF_ERROR(ReadAndFollow().status());
  if (memtable_size() >= options_.memtable_size) Start(flush_, &PostgresCollection::FlushIfDue);
  if (memtable_size() >= kMemtableOverrun * options_.memtable_size)
    RETURN_IF_ERROR(Flush(kMemtableOverrun * options_.memtable_size, cancellation));

  ASSIGN_OR_RETURN(const uint64_t attempt, hash::DrawSeed());
  ASSIGN_OR_RETURN(OpenRow row, LockRow(database_, listing_, cancellation));
  if (lease != nullptr && row.blocked_by != lease->token()) return LeaseLost();
  if (lease == nullptr && row.blocked_by.has_value()) return BeingReindexed();
  return std::make_unique<Writer>(Writer::Context{database_, follower_, number(), cache_owner_},
                                  std::move(turn), std::move(row), attempt);
}

absl::Status PostgresCollection::FlushUnder(const Lease& lease, size_t least,
                                            const base::Cancellation& cancellation) {
  std::shared_ptr<const Memtable> memtable;
  DocNumber end = 0;
  {  // The holder before us may have done the work.
    ASSIGN_OR_RETURN(const Followed followed, ReadAndFollow());
    ASSIGN_OR_RETURN(memtable, followed.memtable);
    end = followed.row.state.counters.next_number();
  }
  if (memtable->size() < least || end == memtable->first()) return absl::OkStatus();
  ASSIGN_OR_RETURN(SegmentJob job, SegmentJob::Start(database_, listing_, lease, cancellation));
  RETURN_IF_ERROR(job.Flush(*memtable, end));
  RETURN_IF_ERROR(ReadAndFollow().status());  // Lets go of the full memtable.
  Start(merge_, &PostgresCollection::MergeWhileDue);
  return absl::OkStatus();
}

absl::Status PostgresCollection::Flush(size_t least, const base::Cancellation& cancellation) {
  if (memtable_size() < least) return absl::OkStatus();
  ASSIGN_OR_RETURN(const std::unique_ptr<Lease> lease,
                   Lease::Take(database_, {number(), "flush"}, cancellation));
  return FlushUnder(*lease, least, until_closed_);
}

absl::Status PostgresCollection::FlushIfDue() {
  ASSIGN_OR_RETURN(const std::unique_ptr<Lease> lease,
                   Lease::TryToTake(database_, {number(), "flush"}));
  return lease == nullptr ? absl::AlreadyExistsError("")
                          : FlushUnder(*lease, options_.memtable_size, until_closed_);
}

absl::StatusOr<stored::Manifest> PostgresCollection::ReadManifest() {
  ASSIGN_OR_RETURN(OpenRow row, ReadRow(database_, listing_));
  return std::move(row.state.manifest);
}

SegmentRange PostgresCollection::DueIn(const stored::Manifest& manifest) const {
  return MergeDue(SegmentsOf(manifest), options_,
                  std::bind_front(&Database::IsDamaged, &database_));
}

absl::Status PostgresCollection::MergeWhileDue() {
  std::unique_ptr<Lease> lease;
  while (true) {
    RETURN_IF_ERROR(until_closed_.Check());
    ASSIGN_OR_RETURN(const stored::Manifest manifest, ReadManifest());
    const SegmentRange due = DueIn(manifest);
    if (due.empty()) return absl::OkStatus();
    if (lease == nullptr) {
      ASSIGN_OR_RETURN(lease, Lease::TryToTake(database_, {number(), "merge"}));
      if (lease == nullptr) return absl::OkStatus();
      continue;
    }
    ASSIGN_OR_RETURN(SegmentJob job, SegmentJob::Start(database_, listing_, *lease, until_closed_));
    RETURN_IF_ERROR(job.Merge(due.Of(SegmentsOf(manifest))));
  }
}

void PostgresCollection::Start(Background& background, absl::Status (PostgresCollection::*job)()) {
  const base::MutexLock lock(mutex_);
  const bool running =
      background.task.valid() &&
      background.task.wait_for(std::chrono::seconds(0)) != std::future_status::ready;
  if (running || closed_ || std::chrono::steady_clock::now() < background.next_start) return;
  background.task = base::TryInBackground(/*yields=*/false, [this, &background, job] {
    const absl::Status done = base::CatchExceptions([&] { return (this->*job)(); });
    if (done.ok()) return;
    const base::MutexLock failed(mutex_);
    background.next_start = std::chrono::steady_clock::now() + database_.timing().lease / 30;
    // Another process is at it, or the collection is gone.
    if (!absl::IsAlreadyExists(done) && !absl::IsNotFound(done) && !absl::IsCancelled(done))
      background.failure = done;
  });
}

void PostgresCollection::AwaitBackground() {
  for (Background* background : {&flush_, &merge_}) {  // In this order, as a flush starts a merge.
    base::MutexLock lock(mutex_);
    std::future<void> task = std::move(background->task);
    lock.Unlock();
    base::Await(task);
  }
}

absl::Status PostgresCollection::WaitForCompaction() {
  AwaitBackground();
  return MergeWhileDue();
}

absl::Status PostgresCollection::Maintain() {
  ASSIGN_OR_RETURN(const Followed followed, ReadAndFollow());
  if (followed.memtable.ok()) (*followed.memtable)->CatchUp();
  if (memtable_size() >= options_.memtable_size) Start(flush_, &PostgresCollection::FlushIfDue);
  if (!DueIn(followed.row.state.manifest).empty())
    Start(merge_, &PostgresCollection::MergeWhileDue);
  const base::MutexLock lock(mutex_);
  return std::exchange(flush_.failure.ok() ? merge_.failure : flush_.failure, absl::OkStatus());
}

absl::Status PostgresCollection::Compact(const base::Cancellation& cancellation) {
  RETURN_IF_ERROR(Flush(0, cancellation));
  ASSIGN_OR_RETURN(const std::unique_ptr<Lease> lease,
                   Lease::Take(database_, {number(), "merge"}, cancellation));
  ASSIGN_OR_RETURN(const stored::Manifest manifest, ReadManifest());
  ASSIGN_OR_RETURN(SegmentJob job, SegmentJob::Start(database_, listing_, *lease, cancellation));
  const std::vector<const stored::Segment*> segments = SegmentsOf(manifest);
  for (const SegmentRange range : WidestMerges(segments))
    RETURN_IF_ERROR(job.Merge(range.Of(segments)));
  return absl::OkStatus();
}

absl::Status PostgresCollection::Rebuild(const base::Cancellation& cancellation) {
  ASSIGN_OR_RETURN(const std::unique_ptr<Lease> lease,
                   Lease::Take(database_, {number(), "rebuild"}, cancellation));
  ASSIGN_OR_RETURN(SegmentJob job, SegmentJob::Start(database_, listing_, *lease, cancellation));
  RETURN_IF_ERROR(job.Rebuild(listing_.definition, /*redefines=*/false, options_));
  return database_.ForgetRetiredDamage();
}

absl::Status PostgresCollection::Redefine(const stored::Collection& definition,
                                          const std::function<absl::Status(const Begin&)>& prepare,
                                          const base::Cancellation& cancellation) {
  ASSIGN_OR_RETURN(
      const std::unique_ptr<Lease> lease,
      Lease::Take(database_, {number(), "rebuild", /*blocks_writes=*/prepare != nullptr},
                  cancellation));
  if (prepare) {
    const Begin begin = [&] { return WriteUnder(lease.get(), cancellation); };
    RETURN_IF_ERROR(begin().status());  // Waits for a writer that got in before the lease.
    RETURN_IF_ERROR(prepare(begin));
  }
  ASSIGN_OR_RETURN(SegmentJob job, SegmentJob::Start(database_, listing_, *lease, cancellation));
  RETURN_IF_ERROR(job.Rebuild(definition, /*redefines=*/true, options_));
  closed_ = true;
  return absl::OkStatus();
}

absl::Status PostgresCollection::Remove(const base::Cancellation& cancellation) {
  RETURN_IF_ERROR(DropCollection(database_, listing_, cancellation));
  closed_ = true;
  return absl::OkStatus();
}

}  // namespace reprise::store::postgres
