#ifndef REPRISE_INDEX_IO_PARSERS_ATTACHMENTS_H_
#define REPRISE_INDEX_IO_PARSERS_ATTACHMENTS_H_

#include "index/io/parsers/parsers.h"

namespace reprise::io::parsers {

// Adds the text of `document.attachments`, in any format, to the end of the document. Each that
// cannot be read gets a remark. It is an error if that leaves nothing to read.
absl::Status ReadAttachments(formats::Extract& document, const ParseContext& context);

}  // namespace reprise::io::parsers

#endif  // REPRISE_INDEX_IO_PARSERS_ATTACHMENTS_H_
