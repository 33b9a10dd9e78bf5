#ifndef REPRISE_INDEX_IO_PDF_PAGE_READER_H_
#define REPRISE_INDEX_IO_PDF_PAGE_READER_H_

#include <cstddef>
#include <map>
#include <vector>

#include "index/io/pdf/drawing.h"
#include "index/io/pdf/page.h"
#include "index/io/pdf/visibility.h"

namespace reprise::io::pdf {

// The text that a page has of its own, and how far to trust it.
struct PageText {
  PdfPage page;
  // Characters, whether seen or hidden.
  size_t readable = 0;
  size_t unreadable = 0;
  // Glyphs that are not hidden.
  size_t glyphs = 0;
  size_t in_text_layer = 0;
  size_t contradicted = 0;  // Their ActualText says something else than their font.
  // Those that stand in running text of one font, as those of a formula or a line number do not.
  std::map<int, size_t> by_font;
  size_t unreadable_in_prose = 0;
};

// `visibility` has an entry for each glyph.
PageText ReadPage(const PageDrawing& drawing, const std::vector<Visibility>& visibility);

}  // namespace reprise::io::pdf

#endif  // REPRISE_INDEX_IO_PDF_PAGE_READER_H_
