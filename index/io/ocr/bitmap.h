#ifndef REPRISE_INDEX_IO_OCR_BITMAP_H_
#define REPRISE_INDEX_IO_OCR_BITMAP_H_

#include <cstddef>
#include <cstdint>
#include <vector>

namespace reprise::io::ocr {

// Pixels row by row from the top left corner.
template <typename Pixel>
struct Raster {
  int width = 0;
  int height = 0;
  std::vector<Pixel> pixels;

  static Raster Of(int width, int height) {
    return {width, height, std::vector<Pixel>(static_cast<size_t>(width) * height)};
  }
  Pixel& at(int x, int y) { return pixels[static_cast<size_t>(y) * width + x]; }
  const Pixel& at(int x, int y) const { return pixels[static_cast<size_t>(y) * width + x]; }
};

// Shades of grey, from black at 0 to white at 255.
using Bitmap = Raster<uint8_t>;

}  // namespace reprise::io::ocr

#endif  // REPRISE_INDEX_IO_OCR_BITMAP_H_
