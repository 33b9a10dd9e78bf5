#include "index/io/office/odf/odf.h"

#include "index/base/ascii.h"
#include "index/io/format.h"
#include "index/io/office/odf/document.h"

namespace reprise::io::office::odf {
namespace {

absl::StatusOr<Extract> ExtractDocument(Parts& parts, Output& output, pugi::xml_node content,
                                        pugi::xml_node styles) {
  const Document document(parts, output, "", content, styles);
  if (!Child(document.body, "database").empty()) {
    return absl::InvalidArgumentError("a database (.odb); export its tables as CSV");
  }
  if (Child(document.body, "spreadsheet").empty()) {
    WriteDocument(document, 0);
    return std::move(output).Finish();
  }
  SheetWriter sheets(output);
  WriteSheets(document, sheets, 0);
  return std::move(sheets).Finish();
}

}  // namespace

Document::Document(Parts& package, Output& to, std::string in_folder, pugi::xml_node content,
                   pugi::xml_node style_root)
    : parts(package),
      output(to),
      folder(std::move(in_folder)),
      body(Child(content, "body")),
      masters(Child(style_root, "master-styles")),
      styles(style_root, content),
      master_styles(style_root, style_root) {}

void WriteDocument(const Document& document, int depth) {
  if (!Child(document.body, "spreadsheet").empty()) {
    SheetWriter sheets(document.output);
    WriteSheets(document, sheets, depth);
  } else if (!Child(document.body, "presentation").empty() ||
             !Child(document.body, "drawing").empty()) {
    WriteSlides(document, depth);
  } else {
    WriteText(document, depth);
  }
}

absl::StatusOr<Extract> ExtractPackage(Package& package) {
  Output output;
  Parts parts(package, output);
  if (base::Contains(parts.Bytes("meta-inf/manifest.xml"), "encryption-data")) return Encrypted();
  if (!parts.Has("content.xml")) return formats::MissingPart("content.xml");
  const pugi::xml_node styles = parts.Root("styles.xml");
  const pugi::xml_node content = parts.Root("content.xml");
  if (LocalName(content) != "math") return ExtractDocument(parts, output, content, styles);
  WriteFormula(content, Sight::kSeen, output.text());
  return std::move(output).Finish();
}

absl::StatusOr<Extract> ExtractFlat(pugi::xml_node root) {
  Package none;
  Output output;
  Parts parts(none, output);
  return ExtractDocument(parts, output, root, root);
}

}  // namespace reprise::io::office::odf
