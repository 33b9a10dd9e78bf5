#ifndef REPRISE_INDEX_IO_PARSERS_BY_FORMAT_H_
#define REPRISE_INDEX_IO_PARSERS_BY_FORMAT_H_

#include <optional>

#include "index/io/parsers/parsers.h"

namespace reprise::io::parsers {

// What the parser of `format` makes of a file, with its pictures and attachments still unread.
// Nothing if the file is an archive.
absl::StatusOr<std::optional<formats::Extract>> ParseByFormat(Format format,
                                                              stream::ByteSource& file,
                                                              const ParseContext& context);

}  // namespace reprise::io::parsers

#endif  // REPRISE_INDEX_IO_PARSERS_BY_FORMAT_H_
