#include "index/io/office/ooxml/office_file.h"

#include "index/base/ascii.h"

namespace reprise::io::office::ooxml {
namespace {

// Whether the prefix stands for a namespace of Office. One that is not declared is taken to.
bool IsOfficePrefix(pugi::xml_node node, std::string_view prefix) {
  const std::string declaration = "xmlns:" + std::string(prefix);
  for (; !node.empty(); node = node.parent()) {
    if (const pugi::xml_attribute uri = node.attribute(declaration.c_str())) {
      return base::Contains(uri.value(), "microsoft") || base::Contains(uri.value(), "openxml") ||
             base::Contains(uri.value(), "ooxml");
    }
  }
  return true;
}

}  // namespace

const OfficeFile::Links& OfficeFile::LinksOf(const std::string& from) {
  const auto [entry, is_new] = links_.try_emplace(from);
  if (!is_new) return entry->second;
  const size_t name = from.rfind('/') + 1;
  for (const pugi::xml_node link :
       parts.Root(from.substr(0, name) + "_rels/" + from.substr(name) + ".rels")) {
    if (link.type() != pugi::node_element || Attribute(link, "TargetMode") == "External") continue;
    const std::string_view type = Attribute(link, "Type");
    const std::string target = ResolvePart(from, Attribute(link, "Target"));
    entry->second.by_id.emplace(Attribute(link, "Id"), target);
    entry->second.by_type.emplace(type.substr(type.rfind('/') + 1), target);
  }
  return entry->second;
}

std::string OfficeFile::Target(const std::string& from, std::string_view id) {
  const Links& links = LinksOf(from);
  const auto link = links.by_id.find(id);
  return link == links.by_id.end() ? "" : link->second;
}

std::vector<std::string> OfficeFile::AllLinked(const std::string& from, std::string_view type) {
  std::vector<std::string> targets;
  const auto [first, last] = LinksOf(from).by_type.equal_range(type);
  for (auto link = first; link != last; ++link) targets.push_back(link->second);
  return targets;
}

std::string OfficeFile::Linked(const std::string& from, std::string_view type) {
  const auto [first, last] = LinksOf(from).by_type.equal_range(type);
  return first == last ? "" : first->second;
}

std::string_view LinkId(pugi::xml_node node) {
  for (const pugi::xml_attribute attribute : node.attributes()) {
    if (std::string_view(attribute.name()).ends_with(":id")) return attribute.value();
  }
  return Attribute(node, "id");
}

std::string_view ValueOf(pugi::xml_node properties, std::string_view name) {
  return Attribute(Child(properties, name), "val");
}

bool IsTrue(std::string_view value) { return base::IsOneOf(value, {"1", "true", "on", "t"}); }

bool IsFalse(std::string_view value) { return base::IsOneOf(value, {"0", "false", "off", "f"}); }

pugi::xml_node ChosenBranch(pugi::xml_node alternatives) {
  for (const pugi::xml_node branch : alternatives) {
    if (LocalName(branch) != "Choice") continue;
    bool understood = true;
    for (std::string_view needs = Attribute(branch, "Requires"); understood && !needs.empty();) {
      understood = IsOfficePrefix(branch, base::TakeUntil(needs, " "));
    }
    if (understood) return branch;
  }
  return Child(alternatives, "Fallback");
}

}  // namespace reprise::io::office::ooxml
