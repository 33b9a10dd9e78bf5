// Jupyter notebooks, in formats 3 and 4. Their outputs are never read.

#ifndef REPRISE_INDEX_IO_FORMATS_NOTEBOOK_H_
#define REPRISE_INDEX_IO_FORMATS_NOTEBOOK_H_

#include <cstdint>
#include <string>
#include <vector>

#include "index/base/status.h"

namespace reprise::io::formats {

struct NotebookCell {
  enum Kind : uint8_t { kCode, kMarkdown, kRaw } kind = kCode;
  std::string source;
  std::vector<std::string> pictures;  // Image files that were pasted into it.
};

absl::StatusOr<std::vector<NotebookCell>> ReadNotebookCells(const std::string& json);

}  // namespace reprise::io::formats

#endif  // REPRISE_INDEX_IO_FORMATS_NOTEBOOK_H_
