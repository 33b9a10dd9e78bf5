// Which parser reads which format.

#ifndef REPRISE_INDEX_IO_PARSERS_PARSERS_H_
#define REPRISE_INDEX_IO_PARSERS_PARSERS_H_

#include <cstdint>
#include <functional>
#include <optional>
#include <string>

#include "index/io/format.h"
#include "index/io/formats/extract.h"
#include "index/io/ocr/recognizer.h"
#include "index/io/stream/byte_source.h"

namespace reprise::io::parsers {

struct ParseContext {
  uint64_t max_file_bytes = 0;
  std::string encoding;   // The user's choice, or empty.
  std::string extension;  // Of the file's name, as Extension() gives it.
  ocr::Recognizer& recognizer;
  std::function<void()> page_done;  // Adds to the time that the file may take.
};

// The text of a file, with that of its pictures, or nothing if the file is an archive.
absl::StatusOr<std::optional<formats::Extract>> Parse(Format format, stream::ByteSource& file,
                                                      const ParseContext& context);

}  // namespace reprise::io::parsers

#endif  // REPRISE_INDEX_IO_PARSERS_PARSERS_H_
