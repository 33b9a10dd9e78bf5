#include "index/io/office/ooxml/theme.h"

#include <algorithm>
#include <cmath>

#include "index/base/ascii.h"
#include "index/io/office/ooxml/office_file.h"

namespace reprise::io::office::ooxml {
namespace {

// A percentage, in thousandths unless it has the sign, as a share of 1.
double Share(std::string_view value) {
  return NumberIn(value) / (value.ends_with('%') ? 100 : 1e5);
}

std::string_view ShortColorName(std::string_view name) {
  constexpr std::pair<std::string_view, std::string_view> kNames[] = {
      {"background1", "bg1"}, {"text1", "tx1"},  {"background2", "bg2"},
      {"text2", "tx2"},       {"light1", "lt1"}, {"dark1", "dk1"},
      {"light2", "lt2"},      {"dark2", "dk2"},  {"hyperlink", "hlink"},
      {"t1", "tx1"},          {"t2", "tx2"},     {"followedHyperlink", "folHlink"},
  };
  for (const auto& [word, drawing] : kNames) {
    if (word == name) return drawing;
  }
  return name;
}

}  // namespace

Theme::Theme(pugi::xml_node root) : styles_(Descend(root, {"themeElements", "fmtScheme"})) {
  for (const pugi::xml_node entry : Descend(root, {"themeElements", "clrScheme"})) {
    if (const std::optional<Paint> paint = ColorIn(entry)) colors_[LocalName(entry)] = paint->color;
  }
  colors_.emplace("lt1", kWhite);
  colors_.emplace("dk1", kBlack);
}

void Theme::Map(pugi::xml_node map) {
  for (const pugi::xml_attribute entry : map.attributes()) {
    const std::string_view name = entry.name();
    map_[ShortColorName(name.substr(name.find(':') + 1))] = ShortColorName(entry.value());
  }
}

std::optional<Color> Theme::Named(std::string_view name) const {
  name = ShortColorName(name);
  if (const auto mapped = map_.find(name); mapped != map_.end()) name = mapped->second;
  const auto color = colors_.find(name);
  return color == colors_.end() ? std::nullopt : std::optional(color->second);
}

Color Theme::BaseColor(pugi::xml_node color, Color given) const {
  const std::string_view kind = LocalName(color);
  const std::string_view value = Attribute(color, "val");
  if (kind == "srgbClr") return ParseHexColor(value).value_or(kUnknownColor);
  if (kind == "schemeClr") return value == "phClr" ? given : Named(value).value_or(kUnknownColor);
  if (kind == "hslClr") {
    const double lightness = Share(Attribute(color, "lum"));
    const bool is_grey =
        Share(Attribute(color, "sat")) == 0 || lightness > 0.96 || lightness < 0.04;
    return is_grey ? Mix(kBlack, kWhite, lightness) : kUnknownColor;
  }
  if (kind == "scrgbClr") {
    const auto channel = [&](std::string_view name, Color full) {
      constexpr double kGamma = 2.2;
      return Mix(kBlack, full, std::pow(std::max(Share(Attribute(color, name)), 0.0), 1 / kGamma));
    };
    return channel("r", 0xFF0000) | channel("g", 0xFF00) | channel("b", 0xFF);
  }
  if (base::IsOneOf(value, {"white", "window", "snow", "ghostWhite", "whiteSmoke"})) return kWhite;
  if (base::IsOneOf(value, {"black", "windowText"})) return kBlack;
  return ParseHexColor(Attribute(color, "lastClr")).value_or(kUnknownColor);
}

std::optional<Paint> Theme::ColorIn(pugi::xml_node holder, Color given) const {
  const pugi::xml_node node =
      holder.find_child([](pugi::xml_node child) { return LocalName(child).ends_with("Clr"); });
  if (node.empty()) return std::nullopt;
  Color color = BaseColor(node, given);
  double opacity = 1;
  for (const pugi::xml_node change : node) {
    const std::string_view name = LocalName(change);
    const double share = Share(Attribute(change, "val"));
    if (name == "lumMod") color = WithLightness(color, share, 0);
    if (name == "lumOff") color = WithLightness(color, 1, share);
    if (name == "lum") color = WithLightness(color, 0, share);
    if (name == "tint") color = Mix(kWhite, color, share);
    if (name == "shade") color = Mix(kBlack, color, share);
    if (name == "inv" && color <= kWhite) color ^= kWhite;
    if (name == "alphaMod") opacity *= share;
    // In Word's text effects, which put their attributes in a namespace, it is the transparency.
    if (name == "alpha") opacity = change.attribute("val").empty() ? 1 - share : share;
  }
  return Translucent(color, opacity);
}

std::optional<Paint> Theme::Fill(pugi::xml_node fill, Color given) const {
  const std::string_view kind = LocalName(fill);
  if (kind == "noFill") return Paint();
  if (kind == "solidFill") return ColorIn(fill, given);
  if (kind == "blipFill" || kind == "grpFill") return Paint{.color = kUnknownColor};
  if (kind != "gradFill" && kind != "pattFill") return std::nullopt;
  // A gradient or a pattern is as good as one colour if none of its colours shows on the first.
  std::optional<Paint> paint;
  for (const pugi::xml_node stop : kind == "gradFill" ? Child(fill, "gsLst") : fill) {
    const std::optional<Paint> next = ColorIn(stop, given);
    if (!next) continue;
    if (!paint || paint->color == kTransparent) {
      paint = {.color = next->color, .opaque = !paint && next->opaque};
    }
    if (Contrasts(next->color, paint->color)) paint->color = kUnknownColor;
    paint->opaque &= next->opaque;
  }
  return paint.value_or(Paint{.color = kUnknownColor});
}

std::optional<Paint> Theme::FillIn(pugi::xml_node properties, Color given) const {
  for (const pugi::xml_node child : properties) {
    if (const std::optional<Paint> paint = Fill(child, given)) return paint;
  }
  return std::nullopt;
}

std::optional<Paint> Theme::ReferredFill(pugi::xml_node reference) const {
  constexpr size_t kFirstBackground = 1001;
  if (reference.empty()) return std::nullopt;
  const size_t index = CountIn(Attribute(reference, "idx"));
  if (index == 0 || index == kFirstBackground - 1) return Paint();
  const Paint given = ColorIn(reference).value_or(Paint{.color = kUnknownColor});
  const bool background = index >= kFirstBackground;
  size_t at = background ? kFirstBackground : 1;
  for (const pugi::xml_node fill : Child(styles_, background ? "bgFillStyleLst" : "fillStyleLst")) {
    if (fill.type() != pugi::node_element || at++ != index) continue;
    const std::optional<Paint> paint = Fill(fill, given.color);
    if (paint && given.opaque) return paint;
  }
  return given;
}

std::optional<Paint> Theme::FillOfShape(pugi::xml_node shape) const {
  const std::optional<Paint> own = FillIn(Child(shape, "spPr"));
  return own ? own : ReferredFill(Descend(shape, {"style", "fillRef"}));
}

std::optional<Color> Theme::EdgeIn(pugi::xml_node properties) const {
  std::optional<Color> edge;
  const auto note = [&](const std::optional<Paint>& paint) {
    if (paint && edge.value_or(kTransparent) == kTransparent) edge = paint->color;
  };
  note(FillIn(Child(properties, "ln")));
  note(FillIn(Child(properties, "textOutline")));
  for (const pugi::xml_node effects : {properties, Child(properties, "effectLst")}) {
    for (const char* name : {"glow", "shadow", "outerShdw"}) note(ColorIn(Child(effects, name)));
  }
  return edge;
}

}  // namespace reprise::io::office::ooxml
