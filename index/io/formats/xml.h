// Helpers for the XML parts of packages. pugixml expands no entity that a file defines, and loads
// nothing that it points to.

#ifndef REPRISE_INDEX_IO_FORMATS_XML_H_
#define REPRISE_INDEX_IO_FORMATS_XML_H_

#include <initializer_list>
#include <pugixml.hpp>
#include <string>
#include <string_view>

#include "index/io/formats/extract.h"

namespace reprise::io::formats {

// Names are taken without their prefix, which each writer may choose for itself.
std::string_view LocalName(pugi::xml_node node);
pugi::xml_node Child(pugi::xml_node node, std::string_view local_name);
std::string_view Attribute(pugi::xml_node node, std::string_view local_name);

// Follows a child of each name in turn.
pugi::xml_node Descend(pugi::xml_node node, std::initializer_list<std::string_view> local_names);

// Calls `visit` for the nodes below `root` in document order, at any depth. It enters those for
// which `visit` returns true.
template <typename Visitor>
void Walk(pugi::xml_node root, Visitor visit) {
  for (pugi::xml_node node = root.first_child(); !node.empty();) {
    if (visit(node) && !node.first_child().empty()) {
      node = node.first_child();
      continue;
    }
    while (node.next_sibling().empty() && node.parent() != root) node = node.parent();
    node = node.next_sibling();
  }
}

// All the character data below `root`, joined.
std::string TextBelow(pugi::xml_node root);

inline bool IsText(pugi::xml_node node) {
  return node.type() == pugi::node_pcdata || node.type() == pugi::node_cdata;
}

// Parses `bytes` in place, so they must outlive `xml`.
absl::Status ParseXml(std::string_view name, std::string& bytes, pugi::xml_document& xml);

// Parses a part of a package. If it is missing, `xml` stays empty.
absl::Status ParsePart(Package& package, std::string_view name, pugi::xml_document& xml);

// The name of the part that `link`, found in the part `from`, points to.
std::string ResolvePart(std::string_view from, std::string_view link);

absl::Status MissingPart(std::string_view name);

}  // namespace reprise::io::formats

#endif  // REPRISE_INDEX_IO_FORMATS_XML_H_
