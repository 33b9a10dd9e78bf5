// How the rows of a table become records, in CSV and in a spreadsheet alike.

#ifndef REPRISE_INDEX_IO_RECORDS_COLUMNS_H_
#define REPRISE_INDEX_IO_RECORDS_COLUMNS_H_

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "index/io/options.h"
#include "index/io/records/record.h"

namespace reprise::io::records {

// Of those that are not empty.
inline constexpr int kMaxRowsAboveHeader = 50;

// Whether one of `cells` is that name, in any case.
bool HasColumn(const std::vector<std::string>& cells, std::string_view name);

// The warning for a header at `place` that has rows of data above it.
std::string DataAboveHeaderRemark(std::string_view place, const ReadOptions& options);

class Columns {
 public:
  // Fails if a text field is missing, or two columns have the name of a field.
  absl::Status SetHeader(const std::vector<std::string>& cells, const ReadOptions& options);

  const std::vector<std::string>& names() const { return names_; }
  size_t text_column() const { return text_column_; }
  // Of a row that has all the text columns.
  size_t least_cells() const { return least_cells_; }

  // Sets the id, the text and any warning of `record`, whose line in the file `file` is set. They
  // point into `cells`, of which there are as many as names or more, and last until the next call.
  absl::Status Fill(const std::vector<std::string>& cells, std::string_view file,
                    bool with_metadata, Record& record);

 private:
  std::vector<std::string> names_;
  std::string id_field_;
  size_t text_column_ = 0;
  std::vector<size_t> more_text_columns_;
  size_t least_cells_ = 0;
  std::optional<size_t> id_column_;
  std::string made_id_;
  std::string joined_text_;
};

}  // namespace reprise::io::records

#endif  // REPRISE_INDEX_IO_RECORDS_COLUMNS_H_
