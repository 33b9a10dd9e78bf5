#include "index/io/parsers/by_format.h"

#include "index/base/utf8.h"
#include "index/io/markup/jupyter.h"
#include "index/io/markup/latex.h"
#include "index/io/markup/mail.h"
#include "index/io/markup/markdown_math.h"
#include "index/io/markup/subtitles.h"
#include "index/io/markup/word_2003.h"
#include "index/io/markup/xml_document.h"
#include "index/io/ocr/pictures.h"
#include "index/io/office/office.h"
#include "index/io/pdf/pdf.h"

namespace reprise::io::parsers {
namespace {

absl::StatusOr<formats::Extract> ParseAnyXml(std::string bytes, const std::string& encoding) {
  const std::string root = markup::NameOfRoot(bytes);
  if (root.ends_with("worddocument")) {
    ASSIGN_OR_RETURN(bytes, markup::Word2003AsFlatPackage(std::move(bytes)));
  } else if (root != "pkg:package" && root != "office:document") {
    return markup::ExtractXml(std::move(bytes), encoding);
  }
  return office::ExtractFlatDocument(std::move(bytes));
}

absl::StatusOr<formats::Extract> ParseBytes(Format format, std::string bytes,
                                            const ParseContext& context) {
  switch (format) {
    case Format::kPdf:
      return pdf::ExtractPdf(bytes, context.recognizer, context.page_done);
    case Format::kImage:
      return ocr::ExtractImage(bytes, context.recognizer);
    case Format::kRtf:
      return office::ExtractRtf(bytes);
    case Format::kFlatOdt:
      return office::ExtractFlatDocument(std::move(bytes));
    case Format::kCompoundFile:
      return office::ExtractCompoundFile(bytes);
    case Format::kMarkdown:
      if (base::IsValidUtf8(bytes))
        bytes = markup::WithTextOfFormulas(bytes, /*only_if_hiding=*/true);
      return formats::ExtractMarkdown(std::move(bytes), context.encoding);
    case Format::kNotebook:
      return markup::ExtractWholeNotebook(std::move(bytes), context.encoding);
    case Format::kNotebookCode:
      return formats::ExtractNotebook(std::move(bytes), context.encoding);
    case Format::kLatex:
      return markup::ExtractLatex(std::move(bytes), context.encoding);
    case Format::kMail:
      return markup::ExtractMail(bytes, context.encoding);
    case Format::kSubtitles:
      return markup::ExtractSubtitles(std::move(bytes), context.encoding);
    case Format::kXml:
      return ParseAnyXml(std::move(bytes), context.encoding);
    default:
      return formats::ExtractHtml(std::move(bytes), context.encoding);
  }
}

}  // namespace

absl::StatusOr<std::optional<formats::Extract>> ParseByFormat(Format format,
                                                              stream::ByteSource& file,
                                                              const ParseContext& context) {
  if (format == Format::kTar) return std::nullopt;
  if (format == Format::kZip) return office::ExtractIfPackage(file, context.max_file_bytes);
  ASSIGN_OR_RETURN(std::string bytes, stream::ReadAll(file, context.max_file_bytes));
  return ParseBytes(format, std::move(bytes), context);
}

}  // namespace reprise::io::parsers
