#ifndef REPRISE_INDEX_IO_OCR_RECOGNIZER_H_
#define REPRISE_INDEX_IO_OCR_RECOGNIZER_H_

#include <cstdint>
#include <functional>
#include <utility>

#include "index/io/options.h"

namespace reprise::io::ocr {

// The OCR of one file, with all that is attached to it.
class Recognizer {
 public:
  // `on_page` is called before each page or picture, with its number from 1, and the number of
  // those that are known to be waiting or done.
  using OnPage = std::function<void(uint32_t number, uint32_t total)>;

  explicit Recognizer(OcrOptions options, OnPage on_page = nullptr)
      : options_(std::move(options)), on_page_(std::move(on_page)) {}

 private:
  OcrOptions options_;
  OnPage on_page_;
};

}  // namespace reprise::io::ocr

#endif  // REPRISE_INDEX_IO_OCR_RECOGNIZER_H_
