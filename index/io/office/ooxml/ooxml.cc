#include "index/io/office/ooxml/ooxml.h"

#include "index/io/office/ooxml/office_file.h"

namespace reprise::io::office::ooxml {

absl::StatusOr<Extract> ExtractPackage(Package& package) {
  OfficeFile file(package);
  std::string main = file.Linked("", "officeDocument");
  if (main.empty()) {
    // Other programs use the same packaging.
    constexpr std::pair<const char*, const char*> kOthers[] = {
        {"fixedrepresentation", "an XPS file; save it as PDF"},
        {"document", "a Visio drawing (.vsdx); save it as PDF"},
    };
    for (const auto& [type, refusal] : kOthers) {
      if (!file.Linked("", type).empty()) return absl::InvalidArgumentError(refusal);
    }
    main = "word/document.xml";
  }
  if (main.ends_with(".bin")) {
    return absl::InvalidArgumentError("a binary Excel workbook (.xlsb); save it as XLSX or CSV");
  }
  if (!file.parts.Has(main)) file.output.Fail(formats::MissingPart(main));
  const pugi::xml_node root = file.parts.Root(main);
  if (LocalName(root) == "document") return ExtractDocx(file, main);
  if (LocalName(root) == "presentation") return ExtractPptx(file, main);
  if (LocalName(root) == "workbook") return ExtractXlsx(file, main);
  file.output.Fail(absl::InvalidArgumentError(
      "an Office file that is not from Word, PowerPoint or Excel; save it as PDF"));
  return std::move(file.output).Finish();
}

}  // namespace reprise::io::office::ooxml
