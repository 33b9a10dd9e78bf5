// The parsers of document formats. They and their libraries may crash or hang on a hostile file,
// so the reader calls them in a child process. None of them opens a path or an address.

#ifndef REPRISE_INDEX_IO_FORMATS_EXTRACT_H_
#define REPRISE_INDEX_IO_FORMATS_EXTRACT_H_

#include <functional>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "index/base/status.h"
#include "index/io/document.h"

namespace reprise::io::formats {

// A picture in a document, which OCR has yet to read.
struct Picture {
  std::string bytes;  // An image file. Empty if the document lacks it.
  double width = 0;   // As shown, in points. 0 if unknown.
  double height = 0;
  uint32_t offset = 0;  // The code points of the text before it.
  uint32_t page = 0;    // From 1. 0 if the format has no pages.
};

// A file that is embedded in a document, and has yet to be parsed.
struct Attachment {
  std::string name;  // Valid UTF-8.
  std::string bytes;
};

// The cells of a sheet, as they are shown. Every string is valid UTF-8.
struct Table {
  struct Row {
    uint32_t number = 0;  // From 1, as the spreadsheet counts. Empty rows may be left out.
    std::vector<std::string> cells;
  };
  std::string name;
  std::vector<Row> rows;
};

// The text that a reader of a file sees, then its notes, then any text that is hidden.
struct Extract {
  std::string text;
  Layout layout;
  std::vector<std::string> remarks;  // For the user; they do not name the file.
  std::vector<Table> tables;         // Of a spreadsheet, whose rows may be records.
  // These two never leave the sandbox: index/io/parsers turns them into text. Until then, `text`
  // may be empty.
  std::vector<Picture> pictures;  // In order.
  std::vector<Attachment> attachments;
};

// The parts of a DOCX, ODT or EPUB file that hold markup, by their names in lower case.
using Package = std::map<std::string, std::string, std::less<>>;

// The deepest nesting of elements or groups that a parser follows.
inline constexpr int kMaxMarkupDepth = 2000;

// The refusal of a file that parses well, and shows no text.
absl::Status NoText();
// The refusal of an image file that shows no text. It may be somebody's handwritten work.
absl::Status PictureWithoutText();

// `encoding` is the user's choice, or empty.
absl::StatusOr<Extract> ExtractHtml(std::string bytes, const std::string& encoding);
absl::StatusOr<Extract> ExtractMarkdown(std::string bytes, const std::string& encoding);
absl::StatusOr<Extract> ExtractNotebook(std::string bytes, const std::string& encoding);

}  // namespace reprise::io::formats

#endif  // REPRISE_INDEX_IO_FORMATS_EXTRACT_H_
