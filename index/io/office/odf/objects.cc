// Pictures and embedded objects.
#include <set>

#include "index/base/ascii.h"
#include "index/io/office/common/binary.h"
#include "index/io/office/common/embedded.h"
#include "index/io/office/odf/document.h"

namespace reprise::io::office::odf {
namespace {

// Titles, and the names of series and categories. Numbers are data rather than text.
void WriteOdfChart(pugi::xml_node chart, Sight sight, TextBuilder& text) {
  std::set<std::string> written;
  Walk(chart, [&](pugi::xml_node node) {
    if (LocalName(node) == "p") {
      if (const auto [label, is_new] = written.insert(TextBelow(node)); is_new) {
        text.AppendWords(*label, sight);
        text.Add(Gap::kLine);
      }
      return false;
    }
    return Attribute(node, "value-type") != "float";
  });
}

void WriteObject(const Document& outer, pugi::xml_node object, bool vanished, int depth) {
  pugi::xml_node content = object.find_child([](pugi::xml_node node) {
    return base::IsOneOf(LocalName(node), {"document", "math"});
  });
  pugi::xml_node styles = content;
  std::string folder = outer.folder;
  if (content.empty()) {
    folder = ResolvePart(folder, Attribute(object, "href"));
    if (!folder.ends_with('/')) folder += '/';
    if (!outer.parts.Has(folder + "content.xml")) return RemarkOnLinkedFile(outer.output);
    content = outer.parts.Take(folder + "content.xml");
    styles = outer.parts.OptionalRoot(folder + "styles.xml");
  }
  // A document takes far more of the stack than an element.
  constexpr int kDepthOfDocument = 100;
  if (content.empty() || !outer.output.text().MayEnter(depth + kDepthOfDocument)) return;
  const Diversion appendix(outer.output, Place::kAppendix);
  const Sight sight = vanished ? Sight::kGone : Sight::kSeen;
  if (LocalName(content) == "math") {
    WriteFormula(content, sight, outer.output.text());
  } else if (vanished || !Descend(content, {"body", "chart"}).empty()) {
    WriteOdfChart(Child(content, "body"), sight, outer.output.text());
  } else {
    WriteDocument(Document(outer.parts, outer.output, folder, content, styles),
                  depth + kDepthOfDocument);
  }
}

}  // namespace

void WriteFormula(pugi::xml_node math, Sight sight, TextBuilder& text) {
  Walk(math, [&](pugi::xml_node node) {
    const std::string_view name = LocalName(node);
    if (!base::IsOneOf(name, {"mi", "mn", "mo", "ms", "mtext"}))
      return !name.starts_with("annotation");
    // Symbols run together as they do in Word's equations.
    const bool is_word = name == "mtext" || base::CountCodePoints(TextBelow(node)) > 1;
    if (is_word) text.Add(Gap::kSpace);
    text.AppendWords(TextBelow(node), sight);
    if (is_word) text.Add(Gap::kSpace);
    return false;
  });
}

std::string ImageBytes(const Document& document, pugi::xml_node image) {
  if (const pugi::xml_node data = Child(image, "binary-data"))
    return FromBase64(data.child_value());
  return std::string(document.parts.Bytes(ResolvePart(document.folder, Attribute(image, "href"))));
}

void WriteFrameObject(const Document& document, pugi::xml_node frame, bool vanished, int depth) {
  Output& output = document.output;
  output.AddDescription(TextBelow(Child(frame, "desc")));
  // The children are forms of one thing, from the best.
  if (const pugi::xml_node object = Child(frame, "object")) {
    return WriteObject(document, object, vanished, depth);
  }
  if (vanished || !Child(frame, "table").empty()) return;
  if (const pugi::xml_node object = Child(frame, "object-ole")) {
    const std::string_view link = Attribute(object, "href");
    if (!link.empty() && !document.parts.IsFirstUse(ResolvePart(document.folder, link))) return;
    if (AddEmbeddedFile(ImageBytes(document, object), output)) return;
  }
  // A vector picture is followed by a bitmap of it, which OCR can read whatever it holds.
  pugi::xml_node image;
  for (const pugi::xml_node child : frame) {
    if (LocalName(child) == "image") image = child;
  }
  if (image.empty()) return;
  output.AddPicture(ImageBytes(document, image), Length(Attribute(frame, "width")).value_or(0),
                    Length(Attribute(frame, "height")).value_or(0));
}

}  // namespace reprise::io::office::odf
