#include "index/io/markup/markdown_math.h"

#include <algorithm>

#include "index/base/ascii.h"
#include "index/base/utf8.h"
#include "index/io/markup/latex.h"

namespace reprise::io::markup {
namespace {

constexpr size_t kLongestFormula = 64 << 10;

// With each sign as a character reference, which Markdown takes for text.
std::string AsMarkdownText(std::string_view text) {
  std::string escaped;
  for (const char c : text) {
    if (absl::ascii_ispunct(c)) {
      absl::StrAppend(&escaped, "&#", static_cast<int>(c), ";");
    } else {
      escaped += absl::ascii_isspace(c) ? ' ' : c;
    }
  }
  return escaped;
}

// The length of the formula that `text` starts with, or 0. As in Pandoc, one between single signs
// has no space inside them, and no digit after them, so that prices are left alone.
size_t LengthOfFormula(std::string_view text) {
  text = text.substr(0, kLongestFormula);
  const std::string_view sign = text.starts_with("$$")         ? "$$"
                                : text.starts_with("\\begin{") ? "\\end{"
                                                               : "$";
  const size_t end = text.find(sign, 2);
  if (end == std::string_view::npos || base::Contains(text.substr(0, end), "\n\n")) return 0;
  if (sign == "\\end{") {
    const size_t last =
        text.find(absl::StrCat("\\end", base::Absl(text.substr(6, text.find('}') - 5))));
    return last == std::string_view::npos ? 0 : text.find('}', last) + 1;
  }
  const bool is_price =
      sign == "$" && (text[1] == ' ' || text[end - 1] == ' ' ||
                      (end + 1 < text.size() && absl::ascii_isdigit(text[end + 1])));
  return is_price && !base::Contains(text.substr(0, end), "\\") ? 0 : end + sign.size();
}

}  // namespace

std::string WithTextOfFormulas(std::string_view markdown, bool only_if_hiding) {
  std::string result;
  for (size_t at = 0; (at = markdown.find_first_of("$`\\")) != std::string_view::npos;) {
    result += markdown.substr(0, at);
    markdown.remove_prefix(at);
    size_t size = 2;  // Of a backslash and what it escapes.
    if (markdown[0] == '`') {
      const std::string_view fence = markdown.substr(0, markdown.find_first_not_of('`'));
      const size_t end = markdown.substr(0, kLongestFormula).find(fence, fence.size());
      size = fence.size() + (end == std::string_view::npos ? 0 : end);
    } else if (markdown[0] == '$' || markdown.starts_with("\\begin{")) {
      size = std::max<size_t>(LengthOfFormula(markdown), 1);
    }
    const std::string_view piece = markdown.substr(0, size);
    markdown.remove_prefix(piece.size());
    const bool has_command = size > 2 && piece[0] != '`' && base::Contains(piece, "\\");
    const absl::StatusOr<formats::Extract> formula =
        has_command ? ExtractLatex(std::string(piece), "UTF-8") : absl::NotFoundError("");
    if (!formula.ok() || (only_if_hiding && formula->layout.hidden.empty())) {
      result += piece;
      continue;
    }
    const std::string_view text = formula->text;
    const size_t shown =
        formula->layout.hidden.empty()
            ? text.size()
            : base::OffsetConverter(text)
                  .ToBytes({formula->layout.hidden[0].start, formula->layout.hidden[0].end})
                  .begin;
    result += AsMarkdownText(text.substr(0, shown));
    if (shown < text.size())
      absl::StrAppend(&result, "<span style=visibility:hidden>", AsMarkdownText(text.substr(shown)),
                      "</span>");
  }
  return result += markdown;
}

}  // namespace reprise::io::markup
