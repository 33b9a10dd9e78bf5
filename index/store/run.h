#ifndef REPRISE_INDEX_STORE_RUN_H_
#define REPRISE_INDEX_STORE_RUN_H_

#include <atomic>
#include <map>
#include <memory>
#include <span>

#include "index/store/database.h"
#include "index/store/page.h"

namespace reprise {

class RangeIterator;

// An immutable sorted run of postings: a range of keys in files of its own. Thread-safe.
class Run {
 public:
  Run(Database& database, stored::Run info) : database_(database), info_(std::move(info)) {}
  ~Run();

  const stored::Run& info() const { return info_; }

  // Adds what the run has for keys[i] to chains[i], up to `max_hits` hits in all.
  absl::Status Lookup(std::span<const uint64_t> keys, size_t max_hits,
                      std::span<PostingChain> chains) const;

  // Has the run's files deleted once its last reader lets go of it.
  void Retire() const { retired_ = true; }

 private:
  friend class RunCursor;

  Database& database_;
  stored::Run info_;
  mutable std::atomic<bool> retired_ = false;
};

// Reads a run in order. The run must outlive it.
class RunCursor {
 public:
  explicit RunCursor(const Run& run);
  RunCursor(RunCursor&&) noexcept;
  ~RunCursor();

  // False at the end, and after an error, which status() then holds.
  bool Valid() const { return at_ < page_.size(); }
  Mark mark() const { return {key_top_ | page_.tag(at_), page_.place(at_)}; }
  DocNumber document() const { return first_ + page_.offset(at_); }
  void Next() {
    if (++at_ == page_.size()) NextPage();
  }
  absl::Status status() const;

 private:
  void NextPage();
  void LoadPage();

  std::unique_ptr<RangeIterator> pages_;
  DocNumber first_;
  uint32_t page_bits_;
  Page page_;
  uint64_t key_top_ = 0;
  size_t at_ = 0;
};

// The number of pages that the files hold for each run, whether or not a manifest names it.
std::map<uint64_t, uint64_t> CountStoredPages(Database& database);

absl::Status DeleteRun(Database& database, uint64_t run);

// Deletes each run that has a file which cannot be opened.
absl::Status DeleteUnreadableRuns(Database& database);

}  // namespace reprise

#endif  // REPRISE_INDEX_STORE_RUN_H_
