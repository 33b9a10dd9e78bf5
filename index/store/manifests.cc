#include "index/store/manifests.h"

#include <algorithm>

#include "index/store/keys.h"
#include "index/store/rocks.h"
#include "index/store/run.h"

namespace reprise {

stored::Manifest EmptyManifest(const std::string& method) {
  stored::Manifest manifest;
  manifest.set_method(method);
  return manifest;
}

absl::StatusOr<RecoveredManifests> RecoverManifests(Database& database,
                                                    std::span<const stored::Collection> collections,
                                                    const std::string& method) {
  std::map<uint64_t, uint64_t> unnamed = CountStoredPages(database);
  if (!unnamed.empty()) database.ReserveRunNumber(unnamed.rbegin()->first);
  const auto is_whole = [&unnamed](const stored::Run& run) {
    const auto found = unnamed.find(run.number());
    return found != unnamed.end() && found->second == run.pages();
  };

  RecoveredManifests recovered;
  rocksdb::WriteBatch discards;
  for (const stored::Collection& collection : collections) {
    const std::string key = keys::Manifest(collection.number());
    stored::Manifest manifest = EmptyManifest(method);
    RETURN_IF_ERROR(database.ReadMessage(key, manifest));
    for (const stored::Run& run : manifest.runs()) database.ReserveRunNumber(run.number());
    if (manifest.method() != method || !std::ranges::all_of(manifest.runs(), is_whole)) {
      manifest = EmptyManifest(method);
      discards.Delete(database.family(Family::kMeta), key);
    }
    for (const stored::Run& run : manifest.runs()) unnamed.erase(run.number());
    recovered.by_collection[collection.number()] = std::move(manifest);
  }
  recovered.any_discarded = discards.Count() > 0;
  if (database.options().read_only) return recovered;
  if (recovered.any_discarded) RETURN_IF_ERROR(database.Write(discards));
  for (const auto& [run, pages] : unnamed) RETURN_IF_ERROR(DeleteRun(database, run));
  return recovered;
}

}  // namespace reprise
