#include "index/dedup/json_text.h"

#include <charconv>

#include "absl/strings/str_cat.h"
#include "index/text/utf8.h"

namespace reprise {

void AppendQuotedJson(std::string_view text, std::string& out) {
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

void AppendShortestNumber(double value, std::string& out) {
  char digits[32];
  const std::string_view number(digits, std::to_chars(digits, std::end(digits), value).ptr);
  out += number;
  if (number.find_first_of(".e") == std::string_view::npos) out += ".0";
}

void AppendJsonRecord(const Document& document, const ReadOptions& options, std::string& out) {
  char before = '{';
  const auto add = [&](std::string_view name, std::string_view value) {
    out += before;
    before = ',';
    AppendQuotedJson(name, out);
    out += ':';
    AppendQuotedJson(value, out);
  };
  if (options.id_field != options.text_field) add(options.id_field, document.id);
  add(options.text_field, document.text);
  for (const auto& [name, value] : document.metadata) {
    if (name != options.id_field && name != options.text_field) add(name, value);
  }
  out += "}\n";
}

}  // namespace reprise
