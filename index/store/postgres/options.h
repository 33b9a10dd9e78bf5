#ifndef REPRISE_INDEX_STORE_POSTGRES_OPTIONS_H_
#define REPRISE_INDEX_STORE_POSTGRES_OPTIONS_H_

#include <chrono>
#include <string>

namespace reprise::store::postgres {

// Only tests change these.
struct Timing {
  // A writer that holds a collection's lock and says nothing for this long loses it. The timeouts
  // of locks, statements and servers are a little longer.
  std::chrono::milliseconds stall = std::chrono::seconds(10);
  // A flush, merge or rebuild whose process has not been heard of for this long is given up.
  std::chrono::milliseconds lease = std::chrono::seconds(15);
  // Deleted records and retired segments stay this long. A snapshot does not reach across shards,
  // so a query that began before may still come for them.
  std::chrono::milliseconds grace = std::chrono::seconds(60);
};

struct StoreOptions {
  std::string url;
  bool read_only = false;
  bool create = false;  // Make the schema if there is none.
  size_t cache_bytes = 0;
  Timing timing;
};

}  // namespace reprise::store::postgres

#endif  // REPRISE_INDEX_STORE_POSTGRES_OPTIONS_H_
