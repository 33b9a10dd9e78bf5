// Image files, and the clean-up before OCR. All but PixelSize() needs LoadLibrary().

#ifndef REPRISE_INDEX_IO_OCR_IMAGE_H_
#define REPRISE_INDEX_IO_OCR_IMAGE_H_

#include <memory>
#include <optional>
#include <string_view>
#include <utility>

#include "index/io/ocr/bitmap.h"
#include "index/io/ocr/library.h"
#include "index/io/ocr/text_detection.h"

namespace reprise::io::ocr {

struct PixDeleter {
  void operator()(Pix* pix) const { library().pixDestroy(&pix); }
};
using Image = std::unique_ptr<Pix, PixDeleter>;

// The width and height of a PNG, GIF or JPEG file.
std::optional<std::pair<int, int>> PixelSize(std::string_view file);

// More than 1 only for a TIFF file.
int CountPages(std::string_view file);
// Pages count from 0.
absl::StatusOr<Bitmap> DecodePage(std::string_view file, int page);

// Dark print on even paper, in straight lines and of a size that Tesseract reads well. The lines
// may still be sideways or upside down. Null if memory runs out.
Image Cleaned(const Bitmap& bitmap, const DetectedText& text);

}  // namespace reprise::io::ocr

#endif  // REPRISE_INDEX_IO_OCR_IMAGE_H_
