// Reprise inside another program, with no server. It is Reprise::embedded in CMake.

#ifndef REPRISE_EMBEDDED_H_
#define REPRISE_EMBEDDED_H_

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "reprise/backend.h"
#include "reprise/v1/admin.pb.h"
#include "reprise/v1/query.pb.h"

namespace reprise {

struct OpenOptions {
  // The folder or the postgresql:// URL of the index. Empty: one in memory, gone with its Backend.
  std::string path;
  // Any number of readers may have a folder open, or one writer, who makes the index if there is
  // none.
  bool read_only = false;
  int threads = 0;  // For PutAll. 0: one for each core.
};

// A Backend that answers every call but CreateBackup on the caller's thread, as `--db` does. A
// write is durable when its call returns. The folder stays locked until the Backend is destroyed.
//
// A Document.file in a format such as PDF is parsed in a child process. That is the running
// program, started again; it turns into a parser before main() and never reaches it.
absl::StatusOr<std::unique_ptr<Backend>> OpenIndex(const OpenOptions& options);

// The call of that name, which needs no index. Thread-safe.
absl::StatusOr<v1::CompareResponse> Compare(const v1::CompareRequest& request);

// The flags of `reprise dedup` that have these names.
struct DuplicateOptions {
  double threshold = 0.8;
  uint32_t shingle = 5;
  v1::Unit unit = v1::UNIT_WORD;
  std::optional<uint64_t> seed;
  bool exhaustive = false;
  int threads = 0;
};

struct Duplicate {
  size_t index = 0;         // The position of a text that is dropped,
  size_t duplicate_of = 0;  // and of the first kept one that it matches.
  double jaccard = 0;
};

// The UTF-8 texts that `reprise dedup` would drop, in order. A text without words is kept. Tables
// beyond 1 GiB go to $TMPDIR. Thread-safe.
absl::StatusOr<std::vector<Duplicate>> FindDuplicates(std::span<const std::string_view> texts,
                                                      const DuplicateOptions& options = {});

}  // namespace reprise

#endif  // REPRISE_EMBEDDED_H_
