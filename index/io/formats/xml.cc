#include "index/io/formats/xml.h"

#include <charconv>
#include <new>

#include "index/base/ascii.h"
#include "index/base/quote.h"

namespace reprise::io::formats {
namespace {

std::string_view WithoutPrefix(std::string_view name) { return name.substr(name.find(':') + 1); }

std::string PercentDecoded(std::string_view link) {
  std::string decoded;
  for (size_t i = 0; i < link.size(); ++i) {
    uint8_t byte = 0;
    const bool escaped =
        link[i] == '%' && i + 2 < link.size() &&
        std::from_chars(&link[i + 1], &link[i + 2] + 1, byte, 16).ptr > &link[i + 2];
    decoded += escaped ? static_cast<char>(byte) : link[i];
    if (escaped) i += 2;
  }
  return decoded;
}

}  // namespace

std::string_view LocalName(pugi::xml_node node) { return WithoutPrefix(node.name()); }

pugi::xml_node Child(pugi::xml_node node, std::string_view local_name) {
  return node.find_child([&](pugi::xml_node child) { return LocalName(child) == local_name; });
}

std::string_view Attribute(pugi::xml_node node, std::string_view local_name) {
  for (const pugi::xml_attribute attribute : node.attributes()) {
    if (WithoutPrefix(attribute.name()) == local_name) return attribute.value();
  }
  return {};
}

pugi::xml_node Descend(pugi::xml_node node, std::initializer_list<std::string_view> local_names) {
  for (const std::string_view name : local_names) node = Child(node, name);
  return node;
}

std::string TextBelow(pugi::xml_node root) {
  std::string text;
  Walk(root, [&](pugi::xml_node node) {
    if (IsText(node)) text += node.value();
    return true;
  });
  return text;
}

absl::Status ParseXml(std::string_view name, std::string& bytes, pugi::xml_document& xml) {
  const pugi::xml_parse_result result = xml.load_buffer_inplace(
      bytes.data(), bytes.size(), pugi::parse_default | pugi::parse_ws_pcdata);
  if (result.status == pugi::status_out_of_memory) throw std::bad_alloc();
  if (result) return absl::OkStatus();
  return absl::InvalidArgumentError(absl::StrCat("damaged: ", base::Quoted(name),
                                                 " is not well-formed XML at byte ", result.offset,
                                                 "; open the file and save it again"));
}

absl::Status ParsePart(Package& package, std::string_view name, pugi::xml_document& xml) {
  const auto part = package.find(name);
  return part == package.end() ? absl::OkStatus() : ParseXml(name, part->second, xml);
}

std::string ResolvePart(std::string_view from, std::string_view link) {
  const std::string target = base::LowerAscii(PercentDecoded(link.substr(0, link.find('#'))));
  std::string name(target.starts_with('/') ? "" : from.substr(0, from.rfind('/') + 1));
  for (std::string_view rest = target; !rest.empty();) {
    const std::string_view step = base::TakeUntil(rest, "/");
    if (step == "..") {
      if (!name.empty()) name.resize(name.rfind('/', name.size() - 2) + 1);
    } else if (!step.empty() && step != ".") {
      absl::StrAppend(&name, base::Absl(step), rest.empty() ? "" : "/");
    }
  }
  return name;
}

absl::Status MissingPart(std::string_view name) {
  return absl::InvalidArgumentError(absl::StrCat("damaged: its part ", base::Quoted(name),
                                                 " is missing; open the file and save it again"));
}

}  // namespace reprise::io::formats
