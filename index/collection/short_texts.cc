#include "index/collection/short_texts.h"

#include <algorithm>
#include <bit>

namespace reprise::collection {

absl::Status ShortTexts::CatchUp(const store::DocumentSnapshot& documents,
                                 const base::Cancellation& cancellation) {
  ASSIGN_OR_RETURN(const stored::Counters counters, documents.ReadCounters());
  // Entries of deleted documents must not pile up for ever.
  const bool stale = tables_.entries.size() > 2 * counters.documents() + 1000;
  // A snapshot older than the one that began the scan of ids lacks some of them, and cannot end it.
  const bool too_old = tables_.next_id.has_value() && counters.next_number() < tables_.next;
  if (stale || too_old) tables_ = Tables();
  if (!tables_.next.has_value()) tables_.next = counters.next_number();

  store::StoredDocument record;
  analysis::HashedWords text;
  const auto add = [&](store::DocNumber number, uint64_t bytes) -> absl::Status {
    mutex_.AssertHeld();
    if (bytes > kMostBytes) return absl::OkStatus();
    ASSIGN_OR_RETURN(const bool live, documents.Read(number, store::Parts::kHeaderAndText, record));
    if (!live) return absl::OkStatus();
    shingler_.Tokenize(record.text, text);
    const std::span<const uint64_t> words = text.word_hashes;
    if (words.size() < kFewestWords || words.size() > kMostWords) return absl::OkStatus();
    tables_.lengths[horner_.Hash(words.first(kFewestWords))] |= uint64_t{1} << words.size();
    uint32_t& latest = tables_.latest[horner_.Hash(words)];
    tables_.entries.push_back({number, latest});
    latest = tables_.entries.size();
    return absl::OkStatus();
  };
  // Each scan notes where it is, so that a call which is cancelled leaves less for the next.
  size_t steps = 0;
  const auto check = [&] { return ++steps % 16384 == 0 ? cancellation.Check() : absl::OkStatus(); };
  // An id's entry has the size of its text, so the first scan reads no long record.
  if (tables_.next_id.has_value()) {
    RETURN_IF_ERROR(documents.ScanIds(
        std::string(*tables_.next_id), kMostBytes,
        [&](std::string_view id, const store::IdEntry& entry) -> absl::StatusOr<bool> {
          mutex_.AssertHeld();
          *tables_.next_id = id;
          RETURN_IF_ERROR(check());
          if (entry.number < *tables_.next) RETURN_IF_ERROR(add(entry.number, entry.text_bytes));
          return true;
        }));
    tables_.next_id.reset();
  }
  if (*tables_.next >= counters.next_number()) return absl::OkStatus();
  return documents.ScanRecords(*tables_.next, store::Parts::kHeader,
                               [&](const store::StoredDocument& stored) -> absl::StatusOr<bool> {
                                 mutex_.AssertHeld();
                                 RETURN_IF_ERROR(check());
                                 RETURN_IF_ERROR(add(stored.number, stored.header.text_bytes()));
                                 tables_.next = stored.number + 1;
                                 return true;
                               });
}

absl::StatusOr<std::vector<std::vector<store::DocNumber>>> ShortTexts::FindIn(
    std::span<const uint64_t> words, const store::DocumentSnapshot& documents,
    const base::Cancellation& cancellation) {
  base::Buffer<uint64_t> starts;
  horner_.Roll(words, starts);
  const base::MutexLock lock(mutex_);
  RETURN_IF_ERROR(CatchUp(documents, cancellation));
  std::vector<std::vector<store::DocNumber>> lists;
  hash::FlatSet seen;
  for (size_t at = 0; at < starts.size() && !tables_.entries.empty(); ++at) {
    const uint64_t* found = tables_.lengths.Find(starts[at]);
    for (uint64_t lengths = found != nullptr ? *found : 0; lengths != 0; lengths &= lengths - 1) {
      const size_t length = std::countr_zero(lengths);
      if (at + length > words.size()) break;
      const uint32_t* latest = tables_.latest.Find(horner_.Hash(words.subspan(at, length)));
      if (latest == nullptr || !seen.Insert(*latest).second) continue;
      std::vector<store::DocNumber>& list = lists.emplace_back();
      for (uint32_t entry = *latest; entry != 0; entry = tables_.entries[entry - 1].previous) {
        list.push_back(tables_.entries[entry - 1].document);
      }
      std::ranges::sort(list);
    }
  }
  return lists;
}

}  // namespace reprise::collection
