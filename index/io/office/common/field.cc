#include "index/io/office/common/field.h"

#include "index/base/ascii.h"

namespace reprise::io::office::inline common {

std::string TextShownByField(std::string_view code) {
  code = base::Trim(code);
  const std::string kind = base::LowerAscii(base::TakeUntil(code, " "));
  code = base::TrimStart(code);
  if (kind == "macrobutton" || kind == "gotobutton") {
    base::TakeUntil(code, " ");  // What it runs or goes to.
    return std::string(code);
  }
  // With the switch \*, it puts ruby over East Asian letters.
  if (kind != "eq" || code.starts_with("\\*")) return "";
  std::string text;
  while (!code.empty()) {
    text += base::TakeUntil(code, "\\");
    while (!code.empty() && absl::ascii_isalnum(code[0])) code.remove_prefix(1);
  }
  return text;
}

}  // namespace reprise::io::office::inline common
