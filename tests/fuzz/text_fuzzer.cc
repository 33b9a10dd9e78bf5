// The detection of formats and encodings.

#include "index/read/encoding.h"
#include "index/read/format.h"
#include "index/text/quote.h"
#include "tests/fuzz/fuzz.h"

void reprise::Fuzz(std::string_view bytes) {
  if (DetectFormat("", bytes, {}) == Format::kUnreadable) Require(!WhyUnreadable("", bytes).ok());
  std::string remark;
  Require(IsValidUtf8(DecodeText(std::string(bytes), "", "", remark)));
  Require(IsValidUtf8(EscapeBadBytes(bytes)));
}
