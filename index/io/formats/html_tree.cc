#include "index/io/formats/html_tree.h"

#include <vector>

#include "index/base/ascii.h"

namespace reprise::io::formats {
namespace {

GumboOptions MakeGumboOptions() {
  GumboOptions options = kGumboDefaultOptions;
  options.max_errors = 0;  // Each would hold a copy of the open elements.
  // Gumbo does not check what malloc returns.
  options.allocator = [](void*, size_t size) { return ::operator new(size); };
  options.deallocator = [](void*, void* memory) { ::operator delete(memory); };
  return options;
}

}  // namespace

HtmlTree ParseHtml(std::string_view html) {
  static const GumboOptions options = MakeGumboOptions();
  return {gumbo_parse_with_options(&options, html.data(), html.size()),
          [](GumboOutput* tree) { gumbo_destroy_output(&options, tree); }};
}

std::span<const GumboNode* const> ChildrenOf(const GumboNode& node) {
  if (node.type != GUMBO_NODE_ELEMENT) return {};
  const GumboVector& children = node.v.element.children;
  return {reinterpret_cast<const GumboNode* const*>(children.data), children.length};
}

bool IsHtmlText(const GumboNode& node) {
  return node.type == GUMBO_NODE_TEXT || node.type == GUMBO_NODE_WHITESPACE ||
         node.type == GUMBO_NODE_CDATA;
}

std::string_view HtmlAttribute(const GumboElement& element, const char* name) {
  const GumboAttribute* attribute = gumbo_get_attribute(&element.attributes, name);
  return attribute == nullptr ? "" : attribute->value;
}

std::string TagName(const GumboElement& element) {
  if (element.tag != GUMBO_TAG_UNKNOWN) return gumbo_normalized_tagname(element.tag);
  const std::string_view tag(element.original_tag.data, element.original_tag.length);
  std::string_view name = base::TrimStart(tag, "</");
  return base::LowerAscii(base::TakeUntil(name, " \t\r\n\f/>"));
}

std::string TextInside(const GumboNode& node) {
  std::string text;
  for (std::vector<const GumboNode*> waiting = {&node}; !waiting.empty();) {
    const GumboNode& next = *waiting.back();
    waiting.pop_back();
    if (IsHtmlText(next)) text += next.v.text.text;
    if (next.type != GUMBO_NODE_ELEMENT && next.type != GUMBO_NODE_TEMPLATE) continue;
    const GumboVector& children = next.v.element.children;
    for (size_t i = children.length; i > 0; --i)
      waiting.push_back(static_cast<const GumboNode*>(children.data[i - 1]));
  }
  return text;
}

}  // namespace reprise::io::formats
