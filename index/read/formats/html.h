#ifndef REPRISE_INDEX_READ_FORMATS_HTML_H_
#define REPRISE_INDEX_READ_FORMATS_HTML_H_

#include <string>
#include <string_view>

#include "index/read/formats/text_builder.h"

namespace reprise {

// A page as UTF-8, with regard to the encoding that it declares. A remark goes to `text`.
std::string DecodeHtml(std::string bytes, const std::string& encoding, TextBuilder& text);

// Turns XHTML's <title/> into <title></title>, as an HTML parser would leave it open.
std::string CloseEmptyElements(std::string_view xhtml);

// Appends the text of a page that is in UTF-8.
void AppendHtml(std::string_view html, TextBuilder& text);

}  // namespace reprise

#endif  // REPRISE_INDEX_READ_FORMATS_HTML_H_
