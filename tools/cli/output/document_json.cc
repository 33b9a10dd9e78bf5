#include "tools/cli/output/document_json.h"

#include <map>

#include "services/core/json.h"

namespace reprise::cli::output {

namespace {

void WriteLayout(const v1::Layout& layout, base::JsonWriter& json) {
  const auto write = [&json](std::string_view name, const auto& ranges) {
    json.Key(name).BeginArray();
    for (const v1::Range& range : ranges) services::core::WriteMessage(range, json);
    json.EndArray();
  };
  json.BeginObject().Key("page_starts").BeginArray();
  for (const uint32_t start : layout.page_starts()) json.Value(start);
  json.EndArray();
  write("hidden", layout.hidden());
  // Only where there are any, so that a record without them is exported as it was read.
  if (!layout.quotations().empty()) write("quotations", layout.quotations());
  if (!layout.harmless().empty()) write("harmless", layout.harmless());
  if (!layout.ocr().empty()) write("ocr", layout.ocr());
  json.EndObject();
}

}  // namespace

std::string DocumentLine(const v1::Document& document) {
  std::string line;
  base::JsonWriter json(line);
  json.BeginObject().Field("id", document.id()).Field("text", document.text());
  if (!document.metadata().empty()) {
    json.Key("metadata").BeginObject();
    for (const auto& [name, value] : std::map<std::string, std::string>(
             document.metadata().begin(), document.metadata().end())) {
      json.Field(name, value);
    }
    json.EndObject();
  }
  if (document.has_layout()) WriteLayout(document.layout(), json.Key("layout"));
  json.EndObject();
  return line + "\n";
}

}  // namespace reprise::cli::output
