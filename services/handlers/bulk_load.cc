#include "services/handlers/bulk_load.h"

#include <deque>
#include <future>

#include "absl/cleanup/cleanup.h"
#include "index/base/mutex.h"
#include "index/base/pipeline.h"
#include "services/handlers/handlers.h"

namespace reprise::services::handlers {
namespace {

// Prepared batches may queue up to this size, so that preparing goes on during a slow sync.
constexpr size_t kMostWaitingBytes = size_t{64} << 20;

// A LoadedBatch is reused until it has held this much, since its buffers only ever grow.
constexpr size_t kMostReusedBytes = size_t{16} << 20;

// `prepared` points into `request` and `context`, so a LoadedBatch must never move.
struct LoadedBatch {
  v1::PutDocumentsRequest request;
  std::optional<Context> context;
  PreparedBatch prepared;
  uint64_t number = 0;
  size_t bytes = 0;
  size_t used_bytes = 0;  // The text of all the batches that it has held.
};

class Committer {
 public:
  explicit Committer(const Backend::Batches& batches) : batches_(batches) {}
  ~Committer() { Close(); }

  // Waits for room. An error is that of an earlier batch, and nothing is stored after it.
  absl::Status Add(std::unique_ptr<LoadedBatch> batch) {
    base::MutexLock lock(mutex_);
    while (!closed_ && waiting_bytes_ >= kMostWaitingBytes) changed_.Wait(mutex_);
    if (closed_) return absl::AbortedError("an earlier batch failed");
    waiting_bytes_ += batch->bytes;
    waiting_.push_back(std::move(batch));
    changed_.NotifyAll();
    return absl::OkStatus();
  }

  // Waits until all is committed, or something has failed.
  absl::Status Finish() {
    Close();
    return running_.get();
  }

 private:
  using Group = std::vector<std::unique_ptr<LoadedBatch>>;

  void Close() {
    const base::MutexLock lock(mutex_);
    closed_ = true;
    changed_.NotifyAll();
  }

  // Takes waiting batches from the front while they go together. Empty at the end.
  Group Take() {
    base::MutexLock lock(mutex_);
    while (!closed_ && waiting_.empty()) changed_.Wait(mutex_);
    Group group;
    while (!waiting_.empty() &&
           (group.empty() || CommitTogether(waiting_.front()->prepared, group[0]->prepared))) {
      waiting_bytes_ -= group.emplace_back(std::move(waiting_.front()))->bytes;
      waiting_.pop_front();
    }
    changed_.NotifyAll();
    return group;
  }

  absl::Status Run() {
    const absl::Cleanup close = [this] { Close(); };
    for (Group group; !(group = Take()).empty(); group.clear()) {
      std::vector<PreparedBatch*> prepared;
      for (const auto& batch : group) prepared.push_back(&batch->prepared);
      RETURN_IF_ERROR(CommitBatches(prepared));
      for (const auto& batch : group) batches_.done(batch->request, batch->prepared.response);
    }
    return absl::OkStatus();
  }

  const Backend::Batches& batches_;
  base::Mutex mutex_;
  std::deque<std::unique_ptr<LoadedBatch>> waiting_ ABSL_GUARDED_BY(mutex_);
  size_t waiting_bytes_ ABSL_GUARDED_BY(mutex_) = 0;
  bool closed_ ABSL_GUARDED_BY(mutex_) = false;
  base::Condition changed_;
  std::future<absl::Status> running_ = std::async(std::launch::async, [this] { return Run(); });
};

}  // namespace

absl::Status BulkLoad(Context& context, int threads, const Backend::Batches& batches,
                      const std::function<absl::Status(const v1::PutDocumentsRequest&)>& check) {
  // All batches share one catalog: asking again could start a recovery that waits for them.
  ASSIGN_OR_RETURN(const collection::Catalog* catalog, context.ForWriting());
  using Item = std::unique_ptr<LoadedBatch>;
  uint64_t next_number = 0;
  const auto read = [&](Item& item) -> absl::StatusOr<bool> {
    if (item == nullptr) item = std::make_unique<LoadedBatch>();
    item->request.Clear();
    item->number = next_number++;
    if (!batches.next(item->request)) return false;
    RETURN_IF_ERROR(check(item->request));
    return true;
  };
  const auto prepare = [&](Item& item) -> absl::Status {
    if (batches.complete) batches.complete(item->number, item->request);
    return PrepareBatch(item->context.emplace(context), item->request, /*threads=*/1,
                        item->prepared);
  };
  // Without a sync to wait for, a batch is best committed at once, while it is in the cache.
  if (!catalog->store().traits().durable_commits) {
    const auto commit = [&](Item& item) -> absl::Status {
      RETURN_IF_ERROR(CommitBatches(std::array{&item->prepared}));
      batches.done(item->request, item->prepared.response);
      for (const v1::Document& document : item->request.documents())
        item->used_bytes += document.text().size();
      if (item->used_bytes > kMostReusedBytes) item.reset();
      return absl::OkStatus();
    };
    return base::RunPipeline<Item>(threads, {read, prepare, commit});
  }
  Committer committer(batches);
  const auto hand_over = [&](Item& item) {
    item->bytes = sizeof(LoadedBatch) + item->request.ByteSizeLong();
    for (const collection::PreparedDocument& prepared : item->prepared.prepared_documents) {
      item->bytes +=
          prepared.record.size() + prepared.posting_keys.size() * sizeof(store::PostingKey);
    }
    return committer.Add(std::move(item));
  };
  absl::Status prepared = base::RunPipeline<Item>(threads, {read, prepare, hand_over});
  RETURN_IF_ERROR(committer.Finish());
  return prepared;
}

}  // namespace reprise::services::handlers
