#include "index/io/formats/look.h"

#include <algorithm>
#include <charconv>
#include <cmath>

namespace reprise::io::formats {

std::optional<Color> ParseHexColor(std::string_view text) {
  if (text.starts_with('#')) text.remove_prefix(1);
  Color color = 0;
  const char* end = text.data() + text.size();
  if (text.empty() || std::from_chars(text.begin(), end, color, 16).ptr != end) return std::nullopt;
  if (text.size() == 6) return color;
  if (text.size() != 3) return std::nullopt;
  return ((color & 0xF00) << 8 | (color & 0xF0) << 4 | (color & 0xF)) * 0x11;
}

int Contrast(Color a, Color b) {
  int most = 0;
  for (const int shift : {0, 8, 16}) {
    most = std::max(
        most, std::abs(static_cast<int>(a >> shift & 0xFF) - static_cast<int>(b >> shift & 0xFF)));
  }
  return most;
}

std::optional<double> TakeNumber(std::string_view& text) {
  double number = 0;
  const auto [end, error] =
      std::from_chars(text.begin(), text.end(), number, std::chars_format::fixed);
  if (error != std::errc() || !std::isfinite(number)) return std::nullopt;
  text.remove_prefix(end - text.data());
  return number;
}

void LookChange::Add(const LookChange& later) {
  if (later.ink) ink = later.ink;
  if (later.paper) paper = later.paper;
  if (later.points) points = later.points;
  if (later.vanished) vanished = later.vanished;
}

Look Look::With(const LookChange& change) const {
  const Color laid = change.paper.value_or(kTransparent);
  return {.ink = change.ink.value_or(ink),
          .paper = laid == kTransparent ? paper : laid,
          .points = change.points.value_or(points),
          .vanished = change.vanished.value_or(vanished)};
}

Sight Look::sight() const {
  constexpr double kLargestUnreadable = 2;  // In points.
  constexpr int kLeastContrast = 24;        // Of 255, in some channel.
  if (vanished || points <= kLargestUnreadable) return Sight::kGone;
  if (ink == kTransparent) return Sight::kBlank;
  if (ink == kUnknownColor || paper == kUnknownColor) return Sight::kSeen;
  return Contrast(ink, paper) >= kLeastContrast ? Sight::kSeen : Sight::kBlank;
}

}  // namespace reprise::io::formats
