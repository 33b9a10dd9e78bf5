#include "index/io/parsers/parsers.h"

#include "index/io/ocr/pictures.h"
#include "index/io/parsers/attachments.h"
#include "index/io/parsers/by_format.h"

namespace reprise::io::parsers {

absl::StatusOr<std::optional<formats::Extract>> Parse(Format format, stream::ByteSource& file,
                                                      const ParseContext& context) {
  ASSIGN_OR_RETURN(std::optional<formats::Extract> extract, ParseByFormat(format, file, context));
  if (!extract) return std::nullopt;
  RETURN_IF_ERROR(ReadAttachments(*extract, context));
  return ocr::ReadPictures(*std::move(extract), context.recognizer);
}

}  // namespace reprise::io::parsers
