// Which glyphs of a page a reader sees. Most are settled by what was painted under and over them.
// For the rest the page is rendered with them and without, and the two are compared.

#ifndef REPRISE_INDEX_IO_PDF_VISIBILITY_H_
#define REPRISE_INDEX_IO_PDF_VISIBILITY_H_

#include <cstdint>
#include <vector>

#include "index/io/pdf/drawing.h"
#include "index/io/pdf/poppler.h"

namespace reprise::io::pdf {

enum class Visibility : uint8_t {
  kSeen,
  kHidden,
  kTextLayer,  // Not seen itself, but it spells out what a picture shows, as in a searchable scan.
};

// One for each glyph of `drawing`, which is `page` of `file`.
std::vector<Visibility> JudgeVisibility(PdfFile& file, int page, const PageDrawing& drawing);

}  // namespace reprise::io::pdf

#endif  // REPRISE_INDEX_IO_PDF_VISIBILITY_H_
