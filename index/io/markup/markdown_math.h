// The formulas in Markdown, which are LaTeX between dollar signs.

#ifndef REPRISE_INDEX_IO_MARKUP_MARKDOWN_MATH_H_
#define REPRISE_INDEX_IO_MARKUP_MARKDOWN_MATH_H_

#include <string>
#include <string_view>

namespace reprise::io::markup {

// `markdown` with the text of each formula that has a command in the place of its source. What the
// formula hides becomes hidden HTML. With `only_if_hiding`, the other formulas stay as they are.
std::string WithTextOfFormulas(std::string_view markdown, bool only_if_hiding);

}  // namespace reprise::io::markup

#endif  // REPRISE_INDEX_IO_MARKUP_MARKDOWN_MATH_H_
