#ifndef REPRISE_INDEX_IO_PDF_PDF_H_
#define REPRISE_INDEX_IO_PDF_PDF_H_

#include <functional>
#include <string_view>

#include "index/io/formats/extract.h"
#include "index/io/ocr/recognizer.h"

namespace reprise::io::pdf {

// The text of a PDF file. Scanned pages go to `recognizer`, and embedded files are left in
// Extract::attachments. `page_done` is called after each page.
absl::StatusOr<formats::Extract> ExtractPdf(std::string_view bytes, ocr::Recognizer& recognizer,
                                            const std::function<void()>& page_done);

}  // namespace reprise::io::pdf

#endif  // REPRISE_INDEX_IO_PDF_PDF_H_
