#include "index/io/formats/css_value.h"

#include <algorithm>
#include <cmath>

#include "index/base/ascii.h"

namespace reprise::io::formats {
namespace {

constexpr std::string_view kNamedColors =
    " aliceblue:f0f8ff antiquewhite:faebd7 aqua:00ffff aquamarine:7fffd4 azure:f0ffff beige:f5f5dc"
    " bisque:ffe4c4 black:000000 blanchedalmond:ffebcd blue:0000ff blueviolet:8a2be2 brown:a52a2a"
    " burlywood:deb887 cadetblue:5f9ea0 chartreuse:7fff00 chocolate:d2691e coral:ff7f50"
    " cornflowerblue:6495ed cornsilk:fff8dc crimson:dc143c cyan:00ffff darkblue:00008b"
    " darkcyan:008b8b darkgoldenrod:b8860b darkgray:a9a9a9 darkgreen:006400 darkgrey:a9a9a9"
    " darkkhaki:bdb76b darkmagenta:8b008b darkolivegreen:556b2f darkorange:ff8c00"
    " darkorchid:9932cc darkred:8b0000 darksalmon:e9967a darkseagreen:8fbc8f darkslateblue:483d8b"
    " darkslategray:2f4f4f darkslategrey:2f4f4f darkturquoise:00ced1 darkviolet:9400d3"
    " deeppink:ff1493 deepskyblue:00bfff dimgray:696969 dimgrey:696969 dodgerblue:1e90ff"
    " firebrick:b22222 floralwhite:fffaf0 forestgreen:228b22 fuchsia:ff00ff gainsboro:dcdcdc"
    " ghostwhite:f8f8ff gold:ffd700 goldenrod:daa520 gray:808080 green:008000 greenyellow:adff2f"
    " grey:808080 honeydew:f0fff0 hotpink:ff69b4 indianred:cd5c5c indigo:4b0082 ivory:fffff0"
    " khaki:f0e68c lavender:e6e6fa lavenderblush:fff0f5 lawngreen:7cfc00 lemonchiffon:fffacd"
    " lightblue:add8e6 lightcoral:f08080 lightcyan:e0ffff lightgoldenrodyellow:fafad2"
    " lightgray:d3d3d3 lightgreen:90ee90 lightgrey:d3d3d3 lightpink:ffb6c1 lightsalmon:ffa07a"
    " lightseagreen:20b2aa lightskyblue:87cefa lightslategray:778899 lightslategrey:778899"
    " lightsteelblue:b0c4de lightyellow:ffffe0 lime:00ff00 limegreen:32cd32 linen:faf0e6"
    " magenta:ff00ff maroon:800000 mediumaquamarine:66cdaa mediumblue:0000cd mediumorchid:ba55d3"
    " mediumpurple:9370db mediumseagreen:3cb371 mediumslateblue:7b68ee mediumspringgreen:00fa9a"
    " mediumturquoise:48d1cc mediumvioletred:c71585 midnightblue:191970 mintcream:f5fffa"
    " mistyrose:ffe4e1 moccasin:ffe4b5 navajowhite:ffdead navy:000080 oldlace:fdf5e6 olive:808000"
    " olivedrab:6b8e23 orange:ffa500 orangered:ff4500 orchid:da70d6 palegoldenrod:eee8aa"
    " palegreen:98fb98 paleturquoise:afeeee palevioletred:db7093 papayawhip:ffefd5"
    " peachpuff:ffdab9 peru:cd853f pink:ffc0cb plum:dda0dd powderblue:b0e0e6 purple:800080"
    " rebeccapurple:663399 red:ff0000 rosybrown:bc8f8f royalblue:4169e1 saddlebrown:8b4513"
    " salmon:fa8072 sandybrown:f4a460 seagreen:2e8b57 seashell:fff5ee sienna:a0522d silver:c0c0c0"
    " skyblue:87ceeb slateblue:6a5acd slategray:708090 slategrey:708090 snow:fffafa"
    " springgreen:00ff7f steelblue:4682b4 tan:d2b48c teal:008080 thistle:d8bfd8 tomato:ff6347"
    " turquoise:40e0d0 violet:ee82ee wheat:f5deb3 white:ffffff whitesmoke:f5f5f5 yellow:ffff00"
    " yellowgreen:9acd32 window:ffffff canvas:ffffff field:ffffff windowtext:000000"
    " canvastext:000000";

struct ColorArgument {
  double number = 0;
  bool percent = false;

  // From 0 to 1, where a plain number counts up to `full`.
  double Share(double full) const { return std::clamp(number / (percent ? 100 : full), 0.0, 1.0); }
};

std::vector<ColorArgument> ColorArguments(std::string_view value) {
  std::vector<ColorArgument> arguments;
  while (!(value = base::TrimStart(value, " ,/%deg")).empty()) {
    const std::optional<double> number = TakeNumber(value);
    if (!number) break;
    arguments.push_back({*number, value.starts_with('%')});
  }
  return arguments;
}

Color FromHsl(double hue, double saturation, double lightness) {
  const auto channel = [&](double offset) {
    const double sector = std::fmod(offset + std::fmod(hue, 360) / 30 + 12, 12);
    const double ramp = std::clamp(std::min(sector - 3, 9 - sector), -1.0, 1.0);
    return lightness - saturation * std::min(lightness, 1 - lightness) * ramp;
  };
  return ColorOfShares(channel(0), channel(8), channel(4));
}

CssPaint FunctionPaint(std::string_view value) {
  const std::string_view function = base::TakeUntil(value, "(");
  if (function == "color") base::TakeUntil(value, " ");  // The name of an RGB space.
  const std::vector<ColorArgument> given = ColorArguments(value);
  if (given.size() < 3) return {};
  CssPaint paint{.alpha = given.size() > 3 ? given[3].Share(1) : 1};
  if (function.starts_with("rgb") || function == "color") {
    const double full = function == "color" ? 1 : 255;
    paint.color = ColorOfShares(given[0].Share(full), given[1].Share(full), given[2].Share(full));
  } else if (function.starts_with("hsl")) {
    paint.color = FromHsl(given[0].number, given[1].Share(100), given[2].Share(100));
  } else if (function == "hwb") {
    const Color tinted = MixColors(kWhite, FromHsl(given[0].number, 1, 0.5), given[1].Share(100));
    paint.color = MixColors(0, tinted, given[2].Share(100));
  } else if (base::IsOneOf(function, {"lab", "lch", "oklab", "oklch"})) {
    // Only the two ends of the scale are followed, where the hue no longer matters.
    const double lightness = given[0].Share(function.starts_with("ok") ? 1 : 100);
    if (lightness >= 0.97) paint.color = kWhite;
    if (lightness <= 0.03) paint.color = 0;
  }
  return paint;
}

}  // namespace

Color ColorOfShares(double red, double green, double blue) {
  const auto byte = [](double share) {
    return static_cast<Color>(std::lround(std::clamp(share, 0.0, 1.0) * 255));
  };
  return byte(red) << 16 | byte(green) << 8 | byte(blue);
}

Color MixColors(Color first, Color second, double share) {
  if (share >= 1) return first;
  if (share <= 0) return second;
  if (first > kWhite || second > kWhite) return kUnknownColor;
  const auto channel = [&](int shift) {
    return (share * (first >> shift & 0xFF) + (1 - share) * (second >> shift & 0xFF)) / 255;
  };
  return ColorOfShares(channel(16), channel(8), channel(0));
}

std::optional<CssPaint> ParseCssPaint(std::string_view value) {
  if (base::IsOneOf(value, {"", "inherit", "unset", "currentcolor"})) return std::nullopt;
  if (value == "transparent" || value == "none") return CssPaint{.alpha = 0};
  if (base::Contains(value, "(")) return FunctionPaint(value);
  const std::string key = absl::StrCat(" ", base::Absl(value), ":");
  if (const size_t at = kNamedColors.find(key); at != std::string_view::npos)
    value = kNamedColors.substr(at + key.size(), 6);
  CssPaint paint;
  if (value.starts_with('#') && (value.size() == 5 || value.size() == 9)) {
    const size_t alpha_at = value.size() == 5 ? 4 : 7;
    paint.alpha = (ParseHexColor(std::string(3, value[alpha_at])).value_or(kWhite) & 0xFF) / 255.0;
    value = value.substr(0, alpha_at);
  }
  paint.color = ParseHexColor(value).value_or(kUnknownColor);
  return paint;
}

std::optional<Color> CssColor(std::string_view value) {
  const std::optional<CssPaint> paint = ParseCssPaint(value);
  if (!paint) return std::nullopt;
  return paint->alpha < kFaintestAlpha ? kTransparent : paint->color;
}

std::vector<std::string_view> SplitCss(std::string_view text, std::string_view separators) {
  std::vector<std::string_view> parts;
  size_t start = 0;
  int depth = 0;
  char quote = 0;
  for (size_t i = 0; i <= text.size(); ++i) {
    if (i == text.size() ||
        (depth == 0 && quote == 0 && separators.find(text[i]) != std::string_view::npos)) {
      const std::string_view part = base::Trim(text.substr(start, i - start));
      if (!part.empty()) parts.push_back(part);
      start = i + 1;
    } else if (quote != 0) {
      if (text[i] == quote || text[i] == '\n') quote = 0;
    } else if (text[i] == '"' || text[i] == '\'') {
      quote = text[i];
    } else if (text[i] == '(' || text[i] == '[') {
      ++depth;
    } else if (text[i] == ')' || text[i] == ']') {
      depth = std::max(0, depth - 1);
    }
  }
  return parts;
}

std::optional<double> CssPoints(std::string_view value, double inherited) {
  if (value.starts_with("calc(") && value.ends_with(')')) value = value.substr(5, value.size() - 6);
  if (value.starts_with('+')) value.remove_prefix(1);
  const std::optional<double> number = TakeNumber(value);
  if (!number) return std::nullopt;
  const std::pair<std::string_view, double> units[] = {
      {"pt", 1},
      {"px", 0.75},
      {"em", inherited},
      {"%", inherited / 100},
      {"rem", 12},
      {"mm", 2.83},
      {"cm", 28.3},
      {"in", 72},
      {"", 0.75},
      {"pc", 12},
      {"q", 0.71},
      {"ex", inherited / 2},
      {"ch", inherited / 2},
      {"vw", 9},
      {"vmax", 9},
      {"vh", 6},
      {"vmin", 6},
  };
  for (const auto& [unit, points] : units) {
    if (value == unit) return *number * points;
  }
  return std::nullopt;
}

}  // namespace reprise::io::formats
