#ifndef REPRISE_INDEX_IO_FORMATS_MARKDOWN_H_
#define REPRISE_INDEX_IO_FORMATS_MARKDOWN_H_

#include <string_view>

#include "index/io/formats/text_builder.h"

namespace reprise::io::formats {

// Appends what Markdown in UTF-8 shows once it is rendered.
void AppendMarkdown(std::string_view markdown, TextBuilder& text);

}  // namespace reprise::io::formats

#endif  // REPRISE_INDEX_IO_FORMATS_MARKDOWN_H_
