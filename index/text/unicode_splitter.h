#ifndef REPRISE_INDEX_TEXT_UNICODE_SPLITTER_H_
#define REPRISE_INDEX_TEXT_UNICODE_SPLITTER_H_

#include <string_view>

#include "index/text/words.h"

namespace reprise {

// The word splitter for any text, a code point at a time. It appends to `words`, and is used once.
class UnicodeSplitter {
 public:
  UnicodeSplitter(std::string_view text, Unit unit, Words& words)
      : text_(text), unit_(unit), words_(words) {}

  void SplitAll() { Split(0, Mode::kAll); }

  // The same without vectors and shortcuts.
  void SplitPlainly() { Split(0, Mode::kPlain); }

  // Starts between words at `start`, and stops between words where a stretch of ASCII begins, or at
  // the end. Returns that place.
  size_t SplitUntilAscii(size_t start) { return Split(start, Mode::kUntilAscii); }

 private:
  enum class Mode : uint8_t { kPlain, kAll, kUntilAscii };

  size_t Split(size_t start, Mode mode);

  std::string_view text_;
  Unit unit_;
  Words& words_;
};

}  // namespace reprise

#endif  // REPRISE_INDEX_TEXT_UNICODE_SPLITTER_H_
