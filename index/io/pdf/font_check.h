// A font says which character each of its glyphs stands for, and may say so wrongly, by accident or
// to foil a check. The page then looks right and reads as nonsense.

#ifndef REPRISE_INDEX_IO_PDF_FONT_CHECK_H_
#define REPRISE_INDEX_IO_PDF_FONT_CHECK_H_

#include <cstddef>
#include <map>

#include "index/io/pdf/drawing.h"

namespace reprise::io::pdf {

// Whether it stands for no letter at all.
bool IsUnreadable(char32_t c);

// What all the glyphs of one font in a document say. It needs no dictionary, and errs on the side
// of doubt, since OCR has the last word.
class FontCheck {
 public:
  void Add(const DrawnGlyph& glyph);
  bool IsSuspect() const;

 private:
  struct Use {
    size_t count = 0;
    double widths = 0;  // Their sum, as a share of the font size.
  };

  bool HasWrongWidths() const;
  bool HasWrongLetters() const;

  std::map<char32_t, Use> uses_;
  size_t count_ = 0;
  size_t misnamed_ = 0;
};

}  // namespace reprise::io::pdf

#endif  // REPRISE_INDEX_IO_PDF_FONT_CHECK_H_
