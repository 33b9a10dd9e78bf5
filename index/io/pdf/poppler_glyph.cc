#include "index/io/pdf/poppler_glyph.h"

namespace reprise::io::pdf {

double FontScale(GfxFont& font) {
  if (font.getType() != fontType3) return 1;
  double sum = 0;
  int count = 0;
  for (int code = 0; code < 256; ++code) {
    const double width = static_cast<Gfx8BitFont&>(font).getWidth(code);
    sum += width;
    count += width > 0 ? 1 : 0;
  }
  return sum > 0 ? 1.8 * sum / count : 1;
}

Point PlainAdvance(const GfxState& state, Point advance, bool is_space) {
  if (state.getFont()->getWMode() != 0) return advance;
  const double spacing = state.getCharSpace() + (is_space ? state.getWordSpace() : 0);
  Point extra;
  state.textTransformDelta(spacing * state.getHorizScaling(), 0, &extra.x, &extra.y);
  return {advance.x - extra.x, advance.y - extra.y};
}

std::array<Point, 4> BodyOf(const GfxState& state, Point origin, Point plain_advance) {
  GfxFont& font = *state.getFont();
  const bool vertical = font.getWMode() != 0;
  const double size = state.getFontSize() * FontScale(font);
  Point across;
  state.textTransformDelta(vertical ? size : 0, vertical ? 0 : size, &across.x, &across.y);
  // A Type 3 font may draw its glyphs either way up, so their bodies lie on the baseline.
  const double low = vertical || font.getType() == fontType3 ? -0.15 : 0.15;
  const double high = low + 0.3;
  const auto at = [&](double along, double up) {
    return Point{origin.x + along * plain_advance.x + up * across.x,
                 origin.y + along * plain_advance.y + up * across.y};
  };
  return {at(0.3, low), at(0.7, low), at(0.7, high), at(0.3, high)};
}

}  // namespace reprise::io::pdf
