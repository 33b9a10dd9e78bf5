#ifndef REPRISE_INDEX_IO_MARKUP_JUPYTER_H_
#define REPRISE_INDEX_IO_MARKUP_JUPYTER_H_

#include <string>

#include "index/io/formats/extract.h"

namespace reprise::io::markup {

// All the cells of a notebook in their order, with Markdown as it is rendered.
absl::StatusOr<formats::Extract> ExtractWholeNotebook(std::string bytes,
                                                      const std::string& encoding);

}  // namespace reprise::io::markup

#endif  // REPRISE_INDEX_IO_MARKUP_JUPYTER_H_
