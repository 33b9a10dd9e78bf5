#include "index/store/postings.h"

#include <algorithm>

#include "index/store/bulk_table.h"
#include "index/store/chained_table.h"
#include "index/store/keys.h"
#include "index/store/rocks.h"
#include "index/store/run_writer.h"

namespace reprise {
namespace {

using RunList = std::vector<std::shared_ptr<const Run>>;

// Postings hold a document's number as a 32-bit offset. Half the range leaves room for a batch.
constexpr DocNumber kWidestRun = DocNumber{1} << 31;

// The newest stretch of at least `least` runs in which none is much larger than all after it
// together, if there is one. A posting is thus rewritten, and a query reads, O(log n) runs.
RunList RunsDue(const RunList& runs, size_t least) {
  for (size_t end = runs.size(); end >= least; --end) {
    size_t start = end - 1;
    uint64_t postings = runs[start]->info().postings();
    for (; start > 0; --start) {
      const stored::Run& older = runs[start - 1]->info();
      if (2 * older.postings() > 3 * postings ||
          runs[end - 1]->info().end() - older.first() > kWidestRun) {
        break;
      }
      postings += older.postings();
    }
    if (end - start >= least) return {runs.begin() + start, runs.begin() + end};
  }
  return {};
}

size_t RunsPerMerge(const PostingsOptions& options) { return options.bulk ? 8 : 3; }

std::shared_ptr<PostingTable> NewTable(const PostingsOptions& options, DocNumber first,
                                       size_t expected) {
  if (options.bulk) return std::make_shared<BulkTable>(first, options.table_size);
  return std::make_shared<ChainedTable>(first, expected);
}

void Await(std::future<void>& task) {
  if (task.valid()) task.get();
}

}  // namespace

Postings::Postings(Database& database, uint32_t collection, stored::Manifest manifest,
                   PostingsOptions options)
    : database_(database),
      collection_(collection),
      options_(options),
      table_(NewTable(options, manifest.watermark(), 0)),
      manifest_(std::move(manifest)) {
  PostingsView view{.tables = {table_}};
  for (const stored::Run& run : manifest_.runs())
    view.runs.push_back(std::make_shared<Run>(database, run));
  view_ = std::make_shared<PostingsView>(std::move(view));
}

Postings::~Postings() { Stop(); }

absl::Status Postings::MakeRoom(DocNumber next) {
  if (table_->size() < options_.table_size && next - table_->first() < kWidestRun)
    return absl::OkStatus();
  return StartSpill(next);
}

absl::Status Postings::Spill(DocNumber next) {
  RETURN_IF_ERROR(StartSpill(next));
  Await(spill_);
  return database_.failure();
}

absl::Status Postings::StartSpill(DocNumber next) {
  Await(spill_);
  RETURN_IF_ERROR(database_.failure());
  if (next == table_->first()) return absl::OkStatus();
  // After a full table another is likely, and growing it would hold up queries.
  const size_t expected = table_->size() >= options_.table_size ? options_.table_size : 0;
  std::shared_ptr<const PostingTable> full =
      std::exchange(table_, NewTable(options_, next, expected));
  {
    const std::lock_guard lock(view_mutex_);
    view_ = std::make_shared<PostingsView>(PostingsView{view_->runs, {full, table_}});
  }
  spill_ = std::async(std::launch::async, [this, full = std::move(full), next]() mutable {
    const absl::StatusOr<stored::Run> run =
        SpillTable(database_, *std::exchange(full, nullptr), next);
    if (database_.FailOn(run.ok() ? Install(*run, {}, {}) : run.status()).ok())
      StartMergingIfIdle();
  });
  return absl::OkStatus();
}

void Postings::StartMerging() {
  Await(spill_);
  if (!RunsDue(View()->runs, RunsPerMerge(options_)).empty()) StartMergingIfIdle();
}

void Postings::StartMergingIfIdle() {
  if (merge_.valid() && merge_.wait_for(std::chrono::seconds(0)) != std::future_status::ready)
    return;
  merge_ =
      std::async(std::launch::async, [this] { database_.FailOn(MergeWhileDue()).IgnoreError(); });
}

absl::Status Postings::MergeWhileDue() {
  const Cancellation until_stopped([this] {
    return stopping_ ? absl::CancelledError("the index is closing") : absl::OkStatus();
  });
  while (true) {
    const Runs due = RunsDue(View()->runs, RunsPerMerge(options_));
    if (due.empty()) return absl::OkStatus();
    RETURN_IF_ERROR(Merge(due, until_stopped));
  }
}

absl::Status Postings::Compact(DocNumber next, const Cancellation& cancellation) {
  RETURN_IF_ERROR(Spill(next));
  Await(merge_);
  const Runs runs = View()->runs;
  for (auto start = runs.begin(); start != runs.end();) {
    const auto end = std::find_if(start + 1, runs.end(), [&](const auto& run) {
      return run->info().end() - (*start)->info().first() > kWidestRun;
    });
    RETURN_IF_ERROR(Merge({start, end}, cancellation));
    start = end;
  }
  return absl::OkStatus();
}

absl::Status Postings::Merge(const Runs& runs, const Cancellation& cancellation) {
  std::vector<DocNumber> dead;
  {
    RangeIterator tombstones(database_.db(), database_.family(Family::kMeta),
                             keys::Tombstone(collection_, runs.front()->info().first()),
                             keys::Tombstone(collection_, runs.back()->info().end()));
    for (; tombstones.Valid(); tombstones.Next())
      dead.push_back(keys::DocumentOf(tombstones.key()));
    RETURN_IF_ERROR(tombstones.status());
  }
  if (runs.size() == 1 && dead.empty()) return absl::OkStatus();
  ASSIGN_OR_RETURN(const stored::Run merged, MergeRuns(database_, runs, dead, cancellation));
  return Install(merged, runs, dead);
}

absl::Status Postings::Install(const stored::Run& run, const Runs& replaced,
                               std::span<const DocNumber> dropped) {
  const std::lock_guard manifest_lock(manifest_mutex_);
  Runs runs = View()->runs;
  auto place = replaced.empty() ? runs.end() : std::ranges::find(runs, replaced.front());
  place = runs.erase(place, place + replaced.size());
  if (run.postings() > 0) runs.insert(place, std::make_shared<Run>(database_, run));

  manifest_.set_watermark(std::max(manifest_.watermark(), run.end()));
  manifest_.clear_runs();
  for (const auto& kept : runs) *manifest_.add_runs() = kept->info();
  rocksdb::ColumnFamilyHandle* meta = database_.family(Family::kMeta);
  rocksdb::WriteBatch batch;
  batch.Put(meta, keys::Manifest(collection_), manifest_.SerializeAsString());
  for (const DocNumber document : dropped)
    batch.Delete(meta, keys::Tombstone(collection_, document));
  RETURN_IF_ERROR(database_.Write(batch));

  for (const auto& old : replaced) old->Retire();
  std::shared_ptr<const PostingsView>
      previous;  // Freeing a table is left until the lock is let go.
  const std::lock_guard view_lock(view_mutex_);
  PostingsView view{std::move(runs), view_->tables};
  if (replaced.empty()) view.tables.erase(view.tables.begin());
  previous = std::exchange(view_, std::make_shared<PostingsView>(std::move(view)));
  return absl::OkStatus();
}

absl::Status Postings::Settle() {
  Await(spill_);
  Await(merge_);
  RETURN_IF_ERROR(database_.failure());
  return database_.FailOn(MergeWhileDue());
}

void Postings::Stop() {
  stopping_ = true;
  Await(spill_);
  Await(merge_);
}

void Postings::Retire() {
  Stop();
  const std::shared_ptr<const PostingsView> view = View();
  for (const auto& run : view->runs) run->Retire();
}

std::shared_ptr<const PostingsView> Postings::View() const {
  const std::lock_guard lock(view_mutex_);
  return view_;
}

}  // namespace reprise
