#include "index/store/rocksdb/segment.h"

#include <rocksdb/convenience.h>
#include <rocksdb/sst_file_reader.h>

#include <algorithm>
#include <array>

#include "index/store/rocksdb/keys.h"
#include "index/store/rocksdb/rocks.h"

namespace reprise::store::rocks {

Segment::~Segment() {
  // If this fails, the next open finds the files unnamed by any manifest, and deletes them.
  if (!retired_) return;
  database_.SetDamage(info_.number(), absl::OkStatus());
  database_.FailOnException([this] { return DeleteSegment(database_, info_.number()); })
      .IgnoreError();
}

void Segment::Retire() const {
  retired_ = true;
  database_.SetDamage(info_.number(), absl::OkStatus());
}

absl::Status Segment::NoteDamage(absl::Status status) const {
  if (absl::IsDataLoss(status) && !retired_) database_.SetDamage(info_.number(), status);
  return status;
}

absl::Status Segment::Lookup(std::span<const uint64_t> keys, size_t max_postings,
                             std::span<PostingList> lists) const {
  constexpr size_t kBatch = 32;  // What MultiGet works on at a time.
  std::array<std::string, kBatch> names;
  std::array<rocksdb::Slice, kBatch> slices;
  std::array<rocksdb::PinnableSlice, kBatch> pages;
  std::array<rocksdb::Status, kBatch> statuses;
  std::array<size_t, kBatch> positions{};  // In `keys`.
  for (size_t next = 0; next < keys.size();) {
    size_t count = 0;
    for (; next < keys.size() && count < kBatch; ++next) {
      if (filter_ != nullptr && !filter_->MayHave(keys[next])) continue;
      slices[count] = names[count] =
          keys::Page(info_.number(), PageNumber(keys[next], info_.page_bits()));
      pages[count].Reset();
      positions[count++] = next;
    }
    if (count == 0) break;
    database_.db().MultiGet({}, database_.family(Family::kPostings), count, slices.data(),
                            pages.data(), statuses.data());
    for (size_t i = 0; i < count; ++i) {
      if (statuses[i].IsNotFound()) continue;
      RETURN_IF_ERROR(NoteDamage(FromRocks(statuses[i])));
      if (!FindInPage(pages[i].ToStringView(), info_, keys[positions[i]], max_postings,
                      lists[positions[i]])) {
        return NoteDamage(MalformedPage());
      }
    }
  }
  return absl::OkStatus();
}

class Segment::Pages final : public PageSource {
 public:
  explicit Pages(const Segment& segment)
      : segment_(segment),
        pages_(segment.database_.db(), segment.database_.family(Family::kPostings),
               keys::Page(segment.info().number(), 0), keys::Page(segment.info().number() + 1, 0)) {
  }

  absl::Status Next(base::Buffer<PackedPosting>& postings) override {
    if (!pages_.Valid()) {
      postings.clear();
      return pages_.status();
    }
    if (!DecodePage(pages_.value(), segment_.info(), keys::PageOf(pages_.key()), postings))
      return MalformedPage();
    pages_.Next();
    return absl::OkStatus();
  }

  void Conclude(const absl::Status& status) const override {
    if (segment_.NoteDamage(status).ok())
      segment_.database_.SetDamage(segment_.info().number(), status);
  }

 private:
  const Segment& segment_;
  RangeIterator pages_;
};

SegmentCursor Segment::Read() const { return {info_, std::make_unique<Pages>(*this)}; }

std::map<uint64_t, uint64_t> CountStoredPages(Database& database) {
  rocksdb::ColumnFamilyMetaData family;
  database.db().GetColumnFamilyMetaData(database.family(Family::kPostings), &family);
  std::map<uint64_t, uint64_t> pages;
  for (const rocksdb::LevelMetaData& level : family.levels) {
    for (const rocksdb::SstFileMetaData& file : level.files) {
      pages[keys::SegmentOf(file.smallestkey)] += file.num_entries;
    }
  }
  return pages;
}

absl::Status DeleteUnreadableSegments(Database& database) {
  rocksdb::ColumnFamilyHandle* postings = database.family(Family::kPostings);
  std::vector<rocksdb::LiveFileMetaData> files;
  database.db().GetLiveFilesMetaData(&files);
  for (const rocksdb::LiveFileMetaData& file : files) {
    if (file.column_family_name != postings->GetName()) continue;
    if (rocksdb::SstFileReader(database.db().GetOptions(postings))
            .Open(file.db_path + file.name)
            .ok()) {
      continue;
    }
    RETURN_IF_ERROR(DeleteSegment(database, keys::SegmentOf(file.smallestkey)));
  }
  return absl::OkStatus();
}

absl::Status DeleteSegment(Database& database, uint64_t segment) {
  RETURN_IF_ERROR(database.failure());
  // This passes over level 0, but a segment overlaps no other file and so went to the last level.
  const std::string first = keys::Page(segment, 0);
  const std::string end = keys::Page(segment + 1, 0);
  const rocksdb::Slice first_slice(first);
  const rocksdb::Slice end_slice(end);
  return database.FailOn(
      FromRocks(rocksdb::DeleteFilesInRange(&database.db(), database.family(Family::kPostings),
                                            &first_slice, &end_slice, /*include_end=*/false)));
}

}  // namespace reprise::store::rocks
