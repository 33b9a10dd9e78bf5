#include "tools/cli/document_json.h"

#include <map>

#include "services/json.h"

namespace reprise {

std::string DocumentLine(const v1::Document& document) {
  std::string line = "{\"id\": ";
  AppendJsonString(document.id(), line);
  line += ", \"text\": ";
  AppendJsonString(document.text(), line);
  const char* before = ", \"metadata\": {";
  for (const auto& [name, value] :
       std::map<std::string, std::string>(document.metadata().begin(), document.metadata().end())) {
    line += std::exchange(before, ", ");
    AppendJsonString(name, line);
    line += ": ";
    AppendJsonString(value, line);
  }
  if (!document.metadata().empty()) line += '}';
  if (document.has_layout()) line += ", \"layout\": " + ToJson(document.layout());
  return line + "}\n";
}

}  // namespace reprise
