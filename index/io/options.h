#ifndef REPRISE_INDEX_IO_OPTIONS_H_
#define REPRISE_INDEX_IO_OPTIONS_H_

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "index/base/cancellation.h"

namespace reprise::io {

// Receives a remark on input that was read all the same, such as a guessed encoding.
using Warn = std::function<void(const std::string&)>;

enum class OcrMode : uint8_t {
  kAuto,  // Where a picture may hold text that is not there otherwise.
  kOff,
  kForce,  // Also every page of a PDF, in place of the text that it has.
};

struct OcrOptions {
  OcrMode mode = OcrMode::kAuto;
  // Tesseract's names, joined by "+", as in "deu+eng".
  std::string language = "eng";
  // The most pages and pictures of one file that are read. The rest get a warning.
  uint32_t max_pages = 1000;
};

// Is told that OCR begins page or picture `number` of `total` in `file`, and with 0 of 0 that the
// file is done. It is called on the thread that reads.
using OcrProgress = std::function<void(const std::string& file, uint32_t number, uint32_t total)>;

struct ReadOptions {
  // Whether a record's text is the whole of one field, and is not joined from several.
  bool has_one_plain_text_field() const {
    return more_text_fields.empty() && text_field.find('*') == std::string::npos;
  }

  // The fields of a record. Case is ignored if need be, and "a.b" reaches into nested JSON.
  std::string id_field = "id";
  // In a text field, the step "*" stands for each element of a list, as in "messages.*.content".
  std::string text_field = "text";
  // Further fields of the text. All the pieces are joined by a line end.
  std::vector<std::string> more_text_fields;
  // Goes before every id that DocumentReader gives. "{file}" in it stands for the file's name.
  std::string id_prefix;
  // The encoding of text that has no byte-order mark. Empty: detect it.
  std::string encoding;
  // A name from FormatNames(), to read every text file as that format. Empty: detect it.
  std::string format;
  // The files are read for --unit code: a notebook is its code cells, and markup stays as it is.
  bool programs = false;
  // The largest file that is one document, and the most that one DOCX, ODT or EPUB may unpack to.
  uint64_t max_file_bytes = uint64_t{256} << 20;
  // The most that one archive may unpack to, with the archives and compressed files in it.
  // 0 stands for 512 MiB plus 30 times the archive's size, or 16 GiB for one that comes by a pipe.
  uint64_t max_unpacked_bytes = 0;
  // The processor time that parsing one file may take. Each page of a PDF adds to it.
  double parse_seconds = 20;
  OcrOptions ocr;
  OcrProgress ocr_progress;  // May be null.
  // Where packed records from a pipe or an archive wait for their checksum. Empty: $TMPDIR or /tmp.
  std::string scratch_folder;
  // Checked while a parser runs, or a checksum is verified.
  base::Cancellation cancellation;
};

}  // namespace reprise::io

#endif  // REPRISE_INDEX_IO_OPTIONS_H_
