// For the fuzzers that give a whole file to the parser of its format.

#ifndef REPRISE_TESTS_FUZZ_PARSE_H_
#define REPRISE_TESTS_FUZZ_PARSE_H_

#include "index/io/parsers/parsers.h"
#include "tests/fuzz/fuzz.h"

namespace reprise::io::formats {

// With its attachments, and without OCR.
inline void CheckParse(Format format, std::string_view bytes) {
  ocr::Recognizer recognizer({.mode = OcrMode::kOff});
  const parsers::ParseContext context{
      .max_file_bytes = 1 << 20, .encoding = "UTF-8", .recognizer = recognizer, .page_done = [] {}};
  auto extract = parsers::Parse(format, *stream::ViewSource(bytes), context);
  if (!extract.ok()) return CheckExtract(extract.status());
  if (extract->has_value()) CheckExtract(**std::move(extract));
}

}  // namespace reprise::io::formats

#endif  // REPRISE_TESTS_FUZZ_PARSE_H_
