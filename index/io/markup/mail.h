#ifndef REPRISE_INDEX_IO_MARKUP_MAIL_H_
#define REPRISE_INDEX_IO_MARKUP_MAIL_H_

#include <string>
#include <string_view>

#include "index/io/formats/extract.h"

namespace reprise::io::markup {

// The subject and the body of a message, and of those that it forwards; or the page in an MHTML
// file. Other parts become the pictures and attachments of the extract. `encoding` is the user's
// choice, or empty.
absl::StatusOr<formats::Extract> ExtractMail(std::string_view bytes, const std::string& encoding);

}  // namespace reprise::io::markup

#endif  // REPRISE_INDEX_IO_MARKUP_MAIL_H_
