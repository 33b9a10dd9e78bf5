#include "index/io/markup/jupyter.h"

#include <algorithm>

#include "index/base/ascii.h"
#include "index/io/encoding/encoding.h"
#include "index/io/formats/markdown.h"
#include "index/io/formats/notebook.h"
#include "index/io/markup/markdown_math.h"

namespace reprise::io::markup {

absl::StatusOr<formats::Extract> ExtractWholeNotebook(std::string bytes,
                                                      const std::string& encoding) {
  using formats::NotebookCell;
  std::string remark;
  const std::string json = encoding::DecodeText(bytes, encoding, "", remark);
  ASSIGN_OR_RETURN(const std::vector<NotebookCell> cells, formats::ReadNotebookCells(json));
  const auto is_empty = [](const NotebookCell& cell) { return base::Trim(cell.source).empty(); };
  if (std::ranges::all_of(cells, is_empty))
    return absl::InvalidArgumentError("no text: the notebook's cells are empty");
  // One without prose has the same offsets in every unit.
  if (std::ranges::all_of(cells, [&](const NotebookCell& cell) {
        return cell.kind == NotebookCell::kCode || is_empty(cell);
      })) {
    return formats::ExtractNotebook(std::move(bytes), encoding);
  }
  formats::TextBuilder text;
  text.Remark(std::move(remark));
  for (const NotebookCell& cell : cells) {
    if (cell.kind == NotebookCell::kMarkdown) {
      formats::AppendMarkdown(WithTextOfFormulas(cell.source, /*only_if_hiding=*/false), text);
    } else {
      text.SetParagraph({.role = formats::ParagraphRole::kOther});
      text.Append(base::Trim(cell.source, "\r\n"));
    }
    text.Add(formats::Gap::kParagraph);
    for (const std::string& picture : cell.pictures) text.AddPicture(picture);
  }
  return std::move(text).Finish();
}

}  // namespace reprise::io::markup
