// JSON and CSV, with their compression.

#include "index/read/csv.h"
#include "index/read/json_lines.h"
#include "tests/fuzz/fuzz.h"

namespace reprise {
namespace {

void CheckRecord(const Record& record) {
  Require(IsValidUtf8(Message(record.status)) && IsValidUtf8(record.warning));
  if (!record.status.ok()) return;
  Require(!record.id.empty() && IsValidUtf8(record.id) && IsValidUtf8(record.text));
  for (const auto& [key, value] : record.metadata) Require(IsValidUtf8(key) && IsValidUtf8(value));
}

}  // namespace

void Fuzz(std::string_view bytes) {
  const ReadOptions options;
  Input input = MakeInput("f.csv", ViewSource(bytes), options);
  if (!IsJsonLines(input)) {
    CsvReader reader(std::move(input), options, true);
    while (const Record* record = reader.Next()) CheckRecord(*record);
    return;
  }
  JsonLinesChunker chunker(std::move(input), options, 1 + bytes.size() % 97);
  RecordParser parser(options, true);
  for (JsonBlock block; chunker.Next(block);) {
    if (block.file_offset) Require(bytes.substr(*block.file_offset, block.size) == block.lines());
    parser.Start(block);
    while (const Record* record = parser.Next()) CheckRecord(*record);
  }
}

}  // namespace reprise
