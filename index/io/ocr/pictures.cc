#include "index/io/ocr/pictures.h"

namespace reprise::io::ocr {

absl::StatusOr<formats::Extract> ExtractImage(std::string_view /*bytes*/,
                                              Recognizer& /*recognizer*/) {
  return formats::NoText();
}

absl::StatusOr<formats::Extract> ReadPictures(formats::Extract extract,
                                              Recognizer& /*recognizer*/) {
  if (extract.text.empty()) return formats::NoText();
  if (!extract.pictures.empty()) extract.remarks.emplace_back("its pictures were not read by OCR");
  extract.pictures.clear();
  return extract;
}

}  // namespace reprise::io::ocr
