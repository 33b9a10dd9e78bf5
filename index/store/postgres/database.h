#ifndef REPRISE_INDEX_STORE_POSTGRES_DATABASE_H_
#define REPRISE_INDEX_STORE_POSTGRES_DATABASE_H_

#include <map>
#include <utility>

#include "index/store/indexing.h"
#include "index/store/libpq/pool.h"
#include "index/store/postgres/options.h"
#include "index/store/postgres/page_cache.h"

namespace reprise::store::postgres {

// What all the parts of one store share. Thread-safe.
class Database {
 public:
  Database(libpq::Address address, const StoreOptions& options, Indexing indexing)
      : timing_(options.timing),
        read_only_(options.read_only),
        indexing_(std::move(indexing)),
        pool_(std::move(address), {.lock = timing_.stall * 6 / 5,
                                   .statement = timing_.stall * 2,
                                   .silence = timing_.stall * 5 / 2}),
        cache_(options.cache_bytes) {}

  const Timing& timing() const { return timing_; }
  const Indexing& indexing() const { return indexing_; }
  libpq::Pool& pool() { return pool_; }
  PageCache& cache() { return cache_; }

  bool read_only() const { return read_only_; }
  absl::Status CheckWritable() const {
    return read_only_ ? absl::FailedPreconditionError("the index is open for reading only")
                      : absl::OkStatus();
  }

  // The error for a row that should be there and is not. It is damage if `still_wanted` finds
  // anything; otherwise the row became garbage, and was collected, under a slow reader.
  absl::Status Missing(const std::string& what, const libpq::Query& still_wanted);

  // Remembers DATA_LOSS as the state of a segment, and forgets it on OK. Returns `status`.
  absl::Status NoteDamage(uint64_t segment, absl::Status status);
  bool IsDamaged(uint64_t segment) const;
  // That of any one segment.
  absl::Status damage() const;
  // Forgets that of the segments which are no longer in use.
  absl::Status ForgetRetiredDamage();

 private:
  const Timing timing_;
  const bool read_only_;
  const Indexing indexing_;
  libpq::Pool pool_;
  PageCache cache_;

  mutable base::Mutex mutex_;
  std::map<uint64_t, absl::Status> damage_ ABSL_GUARDED_BY(mutex_);
};

// Finds the segment if a manifest names it, or a job is at work on it.
inline libpq::Query SegmentInUse(uint64_t segment) {
  return {"SELECT FROM reprise.segments WHERE number = $1 AND retired IS NULL", {segment}};
}

}  // namespace reprise::store::postgres

#endif  // REPRISE_INDEX_STORE_POSTGRES_DATABASE_H_
