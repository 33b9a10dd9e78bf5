#include "index/store/rocksdb/postings.h"

#include <algorithm>

#include "index/base/background.h"
#include "index/store/bulk_memtable.h"
#include "index/store/hash_memtable.h"
#include "index/store/merge_policy.h"
#include "index/store/rocksdb/keys.h"
#include "index/store/rocksdb/manifests.h"
#include "index/store/rocksdb/rocks.h"
#include "index/store/rocksdb/segment_writer.h"

namespace reprise::store::rocks {
namespace {

using SegmentList = std::vector<std::shared_ptr<const Segment>>;

std::vector<const stored::Segment*> InfosOf(const SegmentList& segments) {
  std::vector<const stored::Segment*> infos;
  for (const auto& segment : segments) infos.push_back(&segment->info());
  return infos;
}

SegmentList Within(const SegmentList& segments, SegmentRange range) {
  return {segments.begin() + range.start, segments.begin() + range.end};
}

SegmentList SegmentsDue(const SegmentList& segments, const PostingsOptions& options,
                        const Database& database) {
  return Within(segments, MergeDue(InfosOf(segments), options,
                                   std::bind_front(&Database::IsDamaged, &database)));
}

std::shared_ptr<Memtable> NewMemtable(const PostingsOptions& options, DocNumber first,
                                      size_t expected,
                                      const std::shared_ptr<PostingParts::Spares>& spares) {
  if (options.bulk && !options.bulk_with_lookups)
    return std::make_shared<BulkMemtable>(first, options.memtable_size, spares);
  return std::make_shared<HashMemtable>(first, expected);
}

}  // namespace

Postings::Postings(Database& database, uint32_t collection, stored::Manifest manifest,
                   PostingsOptions options)
    : database_(database),
      collection_(collection),
      options_(options),
      memtable_(NewMemtable(options, manifest.watermark(), 0, spares_)),
      manifest_(std::move(manifest)) {
  PostingsView view{.memtables = {memtable_}};
  for (const stored::Segment& segment : manifest_.segments()) {
    view.segments.push_back(std::make_shared<Segment>(database, segment));
  }
  view_ = std::make_shared<PostingsView>(std::move(view));
}

Postings::~Postings() { Stop(); }

absl::Status Postings::MakeRoom(DocNumber next) {
  if (memtable_->size() < options_.memtable_size && next - memtable_->first() < kWidestSegment) {
    return absl::OkStatus();
  }
  if (stopping_ && memtable_->size() >= 2 * options_.memtable_size) {
    return absl::UnavailableError("the collection is being repaired, and takes no more until then");
  }
  return StartFlush(next);
}

absl::Status Postings::CatchUpDuring(size_t added, const std::function<absl::Status()>& wait) {
  constexpr size_t kWorthAThread = 2000;
  if (options_.bulk) return wait();
  // If it fails, the work falls to the next look-up.
  const auto catch_up = [this] {
    base::CatchExceptions([this] {
      memtable_->CatchUp();
      return absl::OkStatus();
    }).IgnoreError();
  };
  const std::future<void> beside = added >= kWorthAThread
                                       ? base::TryInBackground(/*yields=*/false, catch_up)
                                       : std::future<void>();
  if (!beside.valid()) catch_up();
  return wait();
}

absl::Status Postings::Flush(DocNumber next) {
  RETURN_IF_ERROR(StartFlush(next));
  base::Await(flush_);
  return database_.failure();
}

absl::Status Postings::StartFlush(DocNumber next) {
  base::Await(flush_);
  RETURN_IF_ERROR(database_.failure());
  if (next == memtable_->first() || stopping_) return absl::OkStatus();
  // After a full memtable another is likely, and growing it would hold up queries.
  const size_t expected = memtable_->size() >= options_.memtable_size ? options_.memtable_size : 0;
  std::shared_ptr<Memtable> fresh = NewMemtable(options_, next, expected, spares_);
  {
    const base::MutexLock lock(view_mutex_);
    view_ = std::make_shared<PostingsView>(PostingsView{view_->segments, {memtable_, fresh}});
  }
  // Nothing may throw from here on: the full memtable gets its flush, or writing stops.
  memtable_ = std::move(fresh);
  const auto flush = [this, next] {
    const absl::Status flushed = base::CatchExceptions([&] { return FlushOlderMemtable(next); });
    if (database_.FailOn(flushed).ok()) StartMergingIfIdle();
  };
  flush_ = base::TryInBackground(/*yields=*/!options_.bulk, flush);
  if (flush_.valid()) return absl::OkStatus();
  flush();
  return database_.failure();
}

absl::Status Postings::FlushOlderMemtable(DocNumber end) {
  const std::shared_ptr<const Memtable> full = View()->memtables.front();
  ASSIGN_OR_RETURN(const WrittenSegment segment,
                   FlushMemtable(database_, *full, end, options_.bulk ? options_.threads : 1));
  return Install(segment, {}, {});
}

void Postings::StartMerging() {
  base::Await(flush_);
  if (!SegmentsDue(View()->segments, options_, database_).empty()) StartMergingIfIdle();
}

void Postings::StartMergingIfIdle() {
  if (merge_.valid() && merge_.wait_for(std::chrono::seconds(0)) != std::future_status::ready) {
    return;
  }
  // Without a thread the merges wait for the next flush.
  merge_ =
      base::TryInBackground(/*yields=*/!options_.bulk, [this] { MergeWhileDue().IgnoreError(); });
}

absl::Status Postings::MergeWhileDue() {
  return database_.FailOnException([this]() -> absl::Status {
    const base::Cancellation until_stopped([this] { return CheckNotStopping(); });
    const base::TurnLock lock(merge_turn_, until_stopped);
    RETURN_IF_ERROR(lock.status());
    while (true) {
      const Segments due = SegmentsDue(View()->segments, options_, database_);
      if (due.empty()) return absl::OkStatus();
      const absl::Status merged = Merge(due, until_stopped);
      if (absl::IsDataLoss(merged) && std::ranges::any_of(due, &Segment::damaged)) continue;
      RETURN_IF_ERROR(database_.FailOn(merged));
    }
  });
}

absl::Status Postings::CheckNotStopping() const {
  return stopping_ ? absl::CancelledError("the collection is being closed or rebuilt")
                   : absl::OkStatus();
}

absl::Status Postings::MergeAll(const base::Cancellation& cancellation) {
  const base::Cancellation until_stopped([&]() -> absl::Status {
    RETURN_IF_ERROR(CheckNotStopping());
    return cancellation.Check();
  });
  const base::TurnLock lock(merge_turn_, until_stopped);
  RETURN_IF_ERROR(lock.status());
  RETURN_IF_ERROR(until_stopped.Check());
  const Segments segments = View()->segments;
  for (const SegmentRange range : WidestMerges(InfosOf(segments)))
    RETURN_IF_ERROR(Merge(Within(segments, range), until_stopped));
  return absl::OkStatus();
}

absl::Status Postings::Merge(const Segments& segments, const base::Cancellation& cancellation) {
  std::vector<DocNumber> dead;
  {
    RangeIterator tombstones(database_.db(), database_.family(Family::kMeta),
                             keys::Tombstone(collection_, segments.front()->info().first()),
                             keys::Tombstone(collection_, segments.back()->info().end()));
    for (; tombstones.Valid(); tombstones.Next()) {
      dead.push_back(keys::DocumentOf(tombstones.key()));
    }
    RETURN_IF_ERROR(tombstones.status());
  }
  if (segments.size() == 1 && dead.empty()) return absl::OkStatus();
  ASSIGN_OR_RETURN(const WrittenSegment merged,
                   MergeSegments(database_, segments, dead, cancellation));
  return database_.FailOnException([&] { return Install(merged, segments, dead); });
}

absl::Status Postings::Install(const WrittenSegment& written, const Segments& replaced,
                               std::span<const DocNumber> dropped) {
  const stored::Segment& segment = written.info;
  const base::MutexLock manifest_lock(manifest_mutex_);
  Segments segments = View()->segments;
  const DocNumber first =
      replaced.empty() ? manifest_.watermark() : replaced.front()->info().first();
  if (segment.first() != first ||
      (!replaced.empty() && segment.end() != replaced.back()->info().end())) {
    return absl::InternalError(absl::StrCat("the segment of documents ", segment.first(), " to ",
                                            segment.end(), " would leave a gap in the postings"));
  }
  auto position = replaced.empty() ? segments.end() : std::ranges::find(segments, replaced.front());
  position = segments.erase(position, position + replaced.size());
  if (segment.postings() > 0) {
    segments.insert(position, std::make_shared<Segment>(database_, segment, written.filter));
  }

  manifest_.set_watermark(std::max(manifest_.watermark(), segment.end()));
  NotePackedPages(manifest_);
  manifest_.clear_segments();
  for (const auto& kept : segments) *manifest_.add_segments() = kept->info();
  rocksdb::ColumnFamilyHandle* meta = database_.family(Family::kMeta);
  rocksdb::WriteBatch batch;
  batch.Put(meta, keys::Manifest(collection_), manifest_.SerializeAsString());
  for (const DocNumber document : dropped) {
    batch.Delete(meta, keys::Tombstone(collection_, document));
  }
  RETURN_IF_ERROR(database_.Write(batch));

  for (const auto& old : replaced) old->Retire();
  // Freeing a memtable is left until the lock is let go.
  std::shared_ptr<const PostingsView> previous;
  const base::MutexLock view_lock(view_mutex_);
  PostingsView view{std::move(segments), view_->memtables};
  if (replaced.empty()) view.memtables.erase(view.memtables.begin());
  previous = std::exchange(view_, std::make_shared<PostingsView>(std::move(view)));
  return absl::OkStatus();
}

absl::Status Postings::WaitForCompaction() {
  base::Await(flush_);
  base::Await(merge_);
  RETURN_IF_ERROR(database_.failure());
  RETURN_IF_ERROR(MergeWhileDue());
  const std::shared_ptr<const PostingsView> view = View();
  return std::ranges::any_of(view->segments, &Segment::damaged) ? database_.damage()
                                                                : absl::OkStatus();
}

void Postings::Stop() {
  stopping_ = true;
  base::Await(flush_);
  base::Await(merge_);
  const base::TurnLock wait_for_merge_all(merge_turn_);
}

void Postings::Retire() {
  Stop();
  const std::shared_ptr<const PostingsView> view = View();
  for (const auto& segment : view->segments) segment->Retire();
}

std::shared_ptr<const PostingsView> Postings::View() const {
  const base::MutexLock lock(view_mutex_);
  return view_;
}

}  // namespace reprise::store::rocks
