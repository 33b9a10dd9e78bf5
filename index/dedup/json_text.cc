#include "index/dedup/json_text.h"

#include <charconv>

#include "absl/strings/str_cat.h"

namespace reprise {

void AppendJsonString(std::string_view text, std::string& out) {
  out += '"';
  size_t copied = 0;
  for (size_t at = 0; at < text.size(); ++at) {
    auto code = static_cast<unsigned char>(text[at]);
    const bool c1_control = code == 0xC2 && static_cast<unsigned char>(text[at + 1]) < 0xA0;
    if (code >= ' ' && code != '"' && code != '\\' && code != 0x7F && !c1_control) continue;
    out += text.substr(copied, at - copied);
    if (c1_control) code = text[++at];
    copied = at + 1;
    if (code == '"' || code == '\\' || code == '\n') {
      out += {'\\', code == '\n' ? 'n' : text[at]};
    } else {
      absl::StrAppend(&out, "\\u", absl::Hex(code, absl::kZeroPad4));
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

void AppendJsonRecord(const Document& document, const ReadOptions& options, std::string& out) {
  char before = '{';
  const auto add = [&](std::string_view name, std::string_view value) {
    out += before;
    before = ',';
    AppendJsonString(name, out);
    out += ':';
    AppendJsonString(value, out);
  };
  if (options.id_field != options.text_field) add(options.id_field, document.id);
  add(options.text_field, document.text);
  for (const auto& [name, value] : document.metadata) {
    if (name != options.id_field && name != options.text_field) add(name, value);
  }
  out += "}\n";
}

}  // namespace reprise
