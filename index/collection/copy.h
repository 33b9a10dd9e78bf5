#ifndef REPRISE_INDEX_COLLECTION_COPY_H_
#define REPRISE_INDEX_COLLECTION_COPY_H_

#include <functional>
#include <string>

#include "index/collection/catalog.h"

namespace reprise::collection {

struct CopyCounts {
  uint64_t copied = 0;
  uint64_t already_there = 0;
  uint64_t text_bytes = 0;  // Of both.
  // Documents of the target that the source does not have. They are left as they are.
  uint64_t only_in_target = 0;
};

struct CopyOptions {
  int threads = 0;
  // Gets the counts so far, and the size of all the source's texts.
  std::function<void(const CopyCounts&, uint64_t total_bytes)> progress;
};

// Copies one collection as it is at the start of the call: its settings and seed, and its documents
// in their order and with the times of their last puts. The target may already have the collection,
// if with the same settings. What it has of the documents is passed over, so running this again
// resumes it.
absl::StatusOr<CopyCounts> CopyCollection(Catalog& from, Catalog& to, const std::string& name,
                                          const CopyOptions& options);

}  // namespace reprise::collection

#endif  // REPRISE_INDEX_COLLECTION_COPY_H_
