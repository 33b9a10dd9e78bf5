#include "index/io/records/columns.h"

#include <algorithm>

#include "index/base/ascii.h"
#include "index/base/quote.h"
#include "index/io/stream/byte_source.h"

namespace reprise::io::records {
namespace {

// The columns of that name, or if there are none, of that name in another case.
std::vector<size_t> ColumnsNamed(const std::vector<std::string>& cells, std::string_view name) {
  std::vector<size_t> exact;
  std::vector<size_t> loose;
  for (size_t i = 0; i < cells.size(); ++i) {
    const std::string_view cell = base::Trim(cells[i]);
    if (base::SameIgnoringCase(cell, name)) (cell == name ? exact : loose).push_back(i);
  }
  return exact.empty() ? loose : exact;
}

absl::StatusOr<std::optional<size_t>> OnlyColumnNamed(const std::vector<std::string>& cells,
                                                      std::string_view name) {
  const std::vector<size_t> columns = ColumnsNamed(cells, name);
  if (columns.empty()) return std::nullopt;
  if (columns.size() == 1) return columns[0];
  return absl::InvalidArgumentError(
      absl::StrCat("two columns are named ", base::Quoted(name), "; rename one of them"));
}

}  // namespace

bool HasColumn(const std::vector<std::string>& cells, std::string_view name) {
  return !ColumnsNamed(cells, name).empty();
}

std::string DataAboveHeaderRemark(std::string_view place, const ReadOptions& options) {
  return absl::StrCat(base::Absl(place), ": this row is taken for the header, as it has a cell ",
                      base::Quoted(options.text_field),
                      ", and the rows above it are not read; check --text-field");
}

absl::Status Columns::SetHeader(const std::vector<std::string>& cells, const ReadOptions& options) {
  id_field_ = options.id_field;
  for (const std::string& cell : cells) names_.emplace_back(base::Trim(cell));
  const auto text_column = [this](const std::string& name) -> absl::StatusOr<size_t> {
    ASSIGN_OR_RETURN(const std::optional<size_t> column, OnlyColumnNamed(names_, name));
    if (!column) return MissingTextField(name, names_);
    least_cells_ = std::max(least_cells_, *column + 1);
    return *column;
  };
  ASSIGN_OR_RETURN(text_column_, text_column(options.text_field));
  for (const std::string& name : options.more_text_fields) {
    ASSIGN_OR_RETURN(const size_t column, text_column(name));
    more_text_columns_.push_back(column);
  }
  ASSIGN_OR_RETURN(id_column_, OnlyColumnNamed(names_, options.id_field));
  return absl::OkStatus();
}

absl::Status Columns::Fill(const std::vector<std::string>& cells, std::string_view file,
                           bool with_metadata, Record& record) {
  record.text = cells[text_column_];
  if (!more_text_columns_.empty()) {
    joined_text_ = record.text;
    for (const size_t column : more_text_columns_) joined_text_.append("\n").append(cells[column]);
    record.text = joined_text_;
  }
  if (record.text.size() > base::kMaxTextBytes) {
    return stream::TooLarge("the text", base::kMaxTextBytes);
  }
  if (id_column_) record.id = base::Trim(cells[*id_column_]);
  if (!id_column_ && made_id_.empty() && record.warning.empty()) {
    record.warning = MissingIdRemark(id_field_, PlaceOf(file, record.line));
  }
  if (record.id.empty()) record.id = made_id_ = PlaceOf(file, record.line);
  for (size_t i = 0; with_metadata && i < cells.size(); ++i) {
    if (i == text_column_ || i == id_column_ || cells[i].empty()) continue;
    if (std::ranges::count(more_text_columns_, i) > 0) continue;
    const bool named =
        i < names_.size() && !names_[i].empty() && !record.metadata.contains(names_[i]);
    record.metadata.emplace(named ? names_[i] : absl::StrCat("column ", i + 1),
                            base::Trim(cells[i]));
  }
  return absl::OkStatus();
}

}  // namespace reprise::io::records
