// What the fuzzers share. Each defines Fuzz(), and includes this once.

#ifndef REPRISE_TESTS_FUZZ_FUZZ_H_
#define REPRISE_TESTS_FUZZ_FUZZ_H_

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <string_view>

#include "index/base/utf8.h"
#include "index/io/formats/extract.h"

namespace reprise::io::formats {

void Fuzz(std::string_view bytes);

inline void Require(bool promise) {
  if (!promise) std::abort();
}

inline void CheckExtract(const absl::StatusOr<Extract>& extract) {
  if (!extract.ok()) return Require(base::IsValidUtf8(base::Message(extract.status())));
  Require(!extract->text.empty() || !extract->pictures.empty() || !extract->attachments.empty());
  Require(base::IsValidUtf8(extract->text));
  const size_t length = base::CountCodePoints(extract->text);
  const Layout& layout = extract->layout;
  Require(std::is_sorted(layout.page_starts.begin(), layout.page_starts.end()));
  for (const uint32_t start : layout.page_starts) Require(start <= length);
  for (const auto* ranges : {&layout.hidden, &layout.quotations, &layout.harmless, &layout.ocr}) {
    uint32_t last = 0;
    for (const auto [start, end] : *ranges) {
      Require(last <= start && start < end && end <= length);
      last = end;
    }
  }
  for (const std::string& remark : extract->remarks) Require(base::IsValidUtf8(remark));
}

}  // namespace reprise::io::formats

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  reprise::io::formats::Fuzz({reinterpret_cast<const char*>(data), size});
  return 0;
}

#endif  // REPRISE_TESTS_FUZZ_FUZZ_H_
