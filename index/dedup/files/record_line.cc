#include "index/dedup/files/record_line.h"

#include "index/text/json.h"

namespace reprise {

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
