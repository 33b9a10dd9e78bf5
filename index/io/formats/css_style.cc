#include "index/io/formats/css_style.h"

#include <algorithm>
#include <cmath>
#include <deque>

#include "index/base/ascii.h"
#include "index/io/formats/css_value.h"

namespace reprise::io::formats {
namespace {

// What `function` is given in a value such as "blur(1px) opacity(0)", or nothing.
std::string_view ArgumentsOf(std::string_view value, std::string_view function) {
  for (std::string_view part : SplitCss(value, base::kAsciiSpace)) {
    if (base::TakeUntil(part, "(") == function) return part.substr(0, part.rfind(')'));
  }
  return "";
}

// A number or a percentage.
std::optional<double> CssFactor(std::string_view value) {
  const std::optional<double> number = TakeNumber(value);
  return number && value.starts_with('%') ? *number / 100 : number;
}

// The left one of the up to four lengths of "margin" or "padding".
std::string_view LeftOf(std::string_view sides) {
  const std::vector<std::string_view> lengths = SplitCss(sides, base::kAsciiSpace);
  return lengths.empty() ? "" : lengths[lengths.size() >= 4 ? 3 : lengths.size() > 1 ? 1 : 0];
}

class StyleMaker {
 public:
  StyleMaker(const CssDeclarations& declared, CssStyle parent)
      : declared_(declared), style_(std::move(parent)) {}

  CssStyle Make() && {
    style_.own = {};
    DefineVariables();
    ApplySize();
    ApplyInk();
    ApplyBackground();
    if (style_.squeezed && Value("position") == "fixed") style_.removed = style_.squeezed = false;
    ApplyBox();
    if (IsSwitchedOff() || IsOffTheScreen() || IsClippedAway()) {
      style_.removed = true;
      style_.squeezed = false;
    } else if (!style_.removed && HasNoRoom()) {
      style_.removed = style_.squeezed = true;
    }
    return std::move(style_);
  }

 private:
  void DefineVariables() {
    CssVariables own;
    for (auto it = declared_.lower_bound("--");
         it != declared_.end() && it->first.starts_with("--"); ++it) {
      own.values.emplace(it->first, it->second);
    }
    if (own.values.empty()) return;
    own.outer = style_.variables;
    style_.variables = std::make_shared<const CssVariables>(std::move(own));
  }

  // With its variables filled in. One that no rule here defines stays, and makes the value unknown.
  std::string_view Value(std::string_view name) {
    constexpr int kMostVariables = 8;
    const auto found = declared_.find(name);
    std::string_view value = found == declared_.end() ? "" : found->second;
    for (int i = 0; i < kMostVariables && base::Contains(value, "var("); ++i) {
      const size_t start = value.rfind("var(");
      std::string_view rest = value.substr(start + 4);
      std::string_view call = base::TakeUntil(rest, ")");
      const std::string_view variable = base::Trim(base::TakeUntil(call, ","));
      std::string_view filling = base::Contains(call, "(") ? "" : base::Trim(call);
      for (const CssVariables* scope = style_.variables.get(); scope != nullptr;
           scope = scope->outer.get()) {
        if (const auto set = scope->values.find(variable); set != scope->values.end()) {
          filling = set->second;
          break;
        }
      }
      if (filling.empty()) break;
      value = filled_.emplace_back(
          absl::StrCat(base::Absl(value.substr(0, start)), base::Absl(filling), base::Absl(rest)));
    }
    return value;
  }

  std::optional<double> Length(std::string_view name) {
    return CssPoints(Value(name), style_.look.points);
  }

  void ApplySize() {
    std::optional<double> points = Length("font-size");
    const bool has_size = !base::IsOneOf(Value("font-size"), {"", "inherit"});
    for (const std::string_view part : SplitCss(has_size ? "" : Value("font"), " /")) {
      // A plain number before the size is a weight.
      if (!points && (part == "0" || !absl::ascii_isdigit(part.back())))
        points = CssPoints(part, style_.look.points);
    }
    if (points || has_size) style_.look.points = points.value_or(Look().points);

    double scale = 1;
    const std::string_view transform = Value("transform");
    for (const std::string_view factors :
         {Value("zoom") == "0" ? "" : Value("zoom"), Value("scale"),
          ArgumentsOf(transform, "scale"), ArgumentsOf(transform, "scalex"),
          ArgumentsOf(transform, "scaley")}) {
      for (const std::string_view factor : SplitCss(factors, ", "))
        scale = std::min(scale, std::abs(CssFactor(factor).value_or(1)));
    }
    style_.scale *= scale;
  }

  void ApplyInk() {
    for (const std::string_view name : {"color", "-webkit-text-fill-color"}) {
      if (const std::optional<CssPaint> ink = ParseCssPaint(Value(name))) {
        style_.look.ink = ink->color;
        style_.ink_alpha = ink->alpha;
      }
    }
    for (const std::string_view factor :
         {Value("opacity"), ArgumentsOf(Value("filter"), "opacity"), Value("fill-opacity")}) {
      style_.opacity *= std::clamp(CssFactor(factor).value_or(1), 0.0, 1.0);
    }
    if (!Value("visibility").empty())
      style_.invisible = base::IsOneOf(Value("visibility"), {"hidden", "collapse"});
  }

  void ApplyBackground() {
    const auto is_picture = [](std::string_view value) {
      return base::Contains(value, "url(") || base::Contains(value, "gradient(");
    };
    std::optional<CssPaint> paint;
    for (const std::string_view part : SplitCss(Value("background"), base::kAsciiSpace)) {
      const std::optional<CssPaint> color =
          part == "currentcolor" ? CssPaint{style_.look.ink} : ParseCssPaint(part);
      const bool is_color =
          color && part != "none" &&
          (color->color != kUnknownColor || color->alpha < 1 || base::Contains(part, "("));
      if (is_picture(part)) {
        style_.own.has_picture = true;
      } else if (is_color) {
        paint = color;
      }
    }
    style_.own.has_picture |= !base::IsOneOf(Value("background-image"), {"", "none"});
    if (Value("background-clip") == "text" || Value("-webkit-background-clip") == "text") {
      style_.outlined |= paint.has_value() || style_.own.has_picture;
      style_.own.has_picture = false;
      return;
    }
    if (paint && paint->alpha >= kFaintestAlpha) {
      style_.look.paper = MixColors(paint->color, style_.look.paper, paint->alpha);
      style_.own.has_color = true;
    }
    if (style_.own.has_picture) style_.look.paper = kUnknownColor;

    for (const std::string_view name : {"text-shadow", "-webkit-text-stroke"}) {
      for (const std::string_view part : SplitCss(Value(name), ", ")) {
        const Color edge = part == "none" || absl::ascii_isdigit(part[0])
                               ? kUnknownColor
                               : CssColor(part).value_or(kUnknownColor);
        style_.outlined |= edge != kUnknownColor &&
                           Look{.ink = edge, .paper = style_.look.paper}.sight() == Sight::kSeen;
      }
    }
  }

  void ApplyBox() {
    const std::string_view display = Value("display");
    const auto left = [&](std::string_view own, std::string_view all_sides) {
      return CssPoints(Value(own).empty() ? LeftOf(Value(all_sides)) : Value(own),
                       style_.look.points)
          .value_or(0);
    };
    CssStyle::Own& own = style_.own;
    own.displayed = !display.empty() && display != "none";
    own.block = base::IsOneOf(display, {"block", "flex", "grid", "list-item", "table-cell"}) ||
                base::IsOneOf(Value("float"), {"left", "right"});
    own.undecorated = Value("text-decoration") == "none" || Value("text-decoration-line") == "none";
    own.reversed = base::Contains(Value("unicode-bidi"), "override") && Value("direction") == "rtl";
    own.indent = left("margin-left", "margin") + left("padding-left", "padding");
    own.first_line = Length("text-indent").value_or(0);
  }

  bool IsSwitchedOff() {
    return Value("display") == "none" || Value("mso-hide") == "all" ||
           Value("content-visibility") == "hidden";
  }

  bool IsOffTheScreen() {
    constexpr double kBeforeTheEdge = -700;
    constexpr double kFarToTheRight = 3000;
    const bool positioned = base::IsOneOf(Value("position"), {"absolute", "fixed", "relative"});
    std::vector<std::string_view> shifts = {Value("left"), Value("top"), Value("margin-left"),
                                            Value("text-indent"), LeftOf(Value("margin"))};
    for (const std::string_view function : {"translate", "translatex", "translatey"}) {
      for (const std::string_view shift : SplitCss(ArgumentsOf(Value("transform"), function), ","))
        shifts.push_back(shift);
    }
    return std::ranges::any_of(shifts,
                               [&](std::string_view shift) {
                                 return CssPoints(shift, style_.look.points).value_or(0) <
                                        kBeforeTheEdge;
                               }) ||
           (positioned &&
            std::max({Length("left").value_or(0), std::abs(Length("right").value_or(0)),
                      Length("bottom").value_or(0)}) > kFarToTheRight);
  }

  bool HasNoRoom() {
    for (const std::string_view name : {"width", "height", "max-width", "max-height"}) {
      const std::string_view axis = name.ends_with("width") ? "overflow-x" : "overflow-y";
      const bool clips =
          base::IsOneOf(Value(axis).empty() ? Value("overflow") : Value(axis), {"hidden", "clip"});
      if (clips && Length(name).value_or(2) <= 1) return true;
    }
    return false;
  }

  bool IsClippedAway() {
    // Its top, right, bottom and left.
    const std::vector<std::string_view> edges = SplitCss(ArgumentsOf(Value("clip"), "rect"), ", ");
    if (edges.size() == 4 &&
        CssPoints(edges[2], 0).value_or(HUGE_VAL) - CssPoints(edges[0], 0).value_or(0) <= 1)
      return true;
    const std::string_view inset = ArgumentsOf(Value("clip-path"), "inset");
    return (inset.ends_with('%') && !base::Contains(inset, " ") && CssFactor(inset) >= 0.5) ||
           CssFactor(ArgumentsOf(Value("clip-path"), "circle")) == 0.0;
  }

  const CssDeclarations& declared_;
  CssStyle style_;
  std::deque<std::string> filled_;  // What Value() points into.
};

}  // namespace

bool CssStyle::faded_out() const { return opacity < kFaintestAlpha; }

Sight CssStyle::sight() const {
  if (removed) return Sight::kGone;
  Look shown = look;
  shown.points *= scale;
  shown.ink = outlined ? kUnknownColor
              : ink_alpha * opacity < kFaintestAlpha
                  ? kTransparent
                  : MixColors(look.ink, look.paper, ink_alpha * opacity);
  const Sight sight = shown.sight();
  return sight == Sight::kSeen && (invisible || faded_out()) ? Sight::kBlank : sight;
}

CssStyle ApplyCss(const CssDeclarations& declared, const CssStyle& parent) {
  return StyleMaker(declared, parent).Make();
}

}  // namespace reprise::io::formats
