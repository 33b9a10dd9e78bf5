#ifndef REPRISE_INDEX_WRITE_COMPRESSOR_H_
#define REPRISE_INDEX_WRITE_COMPRESSOR_H_

#include <memory>
#include <string_view>

#include "index/base/owned_file.h"

namespace reprise {

// Compresses a stream into a file. The bytes written do not depend on the number of threads.
class Compressor {
 public:
  // For a name that ends in .gz, .zst or .zstd; null for any other.
  static std::unique_ptr<Compressor> For(std::string_view name, int threads);

  virtual ~Compressor() = default;

  // `last` ends the stream.
  virtual absl::Status Write(std::string_view bytes, bool last, const OwnedFile& file) = 0;
};

}  // namespace reprise

#endif  // REPRISE_INDEX_WRITE_COMPRESSOR_H_
