#include "index/store/rocksdb/segment_writer.h"

#include <rocksdb/sst_file_reader.h>
#include <rocksdb/sst_file_writer.h>

#include "index/store/rocksdb/keys.h"
#include "index/store/rocksdb/rocks.h"
#include "index/store/segment_builder.h"

namespace reprise::store::rocks {
namespace {

constexpr uint64_t kSegmentFileBytes = uint64_t{1} << 30;

class SegmentWriter final : public SegmentBuilder {
 public:
  SegmentWriter(Database& database, DocNumber first, DocNumber end, uint64_t expected)
      : SegmentBuilder(database.NewSegmentNumber(), first, end, expected), database_(database) {
    if (expected <= database.options().cache_bytes / 4)
      filter_ = std::make_shared<SegmentFilter>(expected);
  }

  ~SegmentWriter() override {
    file_.reset();
    // Ingested files have been moved away already.
    for (const std::string& path : paths_) {
      database_.options().env->DeleteFile(path).PermitUncheckedError();
    }
  }

  absl::StatusOr<WrittenSegment> Finish() {
    if (file_ != nullptr) RETURN_IF_ERROR(FinishFile());
    for (const std::string& path : paths_) RETURN_IF_ERROR(CacheEndBlocks(path));
    if (!paths_.empty()) RETURN_IF_ERROR(database_.Ingest(paths_));
    return WrittenSegment{info(), filter_};
  }

 private:
  absl::Status StorePages(const PageRun& run, std::span<const PackedPosting> postings) override {
    if (filter_ != nullptr) filter_->Add(postings);
    size_t start = 0;
    for (const PageRun::Page& page : run.pages) {
      if (file_ == nullptr) RETURN_IF_ERROR(StartFile());
      RETURN_IF_ERROR(FromRocks(file_->Put(keys::Page(info().number(), page.number),
                                           {&run.bytes[start], page.end - start})));
      start = page.end;
      if (file_->FileSize() >= kSegmentFileBytes) RETURN_IF_ERROR(FinishFile());
    }
    return absl::OkStatus();
  }

  absl::Status StartFile() {
    rocksdb::ColumnFamilyHandle* family = database_.family(Family::kPostings);
    const rocksdb::Options options = database_.db().GetOptions(family);
    paths_.push_back(
        database_.ScratchPath(absl::StrCat("segment-", info().number(), "-", paths_.size())));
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

  Database& database_;
  std::vector<std::string> paths_;
  std::unique_ptr<rocksdb::SstFileWriter> file_;
  std::shared_ptr<SegmentFilter> filter_;
};

}  // namespace

absl::StatusOr<WrittenSegment> FlushMemtable(Database& database, const Memtable& memtable,
                                             DocNumber end, int threads) {
  SegmentWriter writer(database, memtable.first(), end, memtable.size());
  RETURN_IF_ERROR(writer.AddMemtable(memtable, threads));
  return writer.Finish();
}

absl::StatusOr<WrittenSegment> MergeSegments(
    Database& database, std::span<const std::shared_ptr<const Segment>> segments,
    std::span<const DocNumber> dead, const base::Cancellation& cancellation) {
  std::vector<SegmentCursor> cursors;
  uint64_t expected = 0;
  for (const auto& segment : segments) {
    cursors.push_back(segment->Read());
    expected += segment->info().postings();
  }
  SegmentWriter writer(database, segments.front()->info().first(), segments.back()->info().end(),
                       expected);
  RETURN_IF_ERROR(writer.AddMerged(cursors, dead, cancellation));
  return writer.Finish();
}

}  // namespace reprise::store::rocks
