#ifndef REPRISE_INDEX_IO_FORMAT_H_
#define REPRISE_INDEX_IO_FORMAT_H_

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "index/base/status.h"
#include "index/io/options.h"

namespace reprise::io {

enum class Format : uint8_t {
  kText,
  kMarkdown,
  kHtml,
  kRtf,
  kPdf,
  kFlatOdt,  // Any OpenDocument file that is one piece of XML: text, slides or sheets.
  kZip,      // An archive, or an office file or EPUB: only its list of members tells.
  kTar,
  kJson,
  kCsv,
  kUnreadable,
  kNotebook,
  kWarc,          // Or WET, which is WARC with the text of each page.
  kLines,         // A document for each line. It is never detected.
  kImage,         // Of a kind that OCR reads.
  kCompoundFile,  // Microsoft's OLE container: an old Office file, or an encrypted new one.
  kLatex,
  kXml,
  kMail,     // One message, or a web page saved as MHTML.
  kMailbox,  // An mbox file, with a document for each message.
  kSubtitles,
  kNotebookCode,  // A notebook of which only the code cells are wanted.
};

// What the first bytes of a file say that it is, and where they leave doubt, what its name says.
Format DetectFormat(std::string_view name, std::string_view head, const ReadOptions& options);

// For a file of Format::kUnreadable: what it is, and what to do about it.
absl::Status WhyUnreadable(std::string_view name, std::string_view head);

// For a file of Format::kText: a warning if it is in a markup language that has no parser here, or
// nothing.
std::string RawMarkupRemark(std::string_view name, std::string_view head,
                            const ReadOptions& options);

absl::Status Encrypted();

// Whether it is an HTML report that Reprise wrote, which quotes the documents beside it.
bool IsOwnReport(Format format, std::string_view head);
std::string OwnReportNotice(const std::string& name);

// Whether `bytes` start with a line such as "WARC/1.1".
bool StartsWarcRecord(std::string_view bytes);

// Whether each line of a text file is a document.
bool ReadsLines(const ReadOptions& options);

// The values of ReadOptions::format.
std::optional<Format> FormatNamed(std::string_view name);
std::string FormatNames();

// "csv" for "dir/Marks.CSV.gz".
std::string Extension(std::string_view name);

}  // namespace reprise::io

#endif  // REPRISE_INDEX_IO_FORMAT_H_
