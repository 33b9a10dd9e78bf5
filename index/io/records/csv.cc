#include "index/io/records/csv.h"

#include <algorithm>
#include <set>
#include <span>

#include "index/base/ascii.h"
#include "index/base/utf8.h"

namespace reprise::io::records {
namespace {

constexpr size_t kCsvWindowBytes = 256 << 10;
constexpr std::string_view kCellPadding(" \t\0\x1a", 4);

bool IsEmptyRow(const CsvRow& row) {
  return std::all_of(row.cells.begin(), row.cells.end(), [](const std::string& cell) {
    return base::Trim(cell, kCellPadding).empty();
  });
}

size_t FilledCells(const CsvRow& row) {
  return row.cells.size() - std::ranges::count(row.cells, "");
}

// The first rows of a file, if `separator` is right.
struct CsvTrial {
  char separator = ',';
  std::vector<CsvRow> rows;
};

CsvTrial TrySeparator(std::string_view head, char separator) {
  CsvTrial trial{.separator = separator};
  for (int filled = 0; filled <= kMaxRowsAboveHeader && !head.empty();) {
    CsvRow& row = trial.rows.emplace_back();
    SplitCsvRow(head, separator, true, row);
    head.remove_prefix(row.bytes);
    filled += IsEmptyRow(row) ? 0 : 1;
  }
  return trial;
}

// For a file that lacks the text field: the first row of the width that the most rows agree on.
std::vector<std::string> LikeliestHeader(const std::vector<CsvTrial>& trials) {
  const CsvRow* best = nullptr;
  size_t most = 0;
  for (const CsvTrial& trial : trials) {
    for (const CsvRow& row : trial.rows) {
      const size_t filled = FilledCells(row);
      if (IsEmptyRow(row)) continue;
      if (best == nullptr) best = &row;
      const size_t alike = std::count_if(&row, &trial.rows.back() + 1, [&](const CsvRow& other) {
        return other.cells.size() == row.cells.size();
      });
      if (filled > 1 && alike > most) {
        most = alike;
        best = &row;
      }
    }
  }
  return best == nullptr ? std::vector<std::string>() : best->cells;
}

}  // namespace

CsvReader::CsvReader(Input input, const ReadOptions& options, bool with_metadata)
    : name_(std::move(input.name)),
      options_(options),
      with_metadata_(with_metadata),
      source_(std::move(input.bytes)) {
  const encoding::Encoding encoding =
      encoding::DetectEncoding(source_->Peek(kCsvWindowBytes), options.encoding);
  source_->Skip(encoding.mark_bytes);
  decoded_ = encoding.is_wide() || encoding.mark_bytes > 0 || !options.encoding.empty() ||
             encoding.name.starts_with("ISO-2022");
  if (decoded_ && !encoding.is_utf8()) {
    source_ = std::make_unique<stream::PeekableSource>(
        encoding::DecodeSource(std::move(source_), encoding.name));
  }
  refusal_ = base::At(name_, ReadHeader());
}

absl::Status CsvReader::ReadHeader() {
  const std::string_view head = source_->Peek(kCsvWindowBytes);
  std::string separators = ",;\t|";
  if (head.starts_with("sep=") && head.size() > 4) separators = head[4];  // Excel's hint.
  std::vector<CsvTrial> trials;
  for (const char separator : separators) trials.push_back(TrySeparator(head, separator));

  // The earliest row wins. Under a wrong separator the header is one long cell.
  std::string encoding = decoded_ ? "UTF-8" : "";
  size_t header_start = head.size();
  bool has_data_above = false;
  for (CsvTrial& trial : trials) {
    size_t start = 0;
    for (CsvRow& row : trial.rows) {
      for (std::string& cell : row.cells) {
        if (start >= header_start || base::IsValidUtf8(cell)) continue;
        if (encoding.empty()) encoding = encoding::DetectEncoding(head, "").name;
        cell = encoding::Decode(cell, encoding);
      }
      if (start < header_start && HasColumn(row.cells, options_.text_field)) {
        header_start = start;
        separator_ = row.cells.size() == 1 ? kNoSeparator : trial.separator;
        row_ = row;
        const auto rows_above = std::span<const CsvRow>(trial.rows.data(), &row);
        has_data_above = std::ranges::any_of(rows_above, [&](const CsvRow& above) {
          return FilledCells(above) >= std::max<size_t>(FilledCells(row), 2);
        });
      }
      start += row.bytes;
    }
  }
  if (has_data_above) {
    header_remark_ = DataAboveHeaderRemark(
        PlaceOf(name_, 1 + CountLines(head.substr(0, header_start))), options_);
  }
  if (header_start < head.size()) return UseHeader(head.substr(0, header_start + row_.bytes));
  RETURN_IF_ERROR(source_->status());
  const std::vector<std::string> found = LikeliestHeader(trials);
  return found.empty() ? stream::EmptyFile() : MissingTextField(options_.text_field, found);
}

absl::Status CsvReader::UseHeader(std::string_view bytes) {
  RETURN_IF_ERROR(columns_.SetHeader(row_.cells, options_));
  header_ = bytes;
  line_ += CountLines(bytes);
  source_->Skip(bytes.size());
  return absl::OkStatus();
}

const Record* CsvReader::Next() {
  while (!ended_) {
    record_ = {.line = line_};
    const absl::StatusOr<std::string_view> ahead = refusal_.ok() ? ReadRow() : refusal_;
    if (!ahead.ok()) {
      ended_ = true;
      record_.status = refusal_.ok() ? base::At(PlaceOf(name_, line_), ahead.status()) : refusal_;
      return &record_;
    }
    if (ahead->empty()) break;
    record_.raw = ahead->substr(0, row_.bytes);
    source_->Skip(row_.bytes);
    line_ += CountLines(record_.raw);
    if (!base::IsValidUtf8(record_.raw)) DecodeCells(*ahead);
    if (IsEmptyRow(row_) && HasZeroedBlock(record_.raw)) {
      record_.status = absl::InvalidArgumentError(ZeroedBlockRemark(PlaceOf(name_, record_.line)));
      return &record_;
    }
    if (IsEmptyRow(row_) || RepeatsHeader()) continue;
    ended_ = ReordersHeader();
    record_.status = ended_ ? absl::InvalidArgumentError(
                                  "a second header has the columns in another order, and the rest "
                                  "of the file was not read; read the joined files one by one")
                            : TakeCells();
    if (std::string remark = LossRemark(); !remark.empty()) record_.warning = std::move(remark);
    header_remark_.clear();
    if (!record_.status.ok()) {
      record_.status = base::At(PlaceOf(name_, record_.line), record_.status);
    }
    return &record_;
  }
  return nullptr;
}

// Splits the next row, and returns the bytes from its start on. They are empty at the end.
absl::StatusOr<std::string_view> CsvReader::ReadRow() {
  if (SplitCsvRow(source_->Peeked(), separator_, false, row_)) return source_->Peeked();
  for (size_t size = kCsvWindowBytes; size <= kMaxRecordBytes; size *= 4) {
    const std::string_view ahead = source_->Peek(size);
    const bool at_end = ahead.size() < size;
    if (SplitCsvRow(ahead, separator_, at_end && source_->status().ok(), row_)) return ahead;
    if (at_end) return source_->status();
  }
  return absl::InvalidArgumentError(
      absl::StrCat("the row is longer than the limit of ", stream::SizeText(kMaxRecordBytes),
                   ", or a quotation mark is not closed; the rest of the file was not read"));
}

void CsvReader::DecodeCells(std::string_view ahead) {
  record_.recoded = true;
  // A guess holds for the rest of the file, and any other finding for the rows that it looked at.
  const bool had_guessed = encoding_.guessed;
  if (!had_guessed && record_.line >= detected_until_line_) {
    ahead = ahead.substr(0, std::max(kCsvWindowBytes, record_.raw.size()));
    if (!decoded_) encoding_ = encoding::DetectEncoding(ahead, "");
    if (encoding_.is_wide()) encoding_ = {};
    detected_until_line_ = record_.line + CountLines(ahead);
  }
  if (encoding_.guessed ? !had_guessed : encoding_.is_utf8()) {
    record_.warning =
        absl::StrCat(PlaceOf(name_, record_.line), ": ", encoding::EncodingRemark(encoding_));
  }
  SplitCsvRow(encoding::Decode(record_.raw, encoding_.name), separator_, true, row_);
}

// Joined files have a header each.
bool CsvReader::RepeatsHeader() const {
  return columns_.names().size() > 1 && row_.cells.size() == columns_.names().size() &&
         std::equal(columns_.names().begin(), columns_.names().end(), row_.cells.begin(),
                    [](std::string_view column, std::string_view cell) {
                      if (cell.starts_with("\xEF\xBB\xBF")) cell.remove_prefix(3);
                      return column == base::Trim(cell);
                    });
}

bool CsvReader::ReordersHeader() const {
  // Most rows fail the first test, which is quick however many columns there are.
  return row_.cells.size() == columns_.names().size() && columns_.names().size() > 1 &&
         std::ranges::count(row_.cells, columns_.names()[columns_.text_column()]) == 1 &&
         std::multiset(columns_.names().begin(), columns_.names().end()) ==
             std::multiset(row_.cells.begin(), row_.cells.end());
}

// A remark if rows may have vanished at or into the current one, or nothing.
std::string CsvReader::LossRemark() const {
  if (!header_remark_.empty()) return header_remark_;
  if (HasZeroedBlock(record_.raw)) return ZeroedBlockRemark(PlaceOf(name_, record_.line));
  const uint64_t lines =
      line_ - record_.line + (record_.raw.ends_with('\n') || record_.raw.ends_with('\r') ? 0 : 1);
  if (lines < 2) return "";
  if (record_.status.ok() && !LooksLikeJoinedRows(record_.raw, separator_, columns_.names().size(),
                                                  columns_.text_column() > 0))
    return "";
  return absl::StrCat(PlaceOf(name_, record_.line), ": quotation marks make one row of the ", lines,
                      " lines from here, which may be rows of their own; inside a quoted cell, "
                      "write each mark twice");
}

absl::Status CsvReader::TakeCells() {
  std::vector<std::string>& cells = row_.cells;
  if (row_.unclosed) {
    return absl::InvalidArgumentError(
        "a quoted cell is not closed; inside one, write each quotation mark twice");
  }
  while (cells.size() > columns_.names().size() && base::Trim(cells.back()).empty())
    cells.pop_back();
  if (cells.size() > columns_.names().size() || cells.size() < columns_.least_cells()) {
    return absl::InvalidArgumentError(
        absl::StrCat("the row has ", cells.size(), cells.size() == 1 ? " cell" : " cells",
                     " and the header has ", columns_.names().size(),
                     "; put quotation marks around a cell that holds a separator or line break"));
  }
  cells.resize(columns_.names().size());
  return columns_.Fill(cells, name_, with_metadata_, record_);
}

}  // namespace reprise::io::records
