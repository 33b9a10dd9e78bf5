#include "index/io/office/odf/styles.h"

#include "index/base/ascii.h"
#include "index/io/formats/css_value.h"

namespace reprise::io::office::odf {
namespace {

TextStyle OwnTextStyle(pugi::xml_node definition) {
  TextStyle style;
  const pugi::xml_node paragraph = Child(definition, "paragraph-properties");
  const pugi::xml_node text = Child(definition, "text-properties");
  for (const pugi::xml_node properties : {paragraph, text}) {
    if (const auto paper = ParseHexColor(Attribute(properties, "background-color")))
      style.paper = paper;
  }
  if (const std::string_view height = Attribute(paragraph, "line-height"); !height.empty()) {
    style.line_height = height.ends_with('%') ? 0 : Length(height).value_or(0);
  }
  if (!Attribute(paragraph, "line-height-at-least").empty()) style.line_height = 0;
  style.ink = ParseHexColor(Attribute(text, "color"));
  if (Attribute(text, "use-window-font-color") == "true") style.ink = kUnknownColor;
  // LibreOffice writes an opacity of 0% beside the automatic colour, where it means nothing.
  const double opacity = NumberIn(Attribute(text, "opacity"), 100) / 100;
  if (style.ink.value_or(kUnknownColor) != kUnknownColor)
    style.ink = Translucent(*style.ink, opacity).color;
  for (const char* name : {"text-shadow", "font-relief"}) {
    if (!base::IsOneOf(Attribute(text, name), {"", "none"})) style.edge = kUnknownColor;
  }
  style.points = Length(Attribute(text, "font-size"));
  if (std::string_view position = Attribute(text, "text-position"); !position.empty()) {
    base::TakeUntil(position, " ");
    style.scale = NumberIn(position, 100) / 100;
  }
  if (const double width = NumberIn(Attribute(text, "text-scale")); width > 0)
    style.width = width / 100;
  if (const std::string_view spacing = Attribute(text, "letter-spacing"); !spacing.empty()) {
    style.spacing = Length(spacing).value_or(0);
  }
  if (const std::string_view display = Attribute(text, "display"); !display.empty()) {
    style.vanished = display == "none";
  }
  return style;
}

ParagraphFormat OwnParagraphFormat(pugi::xml_node style) {
  const pugi::xml_node properties = Child(style, "paragraph-properties");
  const auto length = [&](std::string_view name) {
    const std::string_view value = Attribute(properties, name);
    // A percentage is of the parent style's length.
    return value.ends_with('%') ? std::nullopt : Length(value);
  };
  const std::string_view shown_name = Attribute(style, "display-name");
  return {.role = formats::RoleOfStyle(shown_name.empty() ? Attribute(style, "name") : shown_name),
          .indent = length("margin-left"),
          .first_line = length("text-indent")};
}

// An attribute of any of a style's properties but those of its letters.
std::string_view OwnProperty(pugi::xml_node style, std::string_view attribute) {
  for (const pugi::xml_node properties : style) {
    if (LocalName(properties) == "text-properties") continue;
    if (const std::string_view value = Attribute(properties, attribute); !value.empty())
      return value;
  }
  return {};
}

}  // namespace

std::optional<double> Length(std::string_view value) {
  return formats::CssPoints(value, formats::Look().points);
}

Styles::Styles(pugi::xml_node common, pugi::xml_node automatic) {
  Read(Child(common, "styles"), true);
  if (common != automatic) Read(Child(common, "automatic-styles"), false);
  Read(Child(automatic, "automatic-styles"), true);
  // Pages of several colours are not told apart.
  for (const pugi::xml_node master : Child(common, "master-styles")) {
    const Name layout = {"page-layout", Attribute(master, "page-layout-name")};
    for (const Name style : {layout, Name{"drawing-page", Attribute(master, "style-name")}}) {
      const Color paper = style.name.empty() ? kTransparent : FillOf(style).color;
      if (paper == kTransparent || !Contrasts(paper, *page_.paper)) continue;
      page_.paper = page_.paper == kWhite && master == Child(master.parent(), "master-page")
                        ? paper
                        : kUnknownColor;
    }
  }
  page_ = page_.With(OwnTextStyle(Find({"paragraph", ""})));
}

void Styles::Read(pugi::xml_node group, bool with_styles) {
  for (const pugi::xml_node style : group) {
    const std::string_view kind = LocalName(style);
    const std::string_view name = Attribute(style, "name");
    const std::string_view family = Attribute(style, "family");
    if (kind == "page-layout") {
      styles_[{kind, name}] = style;
      for (const char* side : {"page-width", "page-height"}) {
        page_size_ = std::max(page_size_, Length(OwnProperty(style, side)).value_or(0));
      }
    } else if (kind == "style" || kind == "default-style") {
      if (!with_styles && family != "drawing-page") continue;
      styles_[{family, name}] = style;
      if (kind == "style" && base::IsOneOf(family, {"paragraph", ""})) {
        paragraphs_.Define(name, Attribute(style, "parent-style-name"), OwnParagraphFormat(style));
      }
    } else if (with_styles && base::IsOneOf(kind, {"number-style", "text-style"})) {
      styles_[{"number", name}] = style;
    }
  }
}

Styles::Name Styles::Of(pugi::xml_node node) {
  const std::string_view kind = LocalName(node);
  const std::string_view name = Attribute(node, "style-name");
  if (const pugi::xml_attribute own = node.attribute("presentation:style-name")) {
    return {"presentation", own.value()};
  }
  if (kind == "p" || kind == "h") return {"paragraph", name};
  if (kind == "span" || kind == "a") return {"text", name};
  if (kind == "page" || kind == "master-page") return {"drawing-page", name};
  if (kind == "covered-table-cell") return {"table-cell", name};
  if (kind == "section" || kind.starts_with("table")) return {kind, name};
  return {"graphic", name};
}

pugi::xml_node Styles::Find(Name style) const {
  auto found = styles_.find(style);
  if (found == styles_.end()) found = styles_.find({"", style.name});
  return found == styles_.end() ? pugi::xml_node() : found->second;
}

std::vector<pugi::xml_node> Styles::Lineage(Name style) const {
  constexpr size_t kMaxAncestors = 32;  // Parents may form a circle.
  std::vector<pugi::xml_node> lineage;
  while (!style.name.empty() && lineage.size() <= kMaxAncestors) {
    lineage.push_back(Find(style));
    style.name = Attribute(lineage.back(), "parent-style-name");
  }
  return lineage;
}

std::string_view Styles::Property(Name style, std::string_view attribute) const {
  for (const pugi::xml_node ancestor : Lineage(style)) {
    if (const std::string_view value = OwnProperty(ancestor, attribute); !value.empty())
      return value;
  }
  return OwnProperty(Find({style.family, ""}), attribute);
}

const TextStyle& Styles::TextOf(Name style) const {
  const auto [entry, is_new] = text_cache_.try_emplace(style);
  if (!is_new) return entry->second;
  const std::vector<pugi::xml_node> lineage = Lineage(style);
  for (auto ancestor = lineage.rbegin(); ancestor != lineage.rend(); ++ancestor) {
    entry->second.Add(OwnTextStyle(*ancestor));
  }
  return entry->second;
}

Paint Styles::FillOf(Name style, bool is_shape) const {
  const auto [entry, is_new] = fill_cache_.try_emplace({style, is_shape});
  Paint& paint = entry->second;
  if (!is_new) return paint;
  const std::string_view fill = Property(style, "fill");
  const std::optional<Color> background = ParseHexColor(Property(style, "background-color"));
  const double opacity = NumberIn(Property(style, "opacity"), 100) / 100 *
                         (1 - NumberIn(Property(style, "background-transparency")) / 100);
  if (fill == "solid" || (fill.empty() && is_shape && !background)) {
    paint =
        Translucent(ParseHexColor(Property(style, "fill-color")).value_or(kUnknownColor), opacity);
    paint.opaque &= Property(style, "opacity-name").empty() && !fill.empty();
  } else if (!fill.empty() && fill != "none") {
    paint = {.color = kUnknownColor};
  } else if (background && (fill.empty() || style.family != "graphic")) {
    paint = Translucent(*background, opacity);
  }
  return paint;
}

pugi::xml_node Styles::NumberFormatOf(std::string_view name) const {
  for (const pugi::xml_node ancestor : Lineage({"table-cell", name})) {
    const std::string_view format = Attribute(ancestor, "data-style-name");
    if (!format.empty()) return Find({"number", format});
  }
  return {};
}

}  // namespace reprise::io::office::odf
