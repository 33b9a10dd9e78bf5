// Values of CSS properties, in lower case. Each gives nothing for a value that it does not know.

#ifndef REPRISE_INDEX_IO_FORMATS_CSS_VALUE_H_
#define REPRISE_INDEX_IO_FORMATS_CSS_VALUE_H_

#include <optional>
#include <string_view>
#include <vector>

#include "index/io/formats/look.h"

namespace reprise::io::formats {

// Ink that covers less of what lies behind it cannot be read.
inline constexpr double kFaintestAlpha = 0.06;

// Each from 0 to 1.
Color ColorOfShares(double red, double green, double blue);
// `share` of the first colour, and the rest of the second.
Color MixColors(Color first, Color second, double share);

struct CssPaint {
  Color color = kUnknownColor;
  double alpha = 1;
};
std::optional<CssPaint> ParseCssPaint(std::string_view value);
// The same where alpha is not followed: the colour, or kTransparent if it is very faint.
std::optional<Color> CssColor(std::string_view value);

// A length in points, where the font around it has `inherited` points.
std::optional<double> CssPoints(std::string_view value, double inherited);

// The parts of `text` between `separators` that stand outside brackets and strings. They are
// trimmed, and none is empty.
std::vector<std::string_view> SplitCss(std::string_view text, std::string_view separators);

}  // namespace reprise::io::formats

#endif  // REPRISE_INDEX_IO_FORMATS_CSS_VALUE_H_
