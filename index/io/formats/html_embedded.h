// The places in a web page that hold text outside its running text.

#ifndef REPRISE_INDEX_IO_FORMATS_HTML_EMBEDDED_H_
#define REPRISE_INDEX_IO_FORMATS_HTML_EMBEDDED_H_

#include <string_view>

#include "index/io/formats/html_tree.h"
#include "index/io/formats/text_builder.h"

namespace reprise::io::formats {

// For an element that is shown: hands over a picture or a document that it carries, and warns of a
// document that it only points to, and of a paragraph of text in its attributes.
void AppendEmbedded(const GumboNode& node, std::string_view tag, TextBuilder& text);

// For an element whose content is not read: warns if that is a paragraph or more.
void RemarkOnLeftOut(const GumboNode& node, std::string_view tag, TextBuilder& text);

// What is filled into an <input>, if that is shown and is more than a label.
std::string_view ProseOfField(const GumboElement& input);

}  // namespace reprise::io::formats

#endif  // REPRISE_INDEX_IO_FORMATS_HTML_EMBEDDED_H_
