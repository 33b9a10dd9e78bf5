#include "index/io/markup/tex_look.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "index/base/ascii.h"
#include "index/io/formats/css_value.h"

namespace reprise::io::markup {
namespace {

using formats::Color;

Color InModel(std::string_view model, std::string_view value) {
  if (model == "HTML") return formats::ParseHexColor(value).value_or(formats::kUnknownColor);
  std::array<double, 4> parts{};
  for (double& part : parts) {
    value = base::TrimStart(value, ", ");
    part = formats::TakeNumber(value).value_or(0);
  }
  const auto [a, b, c, black] = parts;
  if (model == "rgb") return formats::ColorOfShares(a, b, c);
  if (model == "RGB") return formats::ColorOfShares(a / 255, b / 255, c / 255);
  if (model == "gray") return formats::ColorOfShares(a, a, a);
  if (model == "Gray") return formats::ColorOfShares(a / 15, a / 15, a / 15);
  if (model == "cmyk" || model == "cmy")
    return formats::ColorOfShares(1 - a - black, 1 - b - black, 1 - c - black);
  // The hue matters little where there is next to no saturation.
  if (model == "hsb" && b < 0.1) return formats::ColorOfShares(c, c * (1 - b), c * (1 - b));
  return formats::kUnknownColor;
}

// A shift by more than this many points takes text off the page.
constexpr double kOffThePage = 700;

}  // namespace

std::optional<TexLookChange> TexLooks::Take(std::string_view command,
                                            const formats::Look& current) {
  using enum TexLookChange::Scope;
  constexpr formats::LookChange kClear{.ink = formats::kTransparent};
  if (base::IsOneOf(command, {"phantom", "hphantom", "invisible"})) {
    if (command == "invisible" && input_.Optional('<', '>'))
      return TexLookChange();  // For a while.
    return TexLookChange{.scope = kArgument, .change = kClear};
  }
  if (command == "vphantom") return TexLookChange{.scope = kArgument, .change = {.vanished = true}};
  if (command == "nullfont") return TexLookChange{.change = {.vanished = true}};
  if (base::IsOneOf(command, {"transparent", "texttransparent", "pdfrender", "textpdfrender",
                              "pdfliteral"})) {
    std::string setting = TakeValue();
    std::erase(setting, ' ');
    std::string_view opacity = setting;
    const bool clear = command.ends_with("transparent")
                           ? formats::TakeNumber(opacity).value_or(1) < formats::kFaintestAlpha
                           : base::Contains(setting, "Mode=3") ||
                                 base::Contains(setting, "=Invisible") ||
                                 base::Contains(setting, "3Tr");
    TexLookChange look{.scope = command.starts_with("text") ? kArgument : kGroup};
    if (clear) look.change = kClear;
    if (!clear && current.ink == formats::kTransparent &&
        (command != "pdfliteral" || base::Contains(setting, "Tr")))
      look.change.ink = 0;
    return look;
  }
  if (base::IsOneOf(command, {"hspace", "hskip", "kern", "raisebox"})) {
    input_.Take('*');
    const bool in_braces = command == "hspace" || command == "raisebox";
    const double shift =
        in_braces ? TexPoints(TakeValue()).value_or(kOffThePage) : input_.TakeLength(true);
    TexLookChange look;
    if (command == "raisebox") {
      look.scope = kArgument;
      input_.Optional();
      input_.Optional();
    } else {
      constexpr double kNarrowestSpace = 1.5;
      look.leaves_space = shift >= kNarrowestSpace;
    }
    if (std::abs(shift) > kOffThePage) look.change.vanished = true;
    return look;
  }
  if (std::optional<TexLookChange> look = TakeColorCommand(command)) return look;
  return TakeSizeCommand(command, current.points);
}

std::optional<TexLookChange> TexLooks::TakeColorCommand(std::string_view command) {
  using enum TexLookChange::Scope;
  if (command == "color") return TexLookChange{.change = {.ink = TakeColor()}};
  if (command == "normalcolor") return TexLookChange{.change = {.ink = 0}};
  if (command == "textcolor")
    return TexLookChange{.scope = kArgument, .change = {.ink = TakeColor()}};
  if (command == "fcolorbox") TakeColor();  // That of the frame.
  if (command == "nopagecolor")
    return TexLookChange{.scope = kPage, .change = {.paper = formats::kWhite}};
  constexpr std::pair<std::string_view, TexLookChange::Scope> kBackgrounds[] = {
      {"colorbox", kArgument},
      {"fcolorbox", kArgument},
      {"cellcolor", kCell},
      {"rowcolor", kRow},
      {"pagecolor", kPage}};
  for (const auto& [name, scope] : kBackgrounds) {
    if (command == name) return TexLookChange{.scope = scope, .change = {.paper = TakeColor()}};
  }
  if (command == "setbeamercolor" || command == "usebackgroundtemplate") {
    const bool of_page = command != "setbeamercolor" ||
                         base::IsOneOf(TakeValue(), {"background canvas", "normal text"});
    const std::string value = TakeValue();
    if (!of_page || base::Contains(value, "bg=white")) return TexLookChange();
    return TexLookChange{.scope = kPage, .change = {.paper = formats::kUnknownColor}};
  }
  if (base::IsOneOf(command, {"definecolor", "providecolor", "colorlet"})) {
    input_.Optional();
    const std::string name = TakeValue();
    const std::string model = command == "colorlet" ? "" : TakeValue();
    const Color color =
        model.empty() || model == "named" ? TakeColor() : InModel(model, TakeValue());
    colors_[name] = color;
    return TexLookChange();
  }
  return std::nullopt;
}

std::optional<TexLookChange> TexLooks::TakeSizeCommand(std::string_view command, double points) {
  using enum TexLookChange::Scope;
  if (base::IsOneOf(command, {"tiny", "scriptsize", "footnotesize", "small", "normalsize", "large",
                              "Large", "LARGE", "huge", "Huge"})) {
    return TexLookChange{.change = {.points = formats::Look().points}};  // Each can be read.
  }
  if (!base::IsOneOf(command, {"fontsize", "scalebox", "resizebox"})) return std::nullopt;
  input_.Take('*');
  const std::string first = TakeValue();
  const std::string second =
      command == "scalebox" ? Spell(input_.Optional().value_or(TexTokens())) : TakeValue();
  const auto number = [](std::string_view text) { return formats::TakeNumber(text); };
  if (command == "fontsize") {
    const std::optional<double> size = TexPoints(first);
    return TexLookChange{.change = {.points = size ? size : number(first)}};
  }
  const double size =
      command == "scalebox"
          ? points *
                std::min(std::abs(number(first).value_or(1)), std::abs(number(second).value_or(1)))
          : std::min(TexPoints(first).value_or(points), TexPoints(second).value_or(points));
  return TexLookChange{.scope = kArgument, .change = {.points = size}};
}

Color TexLooks::TakeColor() {
  const std::optional<TexTokens> model = input_.Optional();
  const std::string value = TakeValue();
  return model && Spell(*model) != "named" ? InModel(Spell(*model), value) : Mixed(value);
}

Color TexLooks::Mixed(std::string_view expression) const {
  const bool complement = expression.starts_with('-');
  expression = base::TrimStart(expression, "-");
  Color color = Named(base::TakeUntil(expression, "!"));
  while (!expression.empty()) {
    std::string_view percent = base::Trim(base::TakeUntil(expression, "!"));
    const double share = formats::TakeNumber(percent).value_or(100) / 100;
    const Color other =
        expression.empty() ? formats::kWhite : Named(base::TakeUntil(expression, "!"));
    color = formats::MixColors(color, other, share);
  }
  return complement && color <= formats::kWhite ? color ^ formats::kWhite : color;
}

Color TexLooks::Named(std::string_view name) const {
  name = base::Trim(name);
  if (const auto own = colors_.find(name); own != colors_.end()) return own->second;
  if (name == "green") return 0x00FF00;  // Darker in CSS, whose other names xcolor shares.
  const Color color = formats::CssColor(base::LowerAscii(name)).value_or(formats::kUnknownColor);
  return color == formats::kTransparent ? formats::kUnknownColor : color;
}

}  // namespace reprise::io::markup
