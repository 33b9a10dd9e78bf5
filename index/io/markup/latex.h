#ifndef REPRISE_INDEX_IO_MARKUP_LATEX_H_
#define REPRISE_INDEX_IO_MARKUP_LATEX_H_

#include <string>

#include "index/io/formats/extract.h"

namespace reprise::io::markup {

// What a LaTeX document, or a part of one, would put on paper, less the numbers and headings that
// LaTeX makes. The arguments of an unknown command count as text. A file that it includes is named
// in a remark. `encoding` is the user's choice, or empty.
absl::StatusOr<formats::Extract> ExtractLatex(std::string bytes, const std::string& encoding);

}  // namespace reprise::io::markup

#endif  // REPRISE_INDEX_IO_MARKUP_LATEX_H_
