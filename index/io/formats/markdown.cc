#include "index/io/formats/markdown.h"

#include <cmark-gfm-core-extensions.h>
#include <cmark-gfm.h>

#include <algorithm>
#include <cstdlib>
#include <map>
#include <memory>

#include "index/base/ascii.h"
#include "index/io/encoding/encoding.h"
#include "index/io/formats/html.h"
#include "index/io/formats/prose.h"

namespace reprise::io::formats {
namespace {

// A block of "key: value" lines between two rules holds settings, which no reader sees.
std::string_view WithoutFrontMatter(std::string_view text) {
  std::string_view rest = text;
  if (base::Trim(base::TakeUntil(rest, "\n")) != "---") return text;
  std::string_view first = rest;
  if (!base::TakeUntil(first, " \r\n").ends_with(':')) return text;
  while (!rest.empty()) {
    if (base::IsOneOf(base::Trim(base::TakeUntil(rest, "\n")), {"---", "..."})) return rest;
  }
  return text;
}

// Whether a line starts as "[^label]: " and goes on with prose, and the label occurs nowhere else.
bool HasUnusedNote(std::string_view markdown) {
  constexpr size_t kLongestLabel = 100;
  std::map<std::string, int> uses;
  std::vector<std::string> defined;
  for (size_t at = 0; (at = markdown.find("[^", at)) != std::string_view::npos; at += 2) {
    const size_t size = markdown.substr(at, kLongestLabel).find(']');
    if (size == std::string_view::npos) continue;
    std::string label = base::LowerAscii(markdown.substr(at, size));
    ++uses[label];
    std::string_view rest = markdown.substr(at + size + 1);
    if (at > 0 && markdown[at - 1] == '\n' && rest.starts_with(':') &&
        IsProse(base::TakeUntil(rest, "\n").substr(1)))
      defined.push_back(std::move(label));
  }
  return std::ranges::any_of(defined, [&](const std::string& label) { return uses[label] == 1; });
}

}  // namespace

void AppendMarkdown(std::string_view markdown, TextBuilder& text) {
  // "Unsafe" keeps the HTML in a text, which is then read and never shown.
  constexpr int kOptions = CMARK_OPT_UNSAFE | CMARK_OPT_FOOTNOTES;
  cmark_gfm_core_extensions_ensure_registered();
  const std::unique_ptr<cmark_parser, void (*)(cmark_parser*)> parser(cmark_parser_new(kOptions),
                                                                      cmark_parser_free);
  cmark_parser_attach_syntax_extension(parser.get(), cmark_find_syntax_extension("table"));
  cmark_parser_feed(parser.get(), markdown.data(), markdown.size());
  const std::unique_ptr<cmark_node, void (*)(cmark_node*)> tree(cmark_parser_finish(parser.get()),
                                                                cmark_node_free);
  const std::unique_ptr<char, void (*)(void*)> html(
      cmark_render_html(tree.get(), kOptions, nullptr), std::free);
  AppendHtml(html.get(), text);
  if (HasUnusedNote(markdown)) text.Remark("a footnote that nothing refers to is not read");
}

absl::StatusOr<Extract> ExtractMarkdown(std::string bytes, const std::string& encoding) {
  std::string remark;
  const std::string decoded = encoding::DecodeText(std::move(bytes), encoding, "", remark);
  const std::string_view markdown = WithoutFrontMatter(decoded);
  TextBuilder text;
  text.Remark(remark);
  if (IsProse(std::string_view(decoded).substr(0, decoded.size() - markdown.size()),
              kWordsOfAParagraph)) {
    text.Remark(
        "its front matter holds prose, such as an abstract, which is not read; move it into the "
        "text");
  }
  AppendMarkdown(markdown, text);
  return std::move(text).Finish();
}

}  // namespace reprise::io::formats
