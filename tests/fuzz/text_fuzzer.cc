// The detection of formats and encodings.

#include "index/base/quote.h"
#include "index/io/encoding/encoding.h"
#include "index/io/format.h"
#include "tests/fuzz/fuzz.h"

void reprise::io::formats::Fuzz(std::string_view bytes) {
  if (DetectFormat("", bytes, {}) == Format::kUnreadable) Require(!WhyUnreadable("", bytes).ok());
  Require(base::IsValidUtf8(RawMarkupRemark("", bytes, {})));
  std::string remark;
  Require(base::IsValidUtf8(encoding::DecodeText(std::string(bytes), "", "", remark)));
  Require(base::IsValidUtf8(base::EscapeBadBytes(bytes)));
}
