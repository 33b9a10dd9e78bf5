#ifndef REPRISE_INDEX_STORE_POSTINGS_H_
#define REPRISE_INDEX_STORE_POSTINGS_H_

#include <atomic>
#include <future>
#include <memory>
#include <mutex>
#include <span>
#include <string>

#include "index/store/postings_view.h"

namespace reprise {

struct PostingsOptions {
  // A table is spilled once it has this many postings.
  size_t table_size = 2'000'000;
  // For loading with no queries: tables have no chains, and runs are merged more lazily.
  bool bulk = false;
};

// The life of one collection's postings: added to a table, spilled to a run in the background, and
// merged with other runs there. A stored manifest names the runs. View is thread-safe; the other
// calls must come one at a time. A failure in the background stops the database's writing.
class Postings {
 public:
  // Starts from `manifest`. The caller then adds the documents from its watermark on.
  Postings(Database& database, uint32_t collection, stored::Manifest manifest,
           PostingsOptions options);
  ~Postings();

  // Starts a spill if the table is full, waiting for the spill before it. All documents below
  // `next` have been added and are durable.
  absl::Status MakeRoom(DocNumber next);

  void Add(DocNumber document, std::span<const Mark> marks) { table_->Add(document, marks); }

  // The postings that are in memory alone.
  size_t table_size() const { return table_->size(); }

  // Spills the table, whatever its size, and waits for that.
  absl::Status Spill(DocNumber next);

  // Spills, and merges all runs into as few as possible, without the postings of deleted documents.
  absl::Status Compact(DocNumber next, const Cancellation& cancellation);

  // Starts the merges that are due, as after a bulk load. A spill does so itself.
  void StartMerging();

  // Waits until no spill or merge is running or due.
  absl::Status Settle();

  // Ends background work for good, giving up a merge that is under way.
  void Stop();

  // Stops, and has the runs deleted once no view holds them.
  void Retire();

  std::shared_ptr<const PostingsView> View() const;

 private:
  using Runs = std::vector<std::shared_ptr<const Run>>;

  absl::Status StartSpill(DocNumber next);
  void StartMergingIfIdle();
  absl::Status MergeWhileDue();
  absl::Status Merge(const Runs& runs, const Cancellation& cancellation);
  // Durably puts `run` in the place of `replaced`, or after all runs if there are none.
  absl::Status Install(const stored::Run& run, const Runs& replaced,
                       std::span<const DocNumber> dropped);

  Database& database_;
  const uint32_t collection_;
  const PostingsOptions options_;
  std::shared_ptr<PostingTable> table_;
  std::atomic<bool> stopping_ = false;

  std::mutex manifest_mutex_;  // Held through an Install; taken before view_mutex_.
  stored::Manifest manifest_;

  mutable std::mutex view_mutex_;
  std::shared_ptr<const PostingsView> view_;

  // A running spill may start a merge, so merge_ is touched only when none runs.
  std::future<void> spill_;
  std::future<void> merge_;
};

}  // namespace reprise

#endif  // REPRISE_INDEX_STORE_POSTINGS_H_
