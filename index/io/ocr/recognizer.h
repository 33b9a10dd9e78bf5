#ifndef REPRISE_INDEX_IO_OCR_RECOGNIZER_H_
#define REPRISE_INDEX_IO_OCR_RECOGNIZER_H_

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <utility>

#include "index/io/ocr/bitmap.h"
#include "index/io/ocr/recognition.h"
#include "index/io/ocr/text_detection.h"
#include "index/io/options.h"

namespace reprise::io::ocr {

class Engine;

// The OCR of one file, with all that is attached to it.
class Recognizer {
 public:
  // It is called before each page or picture, with its number from 1, and the number of those that
  // are known to be waiting or done.
  using OnPage = std::function<void(uint32_t number, uint32_t total)>;

  explicit Recognizer(OcrOptions options, OnPage on_page = nullptr)
      : options_(std::move(options)), on_page_(std::move(on_page)) {}

  bool forced() const { return options_.mode == OcrMode::kForce; }

  // Begins a page or picture, after which `more` are waiting. An error says why OCR cannot run and
  // what to do about it, in words that can follow "but".
  absl::Status Begin(size_t more);
  // Reads the page that was begun, whichever way up it is. `text` is DetectText() of `bitmap`.
  Recognition Read(const Bitmap& bitmap, const DetectedText& text);
  // The same for a page that is known to be straight and the right way up.
  Recognition ReadUpright(const Bitmap& bitmap, DetectedText text);

  // What to tell the user of a result that is doubtful.
  std::string Advice() const;

 private:
  OcrOptions options_;
  OnPage on_page_;
  std::optional<absl::StatusOr<Engine*>> engine_;
  uint32_t begun_ = 0;
  int last_turns_ = 0;  // The pages of a scan mostly lie the same way.
};

}  // namespace reprise::io::ocr

#endif  // REPRISE_INDEX_IO_OCR_RECOGNIZER_H_
