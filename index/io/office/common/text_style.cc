#include "index/io/office/common/text_style.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace reprise::io::office {
inline namespace common {
namespace {

// The width of an average letter, and the height of a line, as shares of the font's size.
constexpr double kLetterWidth = 0.5;
constexpr double kLineHeight = 1.2;

using Channels = std::array<double, 3>;  // From 0 to 1.

Channels Split(Color color) {
  return {(color >> 16 & 0xFF) / 255.0, (color >> 8 & 0xFF) / 255.0, (color & 0xFF) / 255.0};
}

Color Join(const Channels& channels) {
  Color color = 0;
  for (const double channel : channels) {
    color = color << 8 | (std::lround(std::clamp(channel, 0.0, 1.0) * 255) & 0xFF);
  }
  return color;
}

}  // namespace

Paint Translucent(Color color, double opacity) {
  if (color == kTransparent || 1 - opacity > kMostTransparency) return {};
  return {.color = color, .opaque = opacity > kMostTransparency};
}

bool Contrasts(Color ink, Color paper) {
  return formats::Look{.ink = ink, .paper = paper}.sight() == Sight::kSeen;
}

Color Mix(Color first, Color second, double share) {
  if (first > kWhite || second > kWhite) return kUnknownColor;
  Channels mixed = Split(first);
  const Channels other = Split(second);
  for (size_t i = 0; i < mixed.size(); ++i) mixed[i] += (other[i] - mixed[i]) * share;
  return Join(mixed);
}

Color WithLightness(Color color, double factor, double offset) {
  if (color > kWhite) return color;
  Channels channels = Split(color);
  const auto [least, most] = std::ranges::minmax(channels);
  const double before = (least + most) / 2;
  const double after = std::clamp(before * factor + offset, 0.0, 1.0);
  // At one hue and saturation, the channels' distance from the lightness is proportional to this.
  const auto spread = [](double lightness) { return 1 - std::abs(2 * lightness - 1); };
  const double stretch = most > least ? spread(after) / spread(before) : 0;
  for (double& channel : channels) channel = after + (channel - before) * stretch;
  return Join(channels);
}

Color FromBgr(uint32_t value) {
  return (value & 0xFF) << 16 | (value & 0xFF00) | (value >> 16 & 0xFF);
}

void TextStyle::Add(const TextStyle& later) {
  if (later.ink) ink = later.ink;
  if (later.edge) edge = later.edge;
  if (later.paper) paper = later.paper;
  if (later.points) points = later.points;
  if (later.scale) scale = later.scale;
  if (later.width) width = later.width;
  if (later.spacing) spacing = later.spacing;
  if (later.line_height) line_height = later.line_height;
  if (later.vanished) vanished = later.vanished;
}

TextStyle TextStyle::With(const TextStyle& inner) const {
  TextStyle style = *this;
  style.Add(inner);
  if (inner.paper == kTransparent) style.paper = paper;
  return style;
}

bool TextStyle::ShowsOn(Color backdrop) const {
  return Contrasts(ink.value_or(kUnknownColor), backdrop) || (edge && Contrasts(*edge, backdrop));
}

Sight TextStyle::sight() const {
  // A letter that is squeezed or cut off is as hard to read as a small one of that width or height.
  const double height = points.value_or(formats::Look().points) * scale.value_or(1);
  double size = std::min(height, height * width.value_or(1) + spacing.value_or(0) / kLetterWidth);
  if (line_height > 0) size = std::min(size, *line_height);
  const formats::Look look{.points = size, .vanished = vanished.value_or(false)};
  if (look.sight() == Sight::kGone) return Sight::kGone;
  return ShowsOn(paper.value_or(kWhite)) ? Sight::kSeen : Sight::kBlank;
}

double TextStyle::AreaOf(size_t letters) const {
  const double size = points.value_or(formats::Look().points) * scale.value_or(1);
  return static_cast<double>(letters) * size * kLetterWidth * size * kLineHeight;
}

}  // namespace common
}  // namespace reprise::io::office
