#include "index/store/rocksdb/manifests.h"

#include <algorithm>

#include "index/store/rocksdb/documents.h"
#include "index/store/rocksdb/keys.h"
#include "index/store/rocksdb/rocks.h"
#include "index/store/rocksdb/segment.h"

namespace reprise::store::rocks {
namespace {

constexpr char kPackedPages[] = ", packed pages";

// The document numbers from `first` up to `end`.
struct NumberRange {
  DocNumber first = 0;
  DocNumber end = 0;
};

// Adds the numbers in a segment's range for which it has no posting.
absl::Status AddGapsWithin(const Segment& segment, std::vector<NumberRange>& gaps) {
  const DocNumber first = segment.info().first();
  std::vector<bool> seen(segment.info().end() - first);
  const auto see = [&](PostingKey /*key*/, DocNumber document) {
    if (document - first < seen.size()) seen[document - first] = true;
  };
  RETURN_IF_ERROR(segment.Read().VisitAll(see, {}));
  for (size_t i = 0; i < seen.size(); ++i) {
    if (seen[i]) continue;
    if (gaps.empty() || gaps.back().end != first + i) gaps.push_back({first + i, first + i});
    ++gaps.back().end;
  }
  return absl::OkStatus();
}

// Whether a document below the watermark has lost its postings. A gap is harmless if its documents
// are deleted or have no words. The manifest shows the gaps between segments. A merge hides them,
// so `read_segments` finds those within.
absl::StatusOr<bool> PassesOverDocuments(Database& database, const stored::Collection& collection,
                                         const stored::Manifest& manifest, bool read_segments,
                                         const HasPostings& has_postings) {
  std::vector<NumberRange> gaps;
  DocNumber covered = 0;
  for (const stored::Segment& segment : manifest.segments()) {
    if (covered < segment.first()) gaps.push_back({covered, segment.first()});
    covered = segment.end();
    if (!read_segments) continue;
    const absl::Status read = AddGapsWithin(Segment(database, segment), gaps);
    database.SetDamage(segment.number(), absl::OkStatus());  // Such a manifest is discarded.
    if (absl::IsDataLoss(read)) return true;
    RETURN_IF_ERROR(read);
  }
  if (covered < manifest.watermark()) gaps.push_back({covered, manifest.watermark()});

  const Documents documents(database, collection.number());
  for (const NumberRange& gap : gaps) {
    bool lost = false;
    const absl::Status read =
        documents.ScanRecords(gap.first, Parts::kHeaderAndText, [&](const StoredDocument& record) {
          if (record.number >= gap.end) return false;
          lost = has_postings(collection, record.text);
          return !lost;
        });
    // A damaged record is for `verify` to report. Nothing could be rebuilt from it.
    if (!absl::IsDataLoss(read)) RETURN_IF_ERROR(read);
    if (lost) return true;
  }
  return false;
}

}  // namespace

void NotePackedPages(stored::Manifest& manifest) {
  if (!manifest.method().ends_with(kPackedPages)) manifest.mutable_method()->append(kPackedPages);
}

absl::StatusOr<stored::Manifest> ReadManifest(const Database& database, uint32_t collection,
                                              const std::string& method) {
  stored::Manifest manifest = EmptyManifest(method);
  RETURN_IF_ERROR(database.ReadMessage(keys::Manifest(collection), manifest));
  return manifest;
}

absl::StatusOr<RecoveredManifests> RecoverManifests(Database& database,
                                                    std::span<const stored::Collection> collections,
                                                    const MethodOf& method_of,
                                                    const HasPostings& has_postings) {
  std::map<uint64_t, uint64_t> unnamed = CountStoredPages(database);
  if (!unnamed.empty()) database.ReserveSegmentNumber(unnamed.rbegin()->first);
  const auto is_whole = [&unnamed](const stored::Segment& segment) {
    const auto found = unnamed.find(segment.number());
    return found != unnamed.end() && found->second == segment.pages();
  };

  RecoveredManifests recovered;
  rocksdb::WriteBatch changes;
  for (const stored::Collection& collection : collections) {
    const std::string key = keys::Manifest(collection.number());
    const std::string method = method_of(collection);
    ASSIGN_OR_RETURN(stored::Manifest manifest,
                     ReadManifest(database, collection.number(), method));
    for (const stored::Segment& segment : manifest.segments()) {
      database.ReserveSegmentNumber(segment.number());
    }
    bool discard = (manifest.method() != method && manifest.method() != method + kPackedPages) ||
                   !std::ranges::all_of(manifest.segments(), is_whole);
    // Reading every segment is worth it once, by a process that can record the outcome.
    const bool read_segments = !manifest.complete() && !database.options().read_only;
    if (!discard) {
      ASSIGN_OR_RETURN(discard, PassesOverDocuments(database, collection, manifest, read_segments,
                                                    has_postings));
    }
    if (discard) {
      recovered.any_discarded = true;
      manifest = EmptyManifest(method);
      changes.Delete(database.family(Family::kMeta), key);
    } else if (read_segments) {
      manifest.set_complete(true);
      changes.Put(database.family(Family::kMeta), key, manifest.SerializeAsString());
    }
    for (const stored::Segment& segment : manifest.segments()) unnamed.erase(segment.number());
    recovered.by_collection[collection.number()] = std::move(manifest);
  }
  if (database.options().read_only) return recovered;
  if (changes.Count() > 0) RETURN_IF_ERROR(database.Write(changes));
  for (const auto& [segment, pages] : unnamed) RETURN_IF_ERROR(DeleteSegment(database, segment));
  return recovered;
}

}  // namespace reprise::store::rocks
