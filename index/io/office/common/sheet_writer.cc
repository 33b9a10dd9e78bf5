#include "index/io/office/common/sheet_writer.h"

#include "index/io/stream/byte_source.h"

namespace reprise::io::office {
inline namespace common {

void SheetWriter::BeginSheet(std::string_view name) {
  tables_.push_back({.name = base::RepairUtf8(name)});
}

bool SheetWriter::HasRoomFor(size_t cells) {
  // Empty cells before a filled one count too, as they take memory.
  constexpr size_t kMaxCells = 10'000'000;
  if (cells_ + cells > kMaxCells) {
    output_.Fail(absl::InvalidArgumentError(absl::StrCat(
        "it has more than the limit of ", kMaxCells, " cells; save the sheet as CSV")));
  }
  return output_.text().MayEnter(0);
}

bool SheetWriter::Add(size_t row, size_t column, const Cell& cell) {
  TextBuilder& text = output_.text();
  std::string value;
  for (const Cell::Run& run : cell.runs) value += run.text;
  if (value.empty()) return true;

  std::vector<formats::Table::Row>& rows = tables_.back().rows;
  if (rows.empty() || rows.back().number != row + 1) {
    text.EndRow();
    rows.push_back({.number = static_cast<uint32_t>(row + 1)});
  }
  std::vector<std::string>& cells = rows.back().cells;
  if (column >= cells.size()) cells_ += column + 1 - cells.size();
  bytes_ += value.size();
  if (bytes_ > base::kMaxTextBytes) output_.Fail(stream::TooLarge("the text", base::kMaxTextBytes));
  if (row >= kMaxSheetRows || column >= kMaxSheetColumns) {
    output_.Fail(absl::InvalidArgumentError(
        "damaged: a cell lies beyond the edge of its sheet; open the file and save it again"));
  }
  if (!HasRoomFor(0)) return false;
  if (column >= cells.size()) cells.resize(column + 1);
  // A cell that is given twice loses neither value.
  absl::StrAppend(&cells[column], cells[column].empty() ? "" : "\n", base::RepairUtf8(value));

  // Honest workbooks fold away their lists and their working.
  text.SetParagraph({.role = ParagraphRole::kOther});
  text.SetPurpose(cell.folded ? Purpose::kPanel : Purpose::kUnknown);
  for (const Cell::Run& run : cell.runs) {
    AppendLines(run.text, cell.folded ? Sight::kGone : run.sight, text);
  }
  text.SetPurpose(Purpose::kUnknown);
  text.EndCell();
  return text.MayEnter(0);
}

void SheetWriter::EndSheet() { output_.text().EndTable(); }

absl::StatusOr<Extract> SheetWriter::Finish() && {
  ASSIGN_OR_RETURN(Extract extract, std::move(output_).Finish());
  extract.tables = std::move(tables_);
  return extract;
}

}  // namespace common
}  // namespace reprise::io::office
