#include "index/io/office/common/field.h"

#include "index/base/ascii.h"

namespace reprise::io::office {
inline namespace common {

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

void AddOldField(std::string_view code, Output& output) {
  output.AddAppendix(TextShownByField(code));
  if (base::TrimStart(code).starts_with("FORMDROPDOWN")) {
    output.Remark("what was chosen in its drop-down lists was not read; save it as DOCX");
  }
}

}  // namespace common
}  // namespace reprise::io::office
