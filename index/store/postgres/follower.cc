#include "index/store/postgres/follower.h"

#include "index/base/exceptions.h"
#include "index/base/quote.h"
#include "index/store/outdated.h"

namespace reprise::store::postgres {

absl::Status CheckMethod(const stored::Manifest& manifest, const std::string& method) {
  if (manifest.method() == method || manifest.watermark() == 0) return absl::OkStatus();
  return absl::FailedPreconditionError(
      absl::StrCat("the collection was fingerprinted with ", base::Quoted(manifest.method()),
                   ", and this program has ", base::Quoted(method),
                   "; run the same release and ICU on every server, and then `reprise reindex`"));
}

void CopyPostings(const Memtable& from, DocNumber end, Memtable& to) {
  std::vector<PostingKey> keys;
  DocNumber current = to.first();
  from.Scan([&](PostingKey key, DocNumber document) {
    if (document < to.first() || document >= end) return;
    if (document != current) {
      to.Add(std::exchange(current, document), keys);
      keys.clear();
    }
    keys.push_back(key);
  });
  to.Add(current, keys);
}

Follower::Coverage Follower::coverage() const {
  const base::MutexLock lock(mutex_);
  return coverage_;
}

void Follower::Publish(const Coverage& coverage) {
  Coverage previous = coverage;  // Freeing a memtable is left until the lock is let go.
  const base::MutexLock lock(mutex_);
  std::swap(coverage_, previous);
}

std::shared_ptr<const Memtable> Follower::Covering(const CollectionState& state) const {
  if (!CheckMethod(state.manifest, method_).ok()) return nullptr;
  const base::MutexLock lock(mutex_);
  if (coverage_.memtable == nullptr || coverage_.memtable->first() != state.manifest.watermark() ||
      coverage_.end < state.counters.next_number() || state.version < coverage_.least_version) {
    return nullptr;
  }
  last_in_step_ = std::chrono::steady_clock::now();
  return coverage_.memtable;
}

absl::StatusOr<std::shared_ptr<const Memtable>> Follower::Follow(
    const CollectionState& state, const DocumentSnapshot& documents) {
  RETURN_IF_ERROR(CheckMethod(state.manifest, method_));
  Coverage next = coverage();
  if (state.version < next.least_version) return Outdated();
  const DocNumber watermark = state.manifest.watermark();
  if (next.memtable == nullptr || next.memtable->first() != watermark) {
    // Someone has flushed. What lies above the new watermark need not be worked out again.
    const Coverage old = std::exchange(
        next, {std::make_shared<HashMemtable>(watermark, 0), watermark, state.version});
    if (old.memtable != nullptr && old.memtable->first() < watermark && watermark < old.end) {
      CopyPostings(*old.memtable, old.end, *next.memtable);
      next.end = old.end;
    }
  }
  const absl::Status caught_up = base::CatchExceptions([&] {
    turn.AssertHeld();
    return CatchUp(state, documents, next);
  });
  Publish(next);  // Also after an error, since the memtable has grown.
  RETURN_IF_ERROR(caught_up);
  next.memtable->CatchUp();
  const base::MutexLock lock(mutex_);
  last_in_step_ = std::chrono::steady_clock::now();
  return next.memtable;
}

absl::Status Follower::CatchUp(const CollectionState& state, const DocumentSnapshot& documents,
                               Coverage& coverage) {
  if (coverage.end >= state.counters.next_number()) return absl::OkStatus();
  const auto skip_to = [&](DocNumber number) {
    if (std::exchange(coverage.end, number) != number) coverage.least_version = state.version;
  };
  if (!keys_of_) keys_of_ = indexing_.start(definition_);
  std::vector<PostingKey> keys;
  RETURN_IF_ERROR(
      documents.ScanRecords(coverage.end, Parts::kHeaderAndText, [&](const StoredDocument& record) {
        turn.AssertHeld();
        skip_to(record.number);
        keys_of_(record.text, keys);
        coverage.memtable->Add(record.number, keys);
        return ++coverage.end < state.counters.next_number();
      }));
  skip_to(state.counters.next_number());
  return absl::OkStatus();
}

void Follower::AddOwn(DocNumber first, std::span<const std::span<const PostingKey>> documents) {
  Coverage next = coverage();
  if (next.memtable == nullptr || next.end != first) return;
  // Whatever is left out here is read back from the records.
  base::CatchExceptions([&] {
    for (const std::span<const PostingKey> keys : documents) {
      next.memtable->Add(next.end, keys);
      ++next.end;
    }
    return absl::OkStatus();
  }).IgnoreError();
  Publish(next);
}

size_t Follower::memtable_size() const {
  const std::shared_ptr<const Memtable> memtable = coverage().memtable;
  return memtable == nullptr ? 0 : memtable->size();
}

bool Follower::IsRecent() const {
  const base::MutexLock lock(mutex_);
  return std::chrono::steady_clock::now() - last_in_step_ < std::chrono::seconds(1);
}

}  // namespace reprise::store::postgres
