#include "index/engine/stats.h"

#include <numeric>

#include "index/engine/settings.h"
#include "index/store/folder.h"

namespace reprise {
namespace {

void AddRunChains(const stored::Run& run, v1::ChainLengths& chains) {
  chains.set_longest(std::max(chains.longest(), run.longest_chain()));
  auto& histogram = *chains.mutable_histogram();
  if (histogram.size() < run.chains_size()) histogram.Resize(run.chains_size(), 0);
  for (int i = 0; i < run.chains_size(); ++i) histogram[i] += run.chains(i);
}

}  // namespace

absl::StatusOr<v1::Stats> GetStats(const CollectionView& view) {
  ASSIGN_OR_RETURN(const stored::Counters counters, view.documents.ReadCounters());
  v1::Stats stats;
  stats.set_collection(view.name());
  stats.set_documents(counters.documents());
  stats.set_text_bytes(counters.text_bytes());
  // Documents that have expired but are not deleted yet come first.
  if (view.settings().expire_after_seconds() != 0) {
    RETURN_IF_ERROR(view.documents.ScanRecords(0, Parts::kHead, [&](const StoredDocument& record) {
      if (!view.HasExpired(record)) return false;
      stats.set_documents(stats.documents() - 1);
      stats.set_text_bytes(stats.text_bytes() - record.head.text_bytes());
      return true;
    }));
  }

  v1::ChainLengths& chains = *stats.mutable_chains();
  uint64_t postings = 0;
  for (const auto& run : view.postings->runs) {
    postings += run->info().postings();
    AddRunChains(run->info(), chains);
  }
  stats.set_disk_bytes(view.documents.DiskBytes() + postings * kPostingBytes);
  for (const auto& table : view.postings->tables) {
    const stored::Run as_run = table->CountChains();
    postings += as_run.postings();
    AddRunChains(as_run, chains);
  }
  const uint64_t buckets =
      std::accumulate(chains.histogram().begin(), chains.histogram().end(), uint64_t{0});
  if (buckets > 0) chains.set_mean(static_cast<double>(postings) / static_cast<double>(buckets));
  stats.set_postings(postings);
  stats.set_runs(view.postings->runs.size());
  *stats.mutable_settings() = Describe(view.definition).settings();
  stats.set_format_version(kFormatVersion);
  return stats;
}

}  // namespace reprise
