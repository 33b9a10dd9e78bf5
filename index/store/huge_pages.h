#ifndef REPRISE_INDEX_STORE_HUGE_PAGES_H_
#define REPRISE_INDEX_STORE_HUGE_PAGES_H_

#include <sys/mman.h>

#include <cstdint>

#include "index/base/buffer.h"

namespace reprise {

// Reserves room in huge pages where the system has them. Postings are scattered over hundreds of
// megabytes, and with small pages much of that time goes into faults and address translation.
template <typename T>
void ReserveHugePages(Buffer<T>& buffer, size_t count) {
  constexpr size_t kHugePage = size_t{2} << 20;
  buffer.reserve(count);
  char* const start = reinterpret_cast<char*>(buffer.data());
  const size_t skipped = -reinterpret_cast<uintptr_t>(start) % kHugePage;
  const size_t bytes = count * sizeof(T);
  if (bytes > skipped + kHugePage)
    madvise(start + skipped, (bytes - skipped) / kHugePage * kHugePage, MADV_HUGEPAGE);
}

}  // namespace reprise

#endif  // REPRISE_INDEX_STORE_HUGE_PAGES_H_
