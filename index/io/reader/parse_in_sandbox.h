#ifndef REPRISE_INDEX_IO_READER_PARSE_IN_SANDBOX_H_
#define REPRISE_INDEX_IO_READER_PARSE_IN_SANDBOX_H_

#include <string>
#include <string_view>

#include "index/io/format.h"
#include "index/io/formats/extract.h"

namespace reprise::io::reader {

// The text of one document that a larger file holds. `format` is no archive's. Errors do not name
// `origin`.
absl::StatusOr<formats::Extract> ParseInSandbox(const std::string& origin, Format format,
                                                std::string_view bytes, const ReadOptions& options);

}  // namespace reprise::io::reader

#endif  // REPRISE_INDEX_IO_READER_PARSE_IN_SANDBOX_H_
