// Whether a picture looks like print, without reading it: letters are connected components of like
// size that stand in rows. This takes a fiftieth of the time of OCR, and needs no library, so it
// also tells what to warn of where there is no Tesseract.

#ifndef REPRISE_INDEX_IO_OCR_TEXT_DETECTION_H_
#define REPRISE_INDEX_IO_OCR_TEXT_DETECTION_H_

#include <cstddef>

#include "index/io/ocr/bitmap.h"

namespace reprise::io::ocr {

struct DetectedText {
  size_t letters = 0;        // Components in rows as long as a word.
  size_t prose_letters = 0;  // Those in rows as long as several words.
  double letter_height = 0;  // The median, in pixels.
  double skew = 0;           // Of the rows against the nearer axis, clockwise, in radians.
  bool sideways = false;     // The rows run up or down.
  bool light_on_dark = false;

  bool has_words() const { return letters >= 8; }
  bool has_prose() const { return prose_letters >= 30; }
};

DetectedText DetectText(const Bitmap& bitmap);

}  // namespace reprise::io::ocr

#endif  // REPRISE_INDEX_IO_OCR_TEXT_DETECTION_H_
