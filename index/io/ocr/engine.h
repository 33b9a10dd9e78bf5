#ifndef REPRISE_INDEX_IO_OCR_ENGINE_H_
#define REPRISE_INDEX_IO_OCR_ENGINE_H_

#include <memory>
#include <string>

#include "index/io/ocr/library.h"
#include "index/io/ocr/recognition.h"

namespace reprise::io::ocr {

// Tesseract with the models of some languages. Not thread-safe: a parser has one thread.
class Engine {
 public:
  // It is kept for later files, and is valid until a call with another language. An error names
  // the package to install.
  static absl::StatusOr<Engine*> For(const std::string& language);

  // Takes the image to be upright.
  Recognition Read(Pix* image);

 private:
  explicit Engine(std::string language);

  std::string language_;
  std::unique_ptr<TessApi, void (*)(TessApi*)> api_;
};

}  // namespace reprise::io::ocr

#endif  // REPRISE_INDEX_IO_OCR_ENGINE_H_
