// A PDF file holds no words or lines, only glyphs at positions. These steps recover them:
// glyphs (poppler_draw.cc), those that are seen (visibility.cc, page_reader.cc), runs in reading
// order (order.cc), lines (line.cc), and text (formats/page_flow.cc).

#ifndef REPRISE_INDEX_IO_PDF_PAGE_H_
#define REPRISE_INDEX_IO_PDF_PAGE_H_

#include <span>
#include <string>
#include <vector>

#include "index/io/formats/page_flow.h"

namespace reprise::io::pdf {

using formats::IsUnspaced;
using PdfLine = formats::PageLine;
using PdfPage = formats::Page;

// Stands for the text of a glyph that has none.
inline constexpr char32_t kNoText = 0xFEFF;

// In the result of LineText(), it stands for the space before a raised number.
inline constexpr char kRaisedNumber = '\x01';

// Positions are in points, turned so that the text stands upright: x runs right and y down.
struct Glyph {
  std::u32string text;  // Not empty. A ligature has several characters, in logical order.
  float left = 0;
  float right = 0;
  float baseline = 0;
  float size = 0;
};

// Glyphs that were drawn one after another, on one line, with no wide gap.
struct GlyphRun {
  std::span<const Glyph> glyphs;
  float left = 0;
  float right = 0;
  float baseline = 0;
  float size = 0;
};

bool IsRightToLeft(char32_t c);

// The lines of glyphs that run in one direction and are given in the order of drawing.
std::vector<PdfLine> ReadLines(std::span<const Glyph> glyphs);

// The text of the runs on one line, in logical order, on a page that reads in the given direction.
std::string LineText(std::vector<GlyphRun> runs, bool right_to_left);

}  // namespace reprise::io::pdf

#endif  // REPRISE_INDEX_IO_PDF_PAGE_H_
