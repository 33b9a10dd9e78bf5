// Helpers for the tree that Gumbo makes of a page.

#ifndef REPRISE_INDEX_IO_FORMATS_HTML_TREE_H_
#define REPRISE_INDEX_IO_FORMATS_HTML_TREE_H_

#include <gumbo.h>

#include <memory>
#include <span>
#include <string>
#include <string_view>

namespace reprise::io::formats {

// `html` must outlive the tree.
using HtmlTree = std::unique_ptr<GumboOutput, void (*)(GumboOutput*)>;
HtmlTree ParseHtml(std::string_view html);

// Nothing for a <template>, whose content is not a part of the page.
std::span<const GumboNode* const> ChildrenOf(const GumboNode& node);
bool IsHtmlText(const GumboNode& node);
// Empty if it is absent.
std::string_view HtmlAttribute(const GumboElement& element, const char* name);
// In lower case.
std::string TagName(const GumboElement& element);
// All the text in `node`, or in a <template>, whether it is shown or not.
std::string TextInside(const GumboNode& node);

}  // namespace reprise::io::formats

#endif  // REPRISE_INDEX_IO_FORMATS_HTML_TREE_H_
