#ifndef REPRISE_INDEX_IO_RECORDS_CSV_H_
#define REPRISE_INDEX_IO_RECORDS_CSV_H_

#include <memory>
#include <string>
#include <string_view>

#include "index/io/encoding/encoding.h"
#include "index/io/input.h"
#include "index/io/records/columns.h"
#include "index/io/records/csv_syntax.h"
#include "index/io/records/record.h"

namespace reprise::io::records {

// Reads the rows of a CSV or TSV file as records. The header is the first row that names the text
// field, and the separator is the one under which it does.
class CsvReader {
 public:
  CsvReader(Input input, const ReadOptions& options, bool with_metadata);

  // The bytes up to the end of the header row. Like Record::raw they are the file's own, except
  // that a byte-order mark is dropped, and that a named or wide encoding becomes UTF-8.
  const std::string& header() const { return header_; }

  // As RecordParser::Next(). If there is no header, the one record says so.
  const Record* Next();

 private:
  absl::Status ReadHeader();
  absl::Status UseHeader(std::string_view bytes);
  absl::StatusOr<std::string_view> ReadRow();
  void DecodeCells(std::string_view ahead);
  bool RepeatsHeader() const;
  bool ReordersHeader() const;
  std::string LossRemark() const;
  absl::Status TakeCells();

  std::string name_;
  ReadOptions options_;
  bool with_metadata_;
  std::unique_ptr<stream::PeekableSource> source_;
  bool decoded_ = false;         // `source_` is known to be UTF-8.
  encoding::Encoding encoding_;  // Of the rows that are not UTF-8.
  uint64_t detected_until_line_ = 0;
  absl::Status refusal_;
  bool ended_ = false;

  std::string header_;
  std::string header_remark_;  // Goes with the first record.
  char separator_ = ',';
  Columns columns_;

  uint64_t line_ = 1;
  CsvRow row_;
  Record record_;
};

}  // namespace reprise::io::records

#endif  // REPRISE_INDEX_IO_RECORDS_CSV_H_
