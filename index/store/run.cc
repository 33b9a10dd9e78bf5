#include "index/store/run.h"

#include <rocksdb/convenience.h>
#include <rocksdb/sst_file_reader.h>

#include <algorithm>
#include <array>
#include <ranges>

#include "index/store/keys.h"
#include "index/store/rocks.h"

namespace reprise {
namespace {

void AddChain(const Page& page, uint64_t key, DocNumber first, size_t max_hits,
              PostingChain& chain) {
  const auto found =
      std::ranges::equal_range(std::views::iota(size_t{0}, page.size()), static_cast<uint32_t>(key),
                               {}, [&page](size_t i) { return page.tag(i); });
  chain.length += found.size();
  for (const size_t i : found) {
    if (chain.hits.size() >= max_hits) break;
    chain.hits.push_back({first + page.offset(i), page.place(i)});
  }
}

}  // namespace

Run::~Run() {
  // If this fails, the next open finds the files unnamed by any manifest, and deletes them.
  if (retired_) DeleteRun(database_, info_.number()).IgnoreError();
}

absl::Status Run::Lookup(std::span<const uint64_t> keys, size_t max_hits,
                         std::span<PostingChain> chains) const {
  constexpr size_t kBatch = 32;  // What MultiGet works on at a time.
  std::array<std::string, kBatch> names;
  std::array<rocksdb::Slice, kBatch> slices;
  std::array<rocksdb::PinnableSlice, kBatch> pages;
  std::array<rocksdb::Status, kBatch> statuses;
  for (size_t start = 0; start < keys.size(); start += kBatch) {
    const size_t count = std::min(kBatch, keys.size() - start);
    for (size_t i = 0; i < count; ++i) {
      slices[i] = names[i] =
          keys::Page(info_.number(), PageNumber(keys[start + i], info_.page_bits()));
      pages[i].Reset();
    }
    database_.db().MultiGet({}, database_.family(Family::kPostings), count, slices.data(),
                            pages.data(), statuses.data());
    for (size_t i = 0; i < count; ++i) {
      if (statuses[i].IsNotFound()) continue;
      RETURN_IF_ERROR(FromRocks(statuses[i]));
      AddChain(Page(pages[i].ToStringView()), keys[start + i], info_.first(), max_hits,
               chains[start + i]);
    }
  }
  return absl::OkStatus();
}

RunCursor::RunCursor(const Run& run)
    : pages_(std::make_unique<RangeIterator>(
          run.database_.db(), run.database_.family(Family::kPostings),
          keys::Page(run.info().number(), 0), keys::Page(run.info().number() + 1, 0))),
      first_(run.info().first()),
      page_bits_(run.info().page_bits()) {
  LoadPage();
}

RunCursor::RunCursor(RunCursor&&) noexcept = default;
RunCursor::~RunCursor() = default;

absl::Status RunCursor::status() const { return pages_->status(); }

void RunCursor::NextPage() {
  pages_->Next();
  LoadPage();
}

void RunCursor::LoadPage() {
  at_ = 0;
  page_ = Page();
  if (!pages_->Valid()) return;
  page_ = Page(pages_->value());
  key_top_ = keys::PageOf(pages_->key()) << (kBucketKeyBits - page_bits_);
}

std::map<uint64_t, uint64_t> CountStoredPages(Database& database) {
  rocksdb::ColumnFamilyMetaData family;
  database.db().GetColumnFamilyMetaData(database.family(Family::kPostings), &family);
  std::map<uint64_t, uint64_t> pages;
  for (const rocksdb::LevelMetaData& level : family.levels) {
    for (const rocksdb::SstFileMetaData& file : level.files) {
      pages[keys::RunOf(file.smallestkey)] += file.num_entries;
    }
  }
  return pages;
}

absl::Status DeleteUnreadableRuns(Database& database) {
  rocksdb::ColumnFamilyHandle* postings = database.family(Family::kPostings);
  std::vector<rocksdb::LiveFileMetaData> files;
  database.db().GetLiveFilesMetaData(&files);
  for (const rocksdb::LiveFileMetaData& file : files) {
    if (file.column_family_name != postings->GetName()) continue;
    if (rocksdb::SstFileReader(database.db().GetOptions(postings))
            .Open(file.db_path + file.name)
            .ok())
      continue;
    RETURN_IF_ERROR(DeleteRun(database, keys::RunOf(file.smallestkey)));
  }
  return absl::OkStatus();
}

absl::Status DeleteRun(Database& database, uint64_t run) {
  RETURN_IF_ERROR(database.failure());
  // This passes over level 0, but a run overlaps no other file and so went to the last level.
  const std::string first = keys::Page(run, 0);
  const std::string end = keys::Page(run + 1, 0);
  const rocksdb::Slice first_slice(first);
  const rocksdb::Slice end_slice(end);
  return database.FailOn(
      FromRocks(rocksdb::DeleteFilesInRange(&database.db(), database.family(Family::kPostings),
                                            &first_slice, &end_slice, /*include_end=*/false)));
}

}  // namespace reprise
