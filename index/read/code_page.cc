#include "index/read/code_page.h"

#include <uchardet.h>

namespace reprise {

Encoding GuessCodePage(std::string_view bytes) {
  const std::unique_ptr<uchardet, void (*)(uchardet_t)> detector(uchardet_new(), uchardet_delete);
  uchardet_handle_data(detector.get(), bytes.data(), bytes.size());
  uchardet_data_end(detector.get());
  const std::string name = uchardet_get_charset(detector.get());
  return {.name = IsKnownEncoding(name) ? name : "windows-1252", .guessed = true};
}

}  // namespace reprise
