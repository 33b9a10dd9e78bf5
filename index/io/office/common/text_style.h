// What decides whether the letters of an office file can be seen.
#include <optional>
#include <string_view>

#ifndef REPRISE_INDEX_IO_OFFICE_COMMON_TEXT_STYLE_H_
#define REPRISE_INDEX_IO_OFFICE_COMMON_TEXT_STYLE_H_

#include "index/io/office/common/names.h"

namespace reprise::io::office {
inline namespace common {

inline constexpr Color kBlack = 0;
// A colour that lets through more than this share of what is behind it does not show.
inline constexpr double kMostTransparency = 0.94;

// What a shape or a page is filled with.
struct Paint {
  Color color = kTransparent;
  bool opaque = false;  // Nothing behind it shows.
};

inline Paint Solid(Color color) { return {.color = color, .opaque = color != kTransparent}; }
// `opacity` is from 0 to 1.
Paint Translucent(Color color, double opacity);

// Whether `ink` shows on `paper`. An unknown colour shows on any other.
bool Contrasts(Color ink, Color paper);
// `first` with a `share` of `second`. Unknown if either is.
Color Mix(Color first, Color second, double share);
// Multiplies the lightness of HSL by `factor`, and then adds `offset`.
Color WithLightness(Color color, double factor, double offset);
// From 0xBBGGRR, as Windows stores it.
Color FromBgr(uint32_t value);

// What a style or an element sets, or all that holds for a run of letters. Lengths are in points.
struct TextStyle {
  std::optional<Color> ink;
  std::optional<Color> edge;  // Of an outline, a shadow or a glow.
  std::optional<Color> paper;
  std::optional<double> points;
  std::optional<double> scale;        // Of the size, as for a superscript.
  std::optional<double> width;        // Of the letters. 1 is normal.
  std::optional<double> spacing;      // Added after each letter.
  std::optional<double> line_height;  // What is higher is cut off. 0 for no limit.
  std::optional<bool> vanished;

  // Sets what `later` sets, as a style does to the one that it is based on.
  void Add(const TextStyle& later);
  // The same for an element inside this one, where transparent paper lets ours show.
  TextStyle With(const TextStyle& inner) const;

  bool ShowsOn(Color backdrop) const;
  // On its own paper, or else on white.
  Sight sight() const;
  // Roughly the area that so many letters take up.
  double AreaOf(size_t letters) const;
};

}  // namespace common
}  // namespace reprise::io::office

#endif  // REPRISE_INDEX_IO_OFFICE_COMMON_TEXT_STYLE_H_
