#include "index/search/stats.h"

#include <numeric>

#include "index/collection/settings.h"
#include "index/store/page.h"
#include "index/store/store.h"

namespace reprise::search {
namespace {

void AddSegmentLists(const stored::Segment& segment, v1::ChainLengths& lists) {
  lists.set_longest(std::max(lists.longest(), segment.longest_list()));
  auto& histogram = *lists.mutable_histogram();
  if (histogram.size() < segment.lists_size()) histogram.Resize(segment.lists_size(), 0);
  for (int i = 0; i < segment.lists_size(); ++i) histogram[i] += segment.lists(i);
}

}  // namespace

absl::StatusOr<v1::Stats> GetStats(const collection::CollectionView& view) {
  ASSIGN_OR_RETURN(const stored::Counters counters, view.documents->ReadCounters());
  v1::Stats stats;
  stats.set_collection(view.name());
  stats.set_documents(counters.documents());
  stats.set_text_bytes(counters.text_bytes());
  // Documents that have expired but are not deleted yet come first.
  if (view.settings().expire_after_seconds() != 0) {
    RETURN_IF_ERROR(view.documents->ScanRecords(
        0, store::Parts::kHeader, [&](const store::StoredDocument& record) {
          if (!view.HasExpired(record)) return false;
          stats.set_documents(stats.documents() - 1);
          stats.set_text_bytes(stats.text_bytes() - record.header.text_bytes());
          return true;
        }));
  }

  v1::ChainLengths& lists = *stats.mutable_chains();
  uint64_t postings = 0;
  uint64_t disk_bytes = view.documents->DiskBytes();
  const store::PostingsSnapshot::Description description = view.postings->Describe();
  for (const stored::Segment& segment : description.segments) {
    postings += segment.postings();
    disk_bytes += store::PageBytes(segment);
    AddSegmentLists(segment, lists);
  }
  stats.set_disk_bytes(disk_bytes);
  for (const stored::Segment& memtable : description.memtables) {
    postings += memtable.postings();
    AddSegmentLists(memtable, lists);
  }
  const uint64_t buckets =
      std::accumulate(lists.histogram().begin(), lists.histogram().end(), uint64_t{0});
  if (buckets > 0) lists.set_mean(static_cast<double>(postings) / static_cast<double>(buckets));
  stats.set_postings(postings);
  stats.set_runs(description.segments.size());
  *stats.mutable_settings() = collection::Describe(view.definition).settings();
  stats.set_format_version(store::kFormatVersion);
  return stats;
}

}  // namespace reprise::search
