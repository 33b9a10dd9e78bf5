#include "index/io/office/ooxml/word_shapes.h"

#include "index/base/ascii.h"
#include "index/io/formats/css_value.h"
#include "index/io/office/ooxml/drawing.h"

namespace reprise::io::office::ooxml {
namespace {

bool IsVmlShape(std::string_view name) {
  return base::IsOneOf(name, {"shape", "rect", "roundrect", "oval", "group"});
}

// A property in the attribute `style`, which has the syntax of CSS.
std::string_view VmlProperty(pugi::xml_node shape, std::string_view name) {
  for (std::string_view rest = Attribute(shape, "style"); !rest.empty();) {
    std::string_view declaration = base::TakeUntil(rest, ";");
    if (base::Trim(base::TakeUntil(declaration, ":")) == name) return base::Trim(declaration);
  }
  return {};
}

bool IsBeyondPage(double offset, double length, double page_size) {
  return IsOffPage(offset < 0 ? std::min(offset + length, 0.0) : offset, page_size);
}

WordFrame VmlFrame(pugi::xml_node shape, double page_size) {
  const auto length = [&](std::string_view name) {
    return formats::CssPoints(VmlProperty(shape, name), 0).value_or(0);
  };
  WordFrame frame{.width = length("width"),
                  .height = length("height"),
                  .floats = VmlProperty(shape, "position") == "absolute"};
  frame.behind_text = frame.floats && NumberIn(VmlProperty(shape, "z-index")) < 0;
  frame.over_text = frame.floats && !frame.behind_text &&
                    base::IsOneOf(Attribute(Child(shape, "wrap"), "type"), {"", "none"});
  frame.hidden = IsBeyondPage(length("margin-left"), frame.width, page_size) ||
                 IsBeyondPage(length("margin-top"), frame.height, 2 * page_size);
  return frame;
}

WordFrame DrawingFrame(pugi::xml_node node, double page_size) {
  const pugi::xml_node extent = Child(node, "extent");
  WordFrame frame{.width = NumberIn(Attribute(extent, "cx")) / kEmusPerPoint,
                  .height = NumberIn(Attribute(extent, "cy")) / kEmusPerPoint,
                  .floats = LocalName(node) == "anchor",
                  .behind_text = IsTrue(Attribute(node, "behindDoc"))};
  frame.over_text = frame.floats && !frame.behind_text && !Child(node, "wrapNone").empty();
  const auto is_beyond = [&](std::string_view axis, double length, double size) {
    const pugi::xml_node position = Child(node, axis);
    const double offset = NumberIn(Child(position, "posOffset").child_value()) / kEmusPerPoint;
    if (Attribute(position, "relativeFrom") != "page") return IsBeyondPage(offset, length, size);
    return offset + length < 0 || offset > page_size;
  };
  // A frame may hang a page's height above its paragraph.
  frame.hidden = IsTrue(Attribute(Child(node, "docPr"), "hidden")) ||
                 is_beyond("positionH", frame.width, page_size) ||
                 is_beyond("positionV", frame.height, 2 * page_size);
  return frame;
}

}  // namespace

bool IsWordFrame(pugi::xml_node node) {
  const std::string_view name = LocalName(node);
  return name == "anchor" || name == "inline" || IsVmlShape(name);
}

WordFrame FrameOf(pugi::xml_node node, const WordFrame& outer, double page_size) {
  constexpr double kLargestSpeck = 2;
  // The shapes in a group of VML have units of their own, and take the group's frame.
  WordFrame frame = LocalName(node.parent()) == "group" ? outer
                    : IsVmlShape(LocalName(node))       ? VmlFrame(node, page_size)
                                                        : DrawingFrame(node, page_size);
  const double size = std::max(frame.width, frame.height);
  frame.hidden |=
      VmlProperty(node, "visibility") == "hidden" || (size > 0 && size <= kLargestSpeck);
  return frame;
}

std::optional<Paint> FillOfWordShape(pugi::xml_node node, const Theme& theme) {
  const std::string_view name = LocalName(node);
  if (name == "wsp") return theme.FillOfShape(node).value_or(Paint());
  if (!IsVmlShape(name) || name == "group") return std::nullopt;
  const pugi::xml_node fill = Child(node, "fill");
  if (!Child(node, "imagedata").empty()) return Paint{.color = kUnknownColor};
  if (IsFalse(Attribute(node, "filled")) || IsFalse(Attribute(fill, "on"))) return Paint();
  if (!base::IsOneOf(Attribute(fill, "type"), {"", "solid"})) return Paint{.color = kUnknownColor};
  std::string_view color = Attribute(node, "fillcolor");
  if (color.empty()) color = Attribute(fill, "color");
  // The index of a theme's colour may follow: "#4f81bd [3204]".
  const std::optional<Color> known =
      formats::CssColor(base::LowerAscii(base::TakeUntil(color, " ")));
  const std::string_view opacity = Attribute(fill, "opacity");
  return Translucent(known.value_or(kWhite),
                     NumberIn(opacity, 1) / (opacity.ends_with('f') ? 65536 : 1));
}

bool AddFloatingShapes(pugi::xml_node block, const Theme& theme, double page_size,
                       FloatingShapes& shapes) {
  WordFrame frame;
  bool has_shape = false;
  bool ends_page = false;
  Walk(block, [&](pugi::xml_node node) {
    const std::string_view name = LocalName(node);
    if (name == "lastRenderedPageBreak" || (name == "br" && Attribute(node, "type") == "page")) {
      if (!has_shape) shapes.EndPage();
      ends_page = has_shape;
    }
    if (IsWordFrame(node)) frame = FrameOf(node, frame, page_size);
    const std::optional<Paint> fill =
        name == "pic" ? Paint{.color = kUnknownColor} : FillOfWordShape(node, theme);
    if (fill && !frame.hidden) {
      shapes.Add(fill->color, frame.width, frame.height, frame.behind_text);
      has_shape = true;
    }
    return !name.ends_with("Pr") && name != "Fallback" && name != "txbxContent";
  });
  return ends_page;
}

}  // namespace reprise::io::office::ooxml
