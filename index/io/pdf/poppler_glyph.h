// What the files poppler*.cc share. Nothing else may include it.

#ifndef REPRISE_INDEX_IO_PDF_POPPLER_GLYPH_H_
#define REPRISE_INDEX_IO_PDF_POPPLER_GLYPH_H_

#include <GfxFont.h>
#include <GfxState.h>

#include <array>
#include <string>

namespace reprise::io::pdf {

struct Point {
  double x = 0;
  double y = 0;
};

// A string of PDF in any of its encodings.
std::u32string DecodeTextString(const std::string& bytes);

// A Type 3 font has a scale of its own; a letter is taken to be half as wide as the font is large.
double FontScale(GfxFont& font);

// A glyph's advance without letter or word spacing, in user space.
Point PlainAdvance(const GfxState& state, Point advance, bool is_space);

// The corners of DrawnGlyph::body in user space: the lower two, then the upper two, going round.
std::array<Point, 4> BodyOf(const GfxState& state, Point origin, Point plain_advance);

}  // namespace reprise::io::pdf

#endif  // REPRISE_INDEX_IO_PDF_POPPLER_GLYPH_H_
