#include "index/io/office/ooxml/word_styles.h"

#include <charconv>

#include "index/base/ascii.h"
#include "index/io/formats/css_value.h"
#include "index/io/office/ooxml/office_file.h"

namespace reprise::io::office::ooxml {
namespace {

using formats::Look;
using formats::RoleOfStyle;

// What the properties of a paragraph set.
ParagraphFormat WordParagraphFormat(pugi::xml_node properties) {
  const pugi::xml_node indents = Child(properties, "ind");
  const auto length = [&](const std::string& name) -> std::optional<double> {
    // East Asian documents measure in hundredths of a character.
    std::string_view characters = Attribute(indents, name + "Chars");
    const double hundredths = TakeNumber(characters).value_or(0);
    if (hundredths != 0) return hundredths / 100 * Look().points;
    return WordPoints(Attribute(indents, name));
  };
  ParagraphFormat format;
  if (!indents.empty()) {
    format = {.indent = length("start"), .first_line = length("firstLine")};
    if (!format.indent) format.indent = length("left");
    if (const std::optional<double> hanging = length("hanging")) format.first_line = -*hanging;
  }
  if (const pugi::xml_node numbering = Child(properties, "numPr")) {
    format.in_list_or_table = ValueOf(numbering, "numId") != "0";
  }
  return format;
}

// Two hexadecimal digits, as a share of 1.
double HexShare(std::string_view hex) {
  uint8_t value = 0xFF;
  std::from_chars(hex.begin(), hex.end(), value, 16);
  return value / 255.0;
}

// The name under which a region of a table's style is kept. Bands end at the first letter of their
// direction.
std::string RegionKey(std::string_view id, std::string_view region) {
  if (region.starts_with("band")) region = region.substr(0, sizeof("band1"));
  return std::string(id).append("\n").append(region);
}

}  // namespace

std::optional<double> WordPoints(std::string_view value) {
  std::string_view unit = value;
  const std::optional<double> number = TakeNumber(unit);
  return number && unit.empty() ? *number / 20 : formats::CssPoints(value, Look().points);
}

WordStyles::WordStyles(pugi::xml_node root, const Theme& theme) : theme_(theme) {
  defaults_ = OfProperties(Descend(root, {"docDefaults", "rPrDefault", "rPr"}));
  for (const pugi::xml_node style : root) {
    if (LocalName(style) == "style") Define(style);
  }
}

void WordStyles::Define(pugi::xml_node style) {
  const std::string_view id = Attribute(style, "styleId");
  const std::string_view parent = ValueOf(style, "basedOn");
  const auto all_of = [&](pugi::xml_node holder) {
    TextStyle all;
    for (const char* name : {"tblPr", "tcPr", "pPr", "rPr"}) {
      all = all.With(OfProperties(Child(holder, name)));
    }
    return all;
  };
  TextStyle own = all_of(style);
  // A style without shading takes away that of the one that it is based on.
  if (!own.paper) own.paper = OfProperties(Child(style, "pPr")).paper;
  styles_.Define(id, parent, own);
  if (Attribute(style, "type") == "table") {
    for (const char* region :
         {"band1V", "band2V", "band1H", "band2H", "firstCol", "lastCol", "firstRow", "lastRow"}) {
      const pugi::xml_node formats = style.find_child([&](pugi::xml_node child) {
        return LocalName(child) == "tblStylePr" && Attribute(child, "type").starts_with(region);
      });
      styles_.Define(RegionKey(id, region), RegionKey(parent, region), all_of(formats));
    }
  }
  ParagraphFormat format = WordParagraphFormat(Child(style, "pPr"));
  // Word translates the ids of its own styles, and leaves their names in English.
  format.role = RoleOfStyle(ValueOf(style, "name"));
  if (!format.role) format.role = RoleOfStyle(id);
  paragraph_styles_.Define(id, parent, format);
  if (base::IsOneOf(ValueOf(style, "name"), {"HTML Top of Form", "HTML Bottom of Form"})) {
    form_styles_.insert(id);
  }
  if (Attribute(style, "type") == "paragraph" && IsTrue(Attribute(style, "default"))) {
    default_style_ = id;
  }
}

std::optional<Color> WordStyles::ColorOf(pugi::xml_node node, std::string_view attribute) const {
  // The theme's colour wins over the plain one that is given beside it.
  const bool is_fill = attribute == "fill";
  const auto themed = theme_.Named(Attribute(node, is_fill ? "themeFill" : "themeColor"));
  if (!themed) return ParseHexColor(Attribute(node, attribute));
  const double tint = HexShare(Attribute(node, is_fill ? "themeFillTint" : "themeTint"));
  const double shade = HexShare(Attribute(node, is_fill ? "themeFillShade" : "themeShade"));
  return WithLightness(*themed, tint * shade, 1 - tint);
}

Color WordStyles::Shading(pugi::xml_node shading) const {
  const std::string_view pattern = Attribute(shading, "val");
  const std::optional<Color> fill = ColorOf(shading, "fill");
  if (base::IsOneOf(pattern, {"", "clear", "nil"})) return fill.value_or(kTransparent);
  if (pattern != "solid" && !pattern.starts_with("pct")) return kUnknownColor;
  const double share = pattern == "solid" ? 1 : NumberIn(pattern.substr(3)) / 100;
  return Mix(fill.value_or(kWhite), ColorOf(shading, "color").value_or(kBlack), share);
}

TextStyle WordStyles::OfProperties(pugi::xml_node properties) const {
  TextStyle style;
  if (properties.first_child().empty()) return style;
  std::optional<Color> highlight;
  std::optional<Paint> text_fill;
  std::optional<double> complex_points;
  bool is_complex_script = false;
  for (const pugi::xml_node property : properties) {
    const std::string_view name = LocalName(property);
    const std::string_view value = Attribute(property, "val");
    if (name == "vanish") {
      style.vanished = !IsFalse(value);
    } else if (name == "color") {
      style.ink = ColorOf(property, "val").value_or(kUnknownColor);
    } else if (name == "textFill") {
      text_fill = theme_.FillIn(property);
    } else if (name == "textOutline" || name == "glow" || name == "shadow") {
      style.edge = theme_.EdgeIn(properties);
    } else if ((name == "emboss" || name == "imprint") && !IsFalse(value)) {
      style.edge = kUnknownColor;
    } else if ((name == "sz" || name == "szCs") && NumberIn(value) > 0) {
      (name == "sz" ? style.points : complex_points) =
          NumberIn(value) / (value.ends_with("pt") ? 1 : 2);
    } else if (name == "rtl" || name == "cs") {
      is_complex_script |= !IsFalse(value);
    } else if (name == "w" && NumberIn(value) > 0) {
      style.width = NumberIn(value) / 100;
    } else if (name == "spacing" && !value.empty()) {
      style.spacing = WordPoints(value);
    } else if (name == "spacing" && !Attribute(property, "line").empty()) {
      const bool exact = Attribute(property, "lineRule") == "exact";
      style.line_height = exact ? WordPoints(Attribute(property, "line")) : 0;
    } else if (name == "fitText" ||
               (name == "trHeight" && Attribute(property, "hRule") == "exact")) {
      style.line_height = WordPoints(value);
    } else if (name == "highlight" && value != "none") {
      highlight = value == "white" ? kWhite : value == "black" ? kBlack : kUnknownColor;
    } else if (name == "shd") {
      style.paper = Shading(property);
    }
  }
  if (highlight) style.paper = highlight;
  if (text_fill) style.ink = text_fill->color;
  if (is_complex_script && complex_points) style.points = complex_points;
  return style;
}

TextStyle WordStyles::OfRegion(std::string_view id, std::string_view region) const {
  return styles_.Find(RegionKey(id, region));
}

std::string_view WordStyles::StyleOfParagraph(pugi::xml_node properties) const {
  const std::string_view id = ValueOf(properties, "pStyle");
  return id.empty() ? default_style_ : id;
}

ParagraphFormat WordStyles::FormatOfParagraph(pugi::xml_node properties) const {
  const std::string_view id = StyleOfParagraph(properties);
  ParagraphFormat format = paragraph_styles_.Find(id);
  if (!format.role) format.role = RoleOfStyle(id);  // The file may not define it.
  format.Add(WordParagraphFormat(properties));
  return format;
}

}  // namespace reprise::io::office::ooxml
