#include "index/io/office/ooxml/cell_styles.h"

#include <cmath>
#include <map>

#include "index/io/office/ooxml/office_file.h"

namespace reprise::io::office::ooxml {
namespace {

std::vector<pugi::xml_node> ElementsOf(pugi::xml_node list) {
  std::vector<pugi::xml_node> elements;
  for (const pugi::xml_node node : list) {
    if (node.type() == pugi::node_element) elements.push_back(node);
  }
  return elements;
}

// "AARRGGBB", whose alpha Excel ignores.
Color FromArgb(std::string_view hex) {
  return ParseHexColor(hex.size() == 8 ? hex.substr(2) : hex).value_or(kUnknownColor);
}

// Of the formats that Excel knows by number, those that change what a value reads as.
std::string_view BuiltInFormat(size_t id) {
  if (id == 9 || id == 10) return "0%";
  if ((id >= 14 && id <= 17) || (id >= 27 && id <= 31) || id == 36) return "y-m-d";
  if ((id >= 18 && id <= 21) || id == 45 || id == 47) return "h:m:s";
  return id == 22 ? "y-m-d h:m" : id == 46 ? "[h]:m:s" : "";
}

}  // namespace

CellStyles::CellStyles(pugi::xml_node root, const Theme& theme) : theme_(theme) {
  for (const pugi::xml_node color : ElementsOf(Descend(root, {"colors", "indexedColors"}))) {
    palette_.push_back(FromArgb(Attribute(color, "rgb")));
  }
  // The default palette starts with these, twice over. Its other colours count as unknown.
  for (int i = palette_.empty() ? 0 : 2; i < 2; ++i) {
    palette_.insert(palette_.end(),
                    {kBlack, kWhite, 0xFF0000, 0x00FF00, 0x0000FF, 0xFFFF00, 0xFF00FF, 0x00FFFF});
  }
  std::map<size_t, std::string_view> formats;
  for (const pugi::xml_node format : ElementsOf(Child(root, "numFmts"))) {
    formats[CountIn(Attribute(format, "numFmtId"))] = Attribute(format, "formatCode");
  }
  const std::vector<pugi::xml_node> fonts = ElementsOf(Child(root, "fonts"));
  const std::vector<pugi::xml_node> fills = ElementsOf(Child(root, "fills"));
  for (const pugi::xml_node format : ElementsOf(Child(root, "cellXfs"))) {
    const auto chosen = [&](const std::vector<pugi::xml_node>& list, std::string_view name) {
      const size_t index = CountIn(Attribute(format, name));
      return index < list.size() ? list[index] : pugi::xml_node();
    };
    const size_t id = CountIn(Attribute(format, "numFmtId"));
    CellStyle style{.text = OfFont(chosen(fonts, "fontId")),
                    .number_format = formats.contains(id) ? formats[id] : BuiltInFormat(id)};
    style.text.paper = PaperOf(chosen(fills, "fillId"));
    styles_.push_back(style);
  }
}

Color CellStyles::ColorOf(pugi::xml_node color, Color automatic) const {
  constexpr std::string_view kThemeColors[] = {"lt1",     "dk1",     "lt2",     "dk2",
                                               "accent1", "accent2", "accent3", "accent4",
                                               "accent5", "accent6", "hlink",   "folHlink"};
  Color base = automatic;
  if (const std::string_view theme = Attribute(color, "theme"); !theme.empty()) {
    const size_t index = CountIn(theme);
    base = theme_.Named(index < std::size(kThemeColors) ? kThemeColors[index] : "")
               .value_or(kUnknownColor);
  } else if (const std::string_view rgb = Attribute(color, "rgb"); !rgb.empty()) {
    base = FromArgb(rgb);
  } else if (const std::string_view indexed = Attribute(color, "indexed"); !indexed.empty()) {
    base = CountIn(indexed) < palette_.size() ? palette_[CountIn(indexed)] : kUnknownColor;
  }
  // It may have an exponent: "-4.9989318521683403E-2".
  const double tint = color.attribute("tint").as_double();
  if (!std::isfinite(tint)) return base;
  return WithLightness(base, 1 - std::abs(tint), std::max(tint, 0.0));
}

std::optional<Color> CellStyles::PaperOf(pugi::xml_node fill) const {
  if (!Child(fill, "gradientFill").empty()) return kUnknownColor;
  const pugi::xml_node pattern = Child(fill, "patternFill");
  const std::string_view type = Attribute(pattern, "patternType");
  if (type.empty() || type == "none") return std::nullopt;
  return type == "solid" ? ColorOf(Child(pattern, "fgColor"), kUnknownColor) : kUnknownColor;
}

TextStyle CellStyles::OfFont(pugi::xml_node font) const {
  TextStyle style;
  if (const pugi::xml_node color = Child(font, "color")) style.ink = ColorOf(color, kUnknownColor);
  if (const double size = NumberIn(ValueOf(font, "sz")); size > 0) style.points = size;
  return style;
}

}  // namespace reprise::io::office::ooxml
