#ifndef REPRISE_INDEX_IO_PDF_WORDING_H_
#define REPRISE_INDEX_IO_PDF_WORDING_H_

#include <string>
#include <string_view>
#include <unordered_set>

#include "index/io/pdf/page.h"

namespace reprise::io::pdf {

// The words of a page, to tell whether another reading of it says the same.
class Wording {
 public:
  // Of its lines and asides.
  explicit Wording(const PdfPage& page);

  void Add(std::string_view text);
  // The share of the words in `text` that it has too; 1 if there are none.
  double ShareOf(std::string_view text) const;

 private:
  std::unordered_set<std::string> words_;
};

// The lines of a page and its asides, each with a line end.
std::string ShownText(const PdfPage& page);

}  // namespace reprise::io::pdf

#endif  // REPRISE_INDEX_IO_PDF_WORDING_H_
