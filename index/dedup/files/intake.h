#ifndef REPRISE_INDEX_DEDUP_FILES_INTAKE_H_
#define REPRISE_INDEX_DEDUP_FILES_INTAKE_H_

#include <atomic>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "index/dedup/deduplicator.h"
#include "index/dedup/files/job.h"
#include "index/dedup/files/ledger.h"
#include "index/read/csv.h"
#include "index/read/json_lines.h"
#include "index/read/reader.h"
#include "index/read/walk.h"

namespace reprise {

// The first pass: reads every document of a job into a ledger and a deduplicator.
class Intake {
 public:
  // All three must outlive it.
  Intake(const DedupJob& job, Ledger& ledger, Deduplicator& deduplicator);

  absl::Status Run();

  uint64_t skipped() const { return skipped_; }
  uint64_t bytes_read() const { return *bytes_read_; }

  // What the output starts with: the header row if it is CSV, and nothing if it is JSON Lines.
  std::string header() const { return header_.value_or(""); }

 private:
  struct Batch;

  // Reads the feeds and then the paths. `kept` says whether their records may be written out.
  absl::Status Read(std::vector<DocumentFeed> feeds, const std::vector<std::string>& paths,
                    bool kept);

  absl::StatusOr<bool> Fill(Batch& batch);
  absl::Status FillFromFeed(Batch& batch);
  void FillFromReader(Batch& batch);
  void FillFromTable(Batch& batch);
  absl::Status Open(const FileWalker::File& file, Batch& batch);
  // Settles the form of the output by the first input, and refuses a later one that does not fit.
  absl::Status CheckForm(const std::string& path, const std::string& header);

  void Sketch(Batch& batch) const;
  absl::Status Store(Batch& batch);

  const DedupJob& job_;
  Ledger& ledger_;
  Deduplicator& deduplicator_;
  ReadOptions read_;  // For the references, and then for the inputs.
  bool records_wanted_ = false;

  // For the reading stage, which takes from the first of these that has anything.
  std::optional<JsonLinesChunker> chunker_;
  std::optional<CsvReader> table_;
  std::optional<DocumentReader> reader_;
  std::vector<DocumentFeed> feeds_;
  std::optional<FileWalker> walker_;
  uint32_t file_ = Ledger::kSpooled;  // The chunker's.
  Batch* filling_ = nullptr;
  std::optional<std::string> header_;  // Unset until the form of the output is known.

  ByteCounter bytes_read_ = std::make_shared<std::atomic<uint64_t>>(0);
  uint64_t bytes_total_ = 0;
  uint64_t skipped_ = 0;
};

}  // namespace reprise

#endif  // REPRISE_INDEX_DEDUP_FILES_INTAKE_H_
