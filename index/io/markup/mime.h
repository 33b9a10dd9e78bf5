// The structure of a message. GMime parses it, and is loaded only when it is first needed, as it
// and its libraries would slow the start of every command.

#ifndef REPRISE_INDEX_IO_MARKUP_MIME_H_
#define REPRISE_INDEX_IO_MARKUP_MIME_H_

#include <string>
#include <string_view>
#include <vector>

#include "index/base/status.h"

namespace reprise::io::markup {

struct MimePart {
  std::string type;  // In lower case, such as "text/plain". A message is "message/rfc822".
  std::string charset;
  std::string name;  // Of an attached file, or the subject of a message. In UTF-8.
  bool attached = false;
  bool flowed = false;       // Its lines are wrapped as RFC 3676 says, with a space to be deleted.
  bool of_web_page = false;  // It has an address, as the parts of an MHTML file do.
  std::string content;       // Decoded. Of a multipart, the text around its parts.
  std::vector<MimePart> parts;  // Of a multipart, or the body of a message.
};

absl::StatusOr<MimePart> ParseMessage(std::string_view bytes);

}  // namespace reprise::io::markup

#endif  // REPRISE_INDEX_IO_MARKUP_MIME_H_
