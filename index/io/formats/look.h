// Whether text can be seen, by one rule for all formats.

#ifndef REPRISE_INDEX_IO_FORMATS_LOOK_H_
#define REPRISE_INDEX_IO_FORMATS_LOOK_H_

#include <cstdint>
#include <optional>
#include <string_view>

namespace reprise::io::formats {

enum class Sight : uint8_t {
  kSeen,
  kBlank,  // Takes up room, so a reader sees a space.
  kGone,   // Takes up none.
};

// 0xRRGGBB, or one of the last two values.
using Color = uint32_t;
inline constexpr Color kWhite = 0xFFFFFF;
inline constexpr Color kTransparent = 1 << 24;
inline constexpr Color kUnknownColor = 2 << 24;  // Automatic ink, or a picture behind the text.

// "RRGGBB" or "RGB", with or without "#".
std::optional<Color> ParseHexColor(std::string_view text);

// The greatest difference in any channel, from 0 to 255. Both are 0xRRGGBB.
int Contrast(Color a, Color b);

// The number that `text` begins with, which is taken from it.
std::optional<double> TakeNumber(std::string_view& text);

// What one style or element sets.
struct LookChange {
  std::optional<Color> ink;
  std::optional<Color> paper;
  std::optional<double> points;
  std::optional<bool> vanished;

  // Sets what `later` sets.
  void Add(const LookChange& later);
};

struct Look {
  Color ink = kUnknownColor;
  Color paper = kWhite;
  double points = 12;
  bool vanished = false;

  Look With(const LookChange& change) const;
  Sight sight() const;
};

}  // namespace reprise::io::formats

#endif  // REPRISE_INDEX_IO_FORMATS_LOOK_H_
