#ifndef REPRISE_INDEX_IO_OCR_RECOGNITION_H_
#define REPRISE_INDEX_IO_OCR_RECOGNITION_H_

#include <cstddef>
#include <string>
#include <vector>

#include "index/io/formats/page_flow.h"

namespace reprise::io::ocr {

// What OCR read on one page or picture.
struct Recognition {
  formats::Page page;  // In pixels, without the lines that are mere noise.
  size_t words = 0;    // With those of the noise.
  size_t sure_words = 0;
  size_t prose_words = 0;  // The sure words in lines that are longer than a label.
  // The sure words that the language's dictionary has, too.
  std::vector<std::string> known_words;

  // More than a logo has, or than a photograph gives by chance.
  bool has_text() const { return sure_words >= 3 && 5 * sure_words >= words; }
  bool has_sentence() const { return has_text() && prose_words >= 8; }
  bool has_paragraph() const { return has_text() && prose_words >= 40; }
  // Good enough to overrule another reading.
  bool is_reliable() const { return known_words.size() >= 3 && 2 * known_words.size() >= words; }
  // Whether it is long enough to tell, and much of it is probably wrong.
  bool is_doubtful() const { return words >= 30 && 2 * known_words.size() < words; }
};

}  // namespace reprise::io::ocr

#endif  // REPRISE_INDEX_IO_OCR_RECOGNITION_H_
