#ifndef REPRISE_INDEX_STORE_ROCKSDB_POSTINGS_H_
#define REPRISE_INDEX_STORE_ROCKSDB_POSTINGS_H_

#include <atomic>
#include <future>
#include <memory>
#include <span>
#include <string>

#include "index/base/mutex.h"
#include "index/base/turn.h"
#include "index/store/collection_store.h"
#include "index/store/rocksdb/postings_view.h"
#include "index/store/rocksdb/segment_writer.h"

namespace reprise::store::rocks {

// The life of one collection's postings: added to a memtable, flushed to a segment in the
// background, and merged with other segments there. A stored manifest names the segments. View and
// MergeAll are thread-safe; the other calls must come one at a time. A failure in the background
// stops the database's writing. A damaged segment does not: it is only left out of merges.
class Postings {
 public:
  // Starts from `manifest`. The caller then adds the documents from its watermark on.
  Postings(Database& database, uint32_t collection, stored::Manifest manifest,
           PostingsOptions options);
  ~Postings();

  // Starts a flush if the memtable is full, waiting for the flush before it. All documents below
  // `next` have been added and are durable.
  absl::Status MakeRoom(DocNumber next);

  void Add(DocNumber document, std::span<const PostingKey> posting_keys) {
    memtable_->Add(document, posting_keys);
  }

  void CatchUp() { memtable_->CatchUp(); }
  // Runs `wait`, and meanwhile makes the last `added` postings ready for look-ups.
  absl::Status CatchUpDuring(size_t added, const std::function<absl::Status()>& wait);

  // The postings that are in memory alone.
  size_t memtable_size() const { return memtable_->size(); }

  // Flushes the memtable, whatever its size, and waits for that.
  absl::Status Flush(DocNumber next);

  // Merges all segments into as few as possible, without the postings of deleted documents.
  absl::Status MergeAll(const base::Cancellation& cancellation);

  // Starts the merges that are due, as after a bulk load. A flush does so itself.
  void StartMerging();

  // Waits until no flush or merge is running or due. DATA_LOSS if a segment is known to be damaged.
  absl::Status WaitForCompaction();

  // Ends flushing and merging for good, giving up a merge that is under way. The memtable then
  // takes up to twice its size, after which MakeRoom gives UNAVAILABLE.
  void Stop();

  // Stops, and has the segments deleted once no view holds them.
  void Retire();

  std::shared_ptr<const PostingsView> View() const;

 private:
  using Segments = std::vector<std::shared_ptr<const Segment>>;

  absl::Status StartFlush(DocNumber next);
  absl::Status FlushOlderMemtable(DocNumber end);
  void StartMergingIfIdle();
  absl::Status MergeWhileDue();
  absl::Status CheckNotStopping() const;
  absl::Status Merge(const Segments& segments, const base::Cancellation& cancellation)
      ABSL_EXCLUSIVE_LOCKS_REQUIRED(merge_turn_);
  // Durably puts `segment` in the place of `replaced`, or after all segments if there are none.
  // Refuses one that would leave a gap, since no later flush would cover it.
  absl::Status Install(const WrittenSegment& written, const Segments& replaced,
                       std::span<const DocNumber> dropped);

  Database& database_;
  const uint32_t collection_;
  const PostingsOptions options_;
  const std::shared_ptr<PostingParts::Spares> spares_ = std::make_shared<PostingParts::Spares>();
  std::shared_ptr<Memtable> memtable_;
  std::atomic<bool> stopping_ = false;

  base::Turn merge_turn_;

  base::Mutex manifest_mutex_ ABSL_ACQUIRED_BEFORE(view_mutex_);
  stored::Manifest manifest_ ABSL_GUARDED_BY(manifest_mutex_);

  mutable base::Mutex view_mutex_;
  std::shared_ptr<const PostingsView> view_ ABSL_GUARDED_BY(view_mutex_);

  // A running flush may start a merge, so merge_ is touched only when no flush runs.
  std::future<void> flush_;
  std::future<void> merge_;
};

}  // namespace reprise::store::rocks

#endif  // REPRISE_INDEX_STORE_ROCKSDB_POSTINGS_H_
