#include "index/io/formats/notebook.h"

#include <simdjson.h>

#include "absl/strings/escaping.h"
#include "index/base/ascii.h"
#include "index/io/encoding/encoding.h"
#include "index/io/formats/extract.h"

namespace reprise::io::formats {
namespace {

// Text is one string, or a list of its lines.
bool AppendJsonLines(simdjson::simdjson_result<simdjson::dom::element> value, std::string& text) {
  std::string_view piece;
  simdjson::dom::array lines;
  if (value.get(piece) == simdjson::SUCCESS) {
    text += piece;
    return true;
  }
  if (value.get(lines) != simdjson::SUCCESS) return false;
  for (const simdjson::dom::element line : lines) {
    if (line.get(piece) != simdjson::SUCCESS) return false;
    text += piece;
  }
  return true;
}

// Each attachment has its data by media type, in base64.
std::vector<std::string> PicturesOfCell(simdjson::dom::element cell) {
  std::vector<std::string> pictures;
  simdjson::dom::object attachments;
  if (cell["attachments"].get(attachments) != simdjson::SUCCESS) return pictures;
  for (const auto [name, forms] : attachments) {
    simdjson::dom::object by_type;
    if (forms.get(by_type) != simdjson::SUCCESS || by_type.size() == 0) continue;
    std::string encoded;
    AppendJsonLines(by_type[by_type.begin().key()], encoded);
    if (!absl::Base64Unescape(encoded, &pictures.emplace_back())) pictures.back().clear();
  }
  return pictures;
}

absl::Status DamagedNotebook(const std::string& cause) {
  return absl::InvalidArgumentError("a damaged notebook: " + cause + "; save it again in Jupyter");
}

}  // namespace

absl::StatusOr<std::vector<NotebookCell>> ReadNotebookCells(const std::string& json) {
  simdjson::dom::parser parser;
  simdjson::dom::element notebook;
  simdjson::dom::array list;
  if (parser.parse(json).get(notebook) != simdjson::SUCCESS)
    return DamagedNotebook("it is not valid JSON");
  // Format 3 has one worksheet.
  if (notebook["cells"].get(list) != simdjson::SUCCESS &&
      notebook.at_pointer("/worksheets/0/cells").get(list) != simdjson::SUCCESS) {
    return DamagedNotebook("it has no list of cells");
  }
  std::vector<NotebookCell> cells;
  for (const simdjson::dom::element entry : list) {
    NotebookCell& cell = cells.emplace_back();
    std::string_view type;
    if (entry["cell_type"].get(type) != simdjson::SUCCESS)
      return DamagedNotebook(absl::StrCat("cell ", cells.size(), " has no type"));
    cell.kind = type == "code"  ? NotebookCell::kCode
                : type == "raw" ? NotebookCell::kRaw
                                : NotebookCell::kMarkdown;
    if (!AppendJsonLines(entry["source"], cell.source) &&
        !AppendJsonLines(entry["input"], cell.source) && type == "code") {
      return DamagedNotebook(absl::StrCat("cell ", cells.size(), " has no source"));
    }
    cell.pictures = PicturesOfCell(entry);
  }
  return cells;
}

absl::StatusOr<Extract> ExtractNotebook(std::string bytes, const std::string& encoding) {
  Extract extract;
  std::string remark;
  const std::string json = encoding::DecodeText(std::move(bytes), encoding, "", remark);
  if (!remark.empty()) extract.remarks.push_back(std::move(remark));
  ASSIGN_OR_RETURN(const std::vector<NotebookCell> cells, ReadNotebookCells(json));
  for (const NotebookCell& cell : cells) {
    if (cell.kind != NotebookCell::kCode) continue;
    extract.text += cell.source;
    extract.text += extract.text.ends_with('\n') ? "\n" : "\n\n";
  }
  if (base::TrimStart(extract.text).empty())
    return absl::InvalidArgumentError("the notebook has no code");
  return extract;
}

}  // namespace reprise::io::formats
