#include "index/text/json.h"

#include <charconv>

#include "absl/strings/str_cat.h"
#include "index/text/utf8.h"

namespace reprise {

void AppendJsonString(std::string_view text, std::string& out) {
  constexpr std::u32string_view kLettered = U"\"\\\n\r\t";
  out += '"';
  size_t copied = 0;
  for (size_t at = 0; at < text.size();) {
    const size_t start = at;
    const char32_t c = NextCodePoint(text, at);
    // U+2028 and U+2029 end a line for some readers of JSON Lines.
    const bool control = c < 0x20 || (c >= 0x7F && c <= 0x9F) || c == 0x2028 || c == 0x2029;
    if (!control && c != '"' && c != '\\' && c != kReplacementCharacter) continue;
    out += text.substr(copied, start - copied);
    copied = at;
    if (const size_t letter = kLettered.find(c); letter != std::string::npos) {
      out += {'\\', "\"\\nrt"[letter]};
    } else {
      absl::StrAppend(&out, "\\u", absl::Hex(uint32_t{c}, absl::kZeroPad4));
    }
  }
  out += text.substr(copied);
  out += '"';
}

void AppendJsonNumber(double value, std::string& out) {
  char digits[32];
  const std::string_view number(digits, std::to_chars(digits, std::end(digits), value).ptr);
  out += number;
  if (number.find_first_of(".e") == std::string_view::npos) out += ".0";
}

}  // namespace reprise
