// HTML with its style sheets, and Markdown.

#include "tests/fuzz/parse.h"

void reprise::io::formats::Fuzz(std::string_view bytes) {
  CheckParse(bytes.starts_with('<') ? Format::kHtml : Format::kMarkdown, bytes);
}
