#include "index/io/markup/word_2003.h"

#include <map>
#include <sstream>

#include "index/base/ascii.h"
#include "index/io/encoding/encoding.h"
#include "index/io/formats/xml.h"
#include "index/io/markup_signs.h"

namespace reprise::io::markup {
namespace {

class FlatPackage {
 public:
  FlatPackage() {
    root_.append_attribute("xmlns:pkg") = "http://schemas.microsoft.com/office/2006/xmlPackage";
    Relate(AddXml("/_rels/.rels", "Relationships"), "officeDocument", "word/document.xml");
    links_ = AddXml("/word/_rels/document.xml.rels", "Relationships");
  }

  // Each returns the root of the new part.
  pugi::xml_node AddXml(const std::string& name, const char* root) {
    return AddPart(name).append_child("pkg:xmlData").append_child(root);
  }
  pugi::xml_node AddLinked(const std::string& kind) {
    Relate(links_, kind, kind + ".xml");
    return AddXml("/word/" + kind + ".xml", ("w:" + kind).c_str());
  }

  // Returns the id of the link to it.
  std::string AddImage(const char* base64) {
    const std::string name = absl::StrCat("media/image", links_made_, ".png");
    AddPart("/word/" + name).append_child("pkg:binaryData").text() = base64;
    return Relate(links_, "image", name);
  }

  std::string Serialize() const {
    std::ostringstream bytes;
    xml_.save(bytes, "", pugi::format_raw, pugi::encoding_utf8);
    return std::move(bytes).str();
  }

 private:
  pugi::xml_node AddPart(const std::string& name) {
    pugi::xml_node part = root_.append_child("pkg:part");
    part.append_attribute("pkg:name") = name.c_str();
    return part;
  }

  std::string Relate(pugi::xml_node links, const std::string& kind, const std::string& target) {
    std::string id = absl::StrCat("rId", ++links_made_);
    pugi::xml_node link = links.append_child("Relationship");
    link.append_attribute("Id") = id.c_str();
    link.append_attribute("Type") =
        ("http://schemas.openxmlformats.org/officeDocument/2006/relationships/" + kind).c_str();
    link.append_attribute("Target") = target.c_str();
    return id;
  }

  pugi::xml_document xml_;
  pugi::xml_node root_ = xml_.append_child("pkg:package");
  pugi::xml_node links_;
  int links_made_ = 0;
};

// Copies the markup of 2003, with the names and places that its elements have had since.
class WordUpgrader {
 public:
  absl::StatusOr<std::string> Upgrade(pugi::xml_node root) {
    pugi::xml_node document = package_.AddXml("/word/document.xml", "w:document");
    if (const pugi::xml_node color = formats::Child(formats::Child(root, "bgPict"), "background")) {
      const std::string_view value = formats::Attribute(color, "bgcolor");
      document.append_child("w:background").append_attribute("w:color") =
          std::string(base::TrimStart(value, "#")).c_str();
    }
    CopyChildren(formats::Child(root, "styles"), package_.AddLinked("styles"), 0);
    CopyChildren(formats::Child(root, "body"), document.append_child("w:body"), 0);
    if (too_deep_) {
      return absl::InvalidArgumentError(
          absl::StrCat("its markup is nested deeper than the limit of ", formats::kMaxMarkupDepth,
                       "; save it as DOCX"));
    }
    return package_.Serialize();
  }

 private:
  void CopyChildren(pugi::xml_node from, pugi::xml_node to, int depth) {
    too_deep_ |= depth > formats::kMaxMarkupDepth;
    for (const pugi::xml_node child : from) {
      if (too_deep_) return;
      if (formats::IsText(child)) to.append_child(pugi::node_pcdata).set_value(child.value());
      if (child.type() != pugi::node_element) continue;
      if (const pugi::xml_node place = Place(child, to)) CopyChildren(child, place, depth + 1);
    }
  }

  // Makes what stands for `element` in `parent`. Returns where its children go, if anywhere.
  [[gnu::noinline]] pugi::xml_node Place(pugi::xml_node element, pugi::xml_node parent) {
    const std::string name(formats::LocalName(element));
    if (base::IsOneOf(name, {"sect", "sub-section", "pBdrGroup", "content"})) return parent;
    if (name == "annotation") {
      const std::string_view type = formats::Attribute(element, "type");
      if (type == "Word.Deletion") return parent.append_child("w:del");
      return type == "Word.Insertion" ? parent : pugi::xml_node();
    }
    if (name == "footnote" || name == "endnote") {
      const auto [notes, is_new] = notes_.try_emplace(name);
      if (is_new) notes->second = package_.AddLinked(name + "s");
      pugi::xml_node note = notes->second.append_child(element.name());
      note.append_attribute("w:id") = ++notes_made_;
      parent.append_child(("w:" + name + "Reference").c_str()).append_attribute("w:id") =
          notes_made_;
      return note;
    }
    if (name == "binData") {
      images_[formats::Attribute(element, "name")] = package_.AddImage(element.child_value());
      return {};
    }
    pugi::xml_node copy = parent.append_child(element.name());
    for (const pugi::xml_attribute attribute : element.attributes()) {
      const bool is_first_line = std::string_view(attribute.name()).ends_with(":first-line");
      copy.append_attribute(is_first_line ? "w:firstLine" : attribute.name()) = attribute.value();
    }
    if (name == "listPr") copy.set_name("w:numPr");
    if (name == "imagedata")
      copy.append_attribute("r:id") = images_[formats::Attribute(element, "src")].c_str();
    if (name == "style" && formats::Attribute(element, "default") == "on")
      copy.attribute("w:default") = "1";
    return copy;
  }

  FlatPackage package_;
  std::map<std::string, pugi::xml_node> notes_;     // Their parts, by kind.
  std::map<std::string_view, std::string> images_;  // The ids of their links, by name.
  int notes_made_ = 0;
  bool too_deep_ = false;
};

}  // namespace

std::string NameOfRoot(std::string_view bytes) {
  const std::string head = encoding::DecodeHead(bytes.substr(0, 16 << 10), "");
  const std::string markup = FirstMarkup(base::TrimStart(head));
  std::string_view tag = base::TrimStart(markup, "<");
  return std::string(base::TakeUntil(tag, " \t\r\n/>"));
}

absl::StatusOr<std::string> Word2003AsFlatPackage(std::string bytes) {
  pugi::xml_document xml;
  RETURN_IF_ERROR(formats::ParseXml("the document", bytes, xml));
  return WordUpgrader().Upgrade(xml.document_element());
}

}  // namespace reprise::io::markup
