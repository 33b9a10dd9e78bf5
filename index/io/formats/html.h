#ifndef REPRISE_INDEX_IO_FORMATS_HTML_H_
#define REPRISE_INDEX_IO_FORMATS_HTML_H_

#include <string>
#include <string_view>

#include "index/io/formats/text_builder.h"

namespace reprise::io::formats {

// A page as UTF-8, with regard to the encoding that it declares. A remark goes to `text`.
std::string DecodeHtml(std::string bytes, const std::string& encoding, TextBuilder& text);

// Turns XHTML's <title/> into <title></title>, as an HTML parser would leave it open.
std::string CloseEmptyElements(std::string_view xhtml);

// Appends the text of a page that is in UTF-8.
void AppendHtml(std::string_view html, TextBuilder& text);

// The characters of an entity of HTML, given its name such as "eacute" or "#233". Or nothing.
std::string HtmlEntity(std::string_view name);

}  // namespace reprise::io::formats

#endif  // REPRISE_INDEX_IO_FORMATS_HTML_H_
