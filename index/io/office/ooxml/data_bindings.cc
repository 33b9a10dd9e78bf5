#include "index/io/office/ooxml/data_bindings.h"

#include "index/base/ascii.h"

namespace reprise::io::office::ooxml {
namespace {

std::string WithoutSpace(std::string text) {
  std::erase_if(text, absl::ascii_isspace);
  return text;
}

}  // namespace

void DataBindings::Add(pugi::xml_node properties) {
  // Dates, lists and pictures are shown in another form than they are kept in.
  std::string_view path = Attribute(Child(properties, "dataBinding"), "xpath");
  if (path.empty() || Child(properties, "text").empty()) return;
  path.remove_prefix(path.find_last_of("/:") + 1);
  elements_.insert(base::TakeUntil(path, "["));
  std::string saved;
  Walk(Child(properties.parent(), "sdtContent"), [&](pugi::xml_node node) {
    if (LocalName(node) == "t") saved += TextBelow(node);
    return LocalName(node) != "sdt";
  });
  saved_.insert(WithoutSpace(std::move(saved)));
}

void DataBindings::AddStaleValues(OfficeFile& file, const std::string& main) {
  if (elements_.empty()) return;
  std::vector<std::string> parts = file.AllLinked(main, "customXml");
  parts.push_back(file.Linked("", "core-properties"));
  for (const std::string& part : parts) {
    Walk(file.parts.OptionalRoot(part), [&](pugi::xml_node node) {
      const bool is_bound = IsText(node) && elements_.contains(LocalName(node.parent()));
      if (is_bound && saved_.insert(WithoutSpace(node.value())).second)
        file.output.AddAppendix(node.value());
      return true;
    });
  }
}

}  // namespace reprise::io::office::ooxml
