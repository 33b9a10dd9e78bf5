#ifndef REPRISE_INDEX_IO_OFFICE_COMMON_SHEET_WRITER_H_
#define REPRISE_INDEX_IO_OFFICE_COMMON_SHEET_WRITER_H_

#include <string>
#include <vector>

#include "index/io/office/common/output.h"

namespace reprise::io::office {
inline namespace common {

// The largest sheet of Excel and Calc.
inline constexpr size_t kMaxSheetRows = size_t{1} << 24;
inline constexpr size_t kMaxSheetColumns = size_t{1} << 14;

struct Cell {
  struct Run {
    std::string text;
    Sight sight = Sight::kSeen;
  };
  std::vector<Run> runs;
  bool folded = false;  // Its sheet, row or column is hidden, or a merged cell lies over it.
};

// Writes the cells of a workbook twice: as text, and as tables whose rows may become records.
class SheetWriter {
 public:
  explicit SheetWriter(Output& output) : output_(output) {}

  void BeginSheet(std::string_view name);
  // Rows and columns count from 0. Returns false once the workbook is too large.
  bool Add(size_t row, size_t column, const Cell& cell);
  // Fails the output, and returns false, if so many more cells would make it too large.
  bool HasRoomFor(size_t cells);
  void EndSheet();

  // Finishes the output too.
  absl::StatusOr<Extract> Finish() &&;

 private:
  Output& output_;
  std::vector<formats::Table> tables_;
  size_t cells_ = 0;
  size_t bytes_ = 0;
};

}  // namespace common
}  // namespace reprise::io::office

#endif  // REPRISE_INDEX_IO_OFFICE_COMMON_SHEET_WRITER_H_
