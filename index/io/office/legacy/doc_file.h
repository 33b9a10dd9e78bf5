// The tables of Word's binary format ([MS-DOC]) that say where the text and its formatting lie.
//
// The text is one sequence of characters, which positions count: the body, then the footnotes, the
// headers, and so on. Each of these is a story. A piece table maps positions to offsets in the
// main stream, and formatting is listed by those offsets.
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#ifndef REPRISE_INDEX_IO_OFFICE_LEGACY_DOC_FILE_H_
#define REPRISE_INDEX_IO_OFFICE_LEGACY_DOC_FILE_H_

#include "index/io/office/common/compound_file.h"

namespace reprise::io::office::legacy {

struct DocRange {
  size_t begin = 0;
  size_t end = 0;
};

enum class Story : uint8_t {
  kBody,
  kFootnotes,
  kHeaders,
  kMacros,
  kComments,
  kEndnotes,
  kTextBoxes,
  kHeaderTextBoxes,
};

// The tables by their places in the file's header.
enum class DocTable : uint8_t {
  kStyles = 1,
  kFootnoteMarks = 2,
  kFootnotes = 3,
  kComments = 5,
  kHeaders = 11,
  kCharacterPages = 12,
  kParagraphPages = 13,
  kPieces = 33,
  kShapeAnchors = 40,
  kEndnoteMarks = 46,
  kEndnotes = 47,
  kDrawing = 50,
  kTextBoxes = 56,
};

// The form of most tables: n + 1 positions, and then a record for each of the n ranges.
class PositionTable {
 public:
  PositionTable(std::string_view bytes, size_t record_bytes)
      : bytes_(bytes),
        record_bytes_(record_bytes),
        size_(bytes.size() < 4 ? 0 : (bytes.size() - 4) / (4 + record_bytes)) {}

  size_t size() const { return size_; }
  DocRange Range(size_t index) const;
  std::string_view Record(size_t index) const;

 private:
  std::string_view bytes_;
  size_t record_bytes_;
  size_t size_;
};

class DocFile {
 public:
  DocFile() = default;
  DocFile(const DocFile&) = delete;
  DocFile& operator=(const DocFile&) = delete;

  absl::Status Open(CompoundFile& file, const CompoundFile::Storage& storage);

  // From Word 6 or 95, whose text alone is read.
  bool is_old() const { return is_old_; }
  std::string_view main_stream() const { return main_; }
  std::string_view data_stream() const { return data_; }
  std::string_view Table(DocTable table) const;

  // A code unit for each position: UTF-16, or in an old file, a byte.
  std::u16string_view text() const { return text_; }
  std::string Utf8(DocRange range) const;
  // Both lie within text(). `part` counts from the story's start.
  DocRange RangeOf(Story story) const { return stories_[static_cast<size_t>(story)]; }
  DocRange RangeOf(Story story, DocRange part) const;

  // Lists of properties: those of the text itself, and those that a fast save added.
  struct Formatting {
    std::string_view own;
    std::string_view added;
    size_t end = 0;  // Of the characters that have them.
  };
  Formatting CharactersAt(size_t position) const { return At(position, character_runs_); }
  // For the mark that ends a paragraph. `own` starts with the number of the style.
  Formatting ParagraphAt(size_t position) const { return At(position, paragraph_runs_); }

 private:
  struct Piece {
    DocRange positions;
    size_t offset = 0;
    size_t unit_bytes = 0;
    std::string_view added;
  };
  struct Run {
    DocRange offsets;
    std::string_view properties;
  };

  absl::Status ReadPieces(std::string_view table, size_t length);
  absl::Status AddPiece(size_t length, size_t offset, size_t unit_bytes, std::string_view added);
  std::vector<Run> ReadRuns(DocTable table) const;
  Formatting At(size_t position, const std::vector<Run>& runs) const;

  std::string main_, tables_, data_;
  bool is_old_ = false;
  std::string encoding_;  // Of an old file.
  std::u16string text_;
  std::vector<DocRange> stories_;
  std::vector<Piece> pieces_;
  std::vector<Run> character_runs_, paragraph_runs_;
};

}  // namespace reprise::io::office::legacy

#endif  // REPRISE_INDEX_IO_OFFICE_LEGACY_DOC_FILE_H_
