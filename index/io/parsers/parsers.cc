#include "index/io/parsers/parsers.h"

#include "index/io/formats/archive.h"
#include "index/io/ocr/pictures.h"
#include "index/io/pdf/pdf.h"

namespace reprise::io::parsers {
namespace {

absl::StatusOr<formats::Extract> ParseBytes(Format format, std::string bytes,
                                            const ParseContext& context) {
  switch (format) {
    case Format::kPdf:
      return pdf::ExtractPdf(bytes, context.recognizer, context.page_done);
    case Format::kRtf:
      return formats::ExtractRtf(bytes);
    case Format::kFlatOdt:
      return formats::ExtractFlatOdt(std::move(bytes));
    case Format::kMarkdown:
      return formats::ExtractMarkdown(std::move(bytes), context.encoding);
    case Format::kNotebook:
      return formats::ExtractNotebook(std::move(bytes), context.encoding);
    default:
      return formats::ExtractHtml(std::move(bytes), context.encoding);
  }
}

}  // namespace

absl::StatusOr<std::optional<formats::Extract>> Parse(Format format, stream::ByteSource& file,
                                                      const ParseContext& context) {
  std::optional<formats::Extract> extract;
  if (format == Format::kZip) {
    ASSIGN_OR_RETURN(extract, formats::ExtractIfPackage(file, context.max_file_bytes));
  } else if (format != Format::kTar) {
    ASSIGN_OR_RETURN(std::string bytes, stream::ReadAll(file, context.max_file_bytes));
    ASSIGN_OR_RETURN(extract, ParseBytes(format, std::move(bytes), context));
  }
  if (!extract) return std::nullopt;
  return ocr::ReadPictures(*std::move(extract), context.recognizer);
}

}  // namespace reprise::io::parsers
