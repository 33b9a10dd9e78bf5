#include "index/store/run_writer.h"

#include <rocksdb/sst_file_reader.h>
#include <rocksdb/sst_file_writer.h>

#include <algorithm>
#include <array>
#include <bit>

#include "index/store/keys.h"
#include "index/store/posting_parts.h"
#include "index/store/rocks.h"

namespace reprise {
namespace {

// Pages get between this many postings and half as many, on average. Smaller ones cost more to
// write, and larger ones more to read.
constexpr uint64_t kPostingsPerPage = 128;
constexpr uint64_t kRunFileBytes = uint64_t{1} << 30;

class RunWriter {
 public:
  RunWriter(Database& database, DocNumber first, DocNumber end, uint64_t expected)
      : database_(database) {
    info_.set_number(database.NewRunNumber());
    info_.set_first(first);
    info_.set_end(end);
    info_.set_page_bits(
        std::clamp<int>(std::bit_width(expected / kPostingsPerPage), kLeastPageBits, 32));
  }

  ~RunWriter() {
    file_.reset();
    // Ingested files have been moved away already.
    for (const std::string& path : paths_)
      database_.options().env->DeleteFile(path).PermitUncheckedError();
  }

  uint64_t PageOf(Mark mark) const { return PageNumber(mark.key(), info_.page_bits()); }

  // All the postings of one page, sorted. Pages come in order.
  absl::Status AddPage(std::span<const Posting> postings) {
    if (postings.empty()) return absl::OkStatus();
    if (file_ == nullptr) RETURN_IF_ERROR(StartFile());
    CountChains(postings);
    EncodePage(postings, page_);
    RETURN_IF_ERROR(
        FromRocks(file_->Put(keys::Page(info_.number(), PageOf(postings[0].mark)), page_)));
    info_.set_pages(info_.pages() + 1);
    info_.set_postings(info_.postings() + postings.size());
    return file_->FileSize() < kRunFileBytes ? absl::OkStatus() : FinishFile();
  }

  absl::StatusOr<stored::Run> Finish() {
    if (file_ != nullptr) RETURN_IF_ERROR(FinishFile());
    for (const std::string& path : paths_) RETURN_IF_ERROR(CacheEndBlocks(path));
    if (!paths_.empty()) RETURN_IF_ERROR(database_.Ingest(paths_));
    info_.set_longest_chain(longest_);
    info_.mutable_chains()->Add(chains_.begin(), chains_.begin() + std::bit_width(longest_));
    return info_;
  }

 private:
  absl::Status StartFile() {
    rocksdb::ColumnFamilyHandle* family = database_.family(Family::kPostings);
    const rocksdb::Options options = database_.db().GetOptions(family);
    paths_.push_back(
        database_.ScratchPath(absl::StrCat("run-", info_.number(), "-", paths_.size())));
    // The file is about to be queried, so it is left in the page cache.
    file_ = std::make_unique<rocksdb::SstFileWriter>(rocksdb::EnvOptions(options), options, family,
                                                     /*invalidate_page_cache=*/false);
    return FromRocks(file_->Open(paths_.back()));
  }

  absl::Status FinishFile() { return FromRocks(std::exchange(file_, nullptr)->Finish()); }

  // Ingestion reads a file's first and last blocks without checking that it could. If not, it files
  // it under no keys, or aborts the process. After this it finds both blocks in the cache.
  absl::Status CacheEndBlocks(const std::string& path) const {
    rocksdb::SstFileReader reader(database_.db().GetOptions(database_.family(Family::kPostings)));
    RETURN_IF_ERROR(FromRocks(reader.Open(path)));
    const std::unique_ptr<rocksdb::Iterator> pages(reader.NewIterator({}));
    pages->SeekToFirst();
    if (pages->Valid()) pages->SeekToLast();
    return FromRocks(pages->status());
  }

  void CountChains(std::span<const Posting> postings) {
    uint64_t singles = 0;
    for (size_t start = 0, end = 1; start < postings.size(); start = end++) {
      while (end < postings.size() && postings[end].mark.key() == postings[start].mark.key()) ++end;
      ++(end - start == 1 ? singles : chains_[std::bit_width(end - start) - 1]);
      longest_ = std::max<uint64_t>(longest_, end - start);
    }
    chains_[0] += singles;
  }

  Database& database_;
  stored::Run info_;
  std::vector<std::string> paths_;
  std::unique_ptr<rocksdb::SstFileWriter> file_;
  std::string page_;
  std::array<uint64_t, 64> chains_{};
  uint64_t longest_ = 0;
};

}  // namespace

absl::StatusOr<stored::Run> SpillTable(Database& database, const PostingTable& table,
                                       DocNumber end) {
  static_assert(PostingParts::kMostBits <= kLeastPageBits, "no page may lie in two parts");
  RunWriter writer(database, table.first(), end, table.size());
  RETURN_IF_ERROR(table.VisitSorted([&writer](std::span<const Posting> sorted) {
    for (auto start = sorted.begin(); start != sorted.end();) {
      const uint64_t page = writer.PageOf(start->mark);
      const auto stop = std::find_if(start, sorted.end(), [&](const Posting& next) {
        return writer.PageOf(next.mark) != page;
      });
      RETURN_IF_ERROR(writer.AddPage({start, stop}));
      start = stop;
    }
    return absl::OkStatus();
  }));
  return writer.Finish();
}

absl::StatusOr<stored::Run> MergeRuns(Database& database,
                                      std::span<const std::shared_ptr<const Run>> runs,
                                      std::span<const DocNumber> dead,
                                      const Cancellation& cancellation) {
  const DocNumber first = runs.front()->info().first();
  const DocNumber end = runs.back()->info().end();
  std::vector<bool> is_dead(dead.empty() ? 0 : dead.back() - first + 1);
  for (const DocNumber document : dead) is_dead[document - first] = true;
  std::vector<RunCursor> cursors;
  uint64_t expected = 0;
  for (const auto& run : runs) {
    cursors.emplace_back(*run);
    expected += run->info().postings();
  }

  // A page at a time: each run's part of it is appended, and merged with what is there.
  RunWriter writer(database, first, end, expected);
  const auto by_key = [](const Posting& a, const Posting& b) {
    return a.mark.key() < b.mark.key();
  };
  Buffer<Posting> page;
  Buffer<Posting> part;
  Buffer<Posting> merged;
  uint64_t read = 0;
  for (uint64_t count = 0;; ++count) {
    if (count % 1024 == 0) RETURN_IF_ERROR(cancellation.Check());
    uint64_t number = UINT64_MAX;
    for (const RunCursor& cursor : cursors) {
      if (cursor.Valid()) number = std::min(number, writer.PageOf(cursor.mark()));
    }
    if (number == UINT64_MAX) break;
    page.clear();
    for (RunCursor& cursor : cursors) {
      part.clear();
      for (; cursor.Valid() && writer.PageOf(cursor.mark()) == number; cursor.Next(), ++read) {
        const auto offset = static_cast<uint32_t>(cursor.document() - first);
        if (offset >= is_dead.size() || !is_dead[offset]) part.push_back({cursor.mark(), offset});
      }
      merged.resize(page.size() + part.size());
      std::merge(page.begin(), page.end(), part.begin(), part.end(), merged.begin(), by_key);
      page.swap(merged);
    }
    RETURN_IF_ERROR(writer.AddPage(page));
  }
  for (const RunCursor& cursor : cursors) RETURN_IF_ERROR(cursor.status());
  if (read != expected) return Damaged("a run has fewer postings than its manifest says");
  return writer.Finish();
}

}  // namespace reprise
