#include "index/io/reader/sheet_stream.h"

#include <algorithm>
#include <span>

#include "index/base/ascii.h"
#include "index/base/quote.h"
#include "index/io/formats/prose.h"
#include "index/io/records/columns.h"

namespace reprise::io::reader {
namespace {

using formats::Table;

size_t CountFilled(const Table::Row& row) {
  return std::ranges::count_if(row.cells,
                               [](const std::string& cell) { return !base::Trim(cell).empty(); });
}

bool NamesTextField(const ReadOptions& options) {
  return options.text_field != ReadOptions().text_field || !options.more_text_fields.empty();
}

struct RecordSheet {
  Table* table = nullptr;
  size_t header = 0;  // Among its rows.
  bool has_data_above = false;
};

// Nothing if the sheet has no header that names the text field.
std::optional<RecordSheet> FindHeader(Table& table, const ReadOptions& options) {
  std::erase_if(table.rows, [](const Table::Row& row) { return CountFilled(row) == 0; });
  const size_t candidates = std::min<size_t>(table.rows.size(), records::kMaxRowsAboveHeader + 1);
  for (size_t i = 0; i < candidates && i + 1 < table.rows.size(); ++i) {
    const Table::Row& row = table.rows[i];
    if (!records::HasColumn(row.cells, options.text_field)) continue;
    const bool has_data_above =
        std::ranges::any_of(std::span(table.rows).first(i), [&](const Table::Row& above) {
          return CountFilled(above) >= std::max<size_t>(CountFilled(row), 2) ||
                 std::ranges::any_of(above.cells, [](const std::string& cell) {
                   return formats::IsProse(cell, formats::kWordsOfAParagraph);
                 });
        });
    // The word "text" in the middle of a sheet does not make a header, unless more speaks for it.
    if (has_data_above && !NamesTextField(options) &&
        !records::HasColumn(row.cells, options.id_field))
      break;
    return RecordSheet{&table, i, has_data_above};
  }
  return std::nullopt;
}

class SheetStream final : public DocumentStream {
 public:
  // `sheets` point into `tables`.
  SheetStream(std::string name, std::vector<Table> tables, std::vector<RecordSheet> sheets,
              const ReadContext& context)
      : name_(std::move(name)),
        tables_(std::move(tables)),
        sheets_(std::move(sheets)),
        context_(context) {}

  std::optional<absl::StatusOr<Document>> Next() override {
    while (true) {
      while (!rows_.empty()) {
        Table::Row& row = rows_.front();
        rows_ = rows_.subspan(1);
        row.cells.resize(std::max(row.cells.size(), columns_.names().size()));
        if (columns_.names().size() == 1 || row.cells != columns_.names()) return Take(row);
      }
      if (next_sheet_ == sheets_.size()) return std::nullopt;
      RETURN_IF_ERROR(StartSheet(sheets_[next_sheet_++]));
    }
  }

 private:
  absl::Status StartSheet(const RecordSheet& sheet) {
    place_ = sheets_.size() == 1 ? name_ : absl::StrCat(name_, "/", sheet.table->name);
    const Table::Row& header = sheet.table->rows[sheet.header];
    columns_ = {};
    RETURN_IF_ERROR(base::At(place_, columns_.SetHeader(header.cells, context_.options)));
    if (sheet.has_data_above)
      context_.warn(records::DataAboveHeaderRemark(records::PlaceOf(place_, header.number),
                                                   context_.options));
    rows_ = std::span(sheet.table->rows).subspan(sheet.header + 1);
    return absl::OkStatus();
  }

  absl::StatusOr<Document> Take(const Table::Row& row) {
    records::Record record{.line = row.number};
    const std::string origin = records::PlaceOf(place_, row.number);
    RETURN_IF_ERROR(
        base::At(origin, columns_.Fill(row.cells, place_, /*with_metadata=*/true, record)));
    if (!record.warning.empty()) context_.warn(record.warning);
    return Document{.id = WithPrefix(record.id, name_, context_.options),
                    .text = std::string(record.text),
                    .metadata = std::move(record.metadata),
                    .origin = origin};
  }

  std::string name_;
  std::vector<Table> tables_;
  std::vector<RecordSheet> sheets_;
  const ReadContext& context_;
  size_t next_sheet_ = 0;
  std::string place_;  // The file, and the current sheet if there are several.
  records::Columns columns_;
  std::span<Table::Row> rows_;  // Those of the current sheet that are left.
};

}  // namespace

std::unique_ptr<DocumentStream> OpenSheets(const std::string& name, formats::Extract& workbook,
                                           const ReadContext& context) {
  const std::string column = base::Quoted(context.options.text_field);
  std::vector<RecordSheet> sheets;
  std::vector<std::string> remarks;
  for (Table& table : workbook.tables) {
    if (const std::optional<RecordSheet> sheet = FindHeader(table, context.options)) {
      sheets.push_back(*sheet);
    } else if (!table.rows.empty()) {
      remarks.push_back(absl::StrCat("the sheet ", base::Quoted(table.name),
                                     " is not read, as it has no rows under a column ", column));
    }
  }
  if (sheets.empty()) {
    if (!workbook.tables.empty() && NamesTextField(context.options)) {
      workbook.remarks.push_back(absl::StrCat(
          "no sheet has a column ", column, ", so it is read as one document; check --text-field"));
    }
    return nullptr;
  }
  for (std::string& remark : workbook.remarks) {
    // Records have no end for it to be moved to.
    remarks.push_back(remark.starts_with("hidden text")
                          ? "some of its cells are hidden, or have white or tiny text; they are "
                            "read like the others"
                          : std::move(remark));
  }
  if (!workbook.layout.ocr.empty())
    remarks.emplace_back("the text in its pictures belongs to no record, and is not read");
  for (const std::string& remark : remarks) context.warn(absl::StrCat(name, ": ", remark));
  return std::make_unique<SheetStream>(name, std::move(workbook.tables), std::move(sheets),
                                       context);
}

}  // namespace reprise::io::reader
