// What a page of a PDF draws. Coordinates are in points from the top left corner of the page, with
// y running down.

#ifndef REPRISE_INDEX_IO_PDF_DRAWING_H_
#define REPRISE_INDEX_IO_PDF_DRAWING_H_

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "index/io/formats/look.h"

namespace reprise::io::pdf {

using formats::Color;
using formats::kUnknownColor;
using formats::kWhite;

// Empty until something is added.
struct Box {
  double left = INFINITY, top = INFINITY, right = -INFINITY, bottom = -INFINITY;

  double width() const { return std::max(right - left, 0.0); }
  double height() const { return std::max(bottom - top, 0.0); }
  double area() const { return width() * height(); }
  bool Holds(double x, double y) const {
    return x >= left && x <= right && y >= top && y <= bottom;
  }
  void Add(const Box& other) {
    *this = {std::min(left, other.left), std::min(top, other.top), std::max(right, other.right),
             std::max(bottom, other.bottom)};
  }
  Box Within(const Box& other) const {
    return {std::max(left, other.left), std::max(top, other.top), std::min(right, other.right),
            std::min(bottom, other.bottom)};
  }
};

// Anything that is painted, other than text and thin lines.
struct Mark {
  enum Kind : uint8_t { kShape, kPicture, kOutlines };

  Box box;
  Color color = kUnknownColor;  // Known only if it fills its box with one opaque colour.
  Kind kind = kShape;
  int object = 0;    // The number of a picture in the file, if it has one.
  int outlines = 0;  // Its small curved parts, which may be letters that were turned into shapes.

  // Whether it may show text of its own.
  bool is_figure() const { return kind != kShape; }
};

struct DrawnGlyph {
  std::u32string text;              // Empty if the font does not say.
  double x = 0, y = 0;              // Where it starts on the baseline.
  double dx = 0, dy = 0;            // Its advance, without letter or word spacing.
  double along_x = 0, along_y = 0;  // The direction of writing.
  double size = 0;
  double narrowing = 1;  // The width of its type over the height.
  Box body;              // A small part in its middle, which no neighbour reaches.
  int font = 0;
  uint32_t code = 0;  // In its font.
  // The font is one of the reader's own, and draws another letter than `text`.
  bool misnamed = false;
  int span = -1;  // In PageDrawing::actual_texts.

  std::optional<Color> ink;  // None if it is not painted.
  bool clipped = false;      // It lies outside the box of the clipping path.
  // Transparency or a clipping path of some shape acts on it, so only rendering tells its look.
  bool composited = false;
  bool recolored = false;   // By a blend mode or a transfer function.
  size_t marks_before = 0;  // How many marks were painted before it.

  double middle_x() const { return (body.left + body.right) / 2; }
  double middle_y() const { return (body.top + body.bottom) / 2; }
  // About the room that it takes up.
  Box Around() const {
    const double reach = 0.4 * size;
    return {middle_x() - reach, middle_y() - reach, middle_x() + reach, middle_y() + reach};
  }
};

// Each list is in the order of drawing.
struct PageDrawing {
  Box paper;
  std::vector<DrawnGlyph> glyphs;
  std::vector<Mark> marks;
  // What spans of glyphs stand for, as with ligatures and Indian scripts.
  std::vector<std::u32string> actual_texts;
};

}  // namespace reprise::io::pdf

#endif  // REPRISE_INDEX_IO_PDF_DRAWING_H_
