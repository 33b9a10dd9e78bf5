#include "index/io/office/office.h"

#include <algorithm>

#include "index/base/ascii.h"
#include "index/io/format.h"
#include "index/io/formats/archive.h"
#include "index/io/office/common/binary.h"
#include "index/io/office/common/embedded.h"
#include "index/io/office/common/parts.h"
#include "index/io/office/epub.h"
#include "index/io/office/legacy/doc.h"
#include "index/io/office/legacy/rtf.h"
#include "index/io/office/odf/odf.h"
#include "index/io/office/ooxml/ooxml.h"

namespace reprise::io::office {
namespace {

using formats::Archive;
using PackageParser = absl::StatusOr<Extract> (*)(Package&);

std::string PartName(std::string_view name) {
  std::string lower = base::LowerAscii(name);
  std::replace(lower.begin(), lower.end(), '\\', '/');
  return std::string(base::TrimStart(lower, "/"));
}

// Null for an ordinary archive. No document has more parts than are looked at.
absl::StatusOr<PackageParser> ParserFor(stream::ByteSource& zip) {
  constexpr int kMaxParts = 10'000;
  Archive archive(zip, true);
  int open_document_signs = 0;
  for (int i = 0; i < kMaxParts; ++i) {
    const auto member = archive.Next().value_or(std::nullopt);
    if (!member) break;
    const std::string name = PartName(member->name);
    if (base::IsOneOf(name, {"[content_types].xml", "_rels/.rels", "word/document.xml"})) {
      return ooxml::ExtractPackage;
    }
    if (name == "meta-inf/container.xml") return ExtractEpub;
    if (base::IsOneOf(name, {"mimetype", "content.xml", "meta-inf/manifest.xml"}) &&
        ++open_document_signs == 2) {
      return odf::ExtractPackage;
    }
    if (base::IsOneOf(name, {"index/document.iwa", "index.apxl", "buildversionhistory.plist"})) {
      return absl::InvalidArgumentError(
          "an Apple Pages, Numbers or Keynote file; export it as DOCX, XLSX, PPTX or PDF");
    }
  }
  return nullptr;
}

bool MayHoldMarkup(const std::string& name) {
  // OpenDocument gives no extension to an embedded object and its picture.
  if (name.starts_with("object") && !name.ends_with(".xml")) return false;
  return base::IsOneOf(Extension(name), {"xml", "rels", "opf", "xhtml", "html", "htm", "xht", ""});
}

bool IsSoundVideoOrFont(const std::string& name) {
  return base::IsOneOf(Extension(name),
                       {"mp3", "m4a", "wav", "wma", "ogg", "mp4", "m4v", "mov", "avi", "wmv",
                        "webm", "mpg", "ttf", "otf", "woff", "woff2", "odttf", "fntdata"});
}

// Markup, and pictures with embedded files, may each unpack to `max_bytes`. The document can do
// without one of the latter, and its parser reports it as missing.
absl::StatusOr<Package> Unpack(stream::ByteSource& zip, uint64_t max_bytes) {
  const absl::Status too_large = stream::TooLarge("its unpacked markup", max_bytes);
  Archive archive(zip, true);
  Package package;
  uint64_t markup_room = max_bytes;
  uint64_t other_room = max_bytes;
  while (true) {
    ASSIGN_OR_RETURN(const std::optional<Archive::Member> member, archive.Next());
    if (!member) return package;
    const std::string name = PartName(member->name);
    if (MayHoldMarkup(name)) {
      RETURN_IF_ERROR(member->refusal);
      if (member->size > markup_room) return absl::Status(too_large);
      ASSIGN_OR_RETURN(package[name], stream::ReadAll(archive, markup_room, too_large));
      markup_room -= package[name].size();
    } else if (!IsSoundVideoOrFont(name) && member->refusal.ok() && member->size <= other_room) {
      absl::StatusOr<std::string> bytes = stream::ReadAll(archive, other_room, too_large);
      if (bytes.status() == too_large) other_room = 0;
      if (!bytes.ok()) continue;
      other_room -= bytes->size();
      package[name] = *std::move(bytes);
    }
  }
}

// The parts of Office's flat form of a package, in which each is an element.
Package FlatParts(pugi::xml_node root) {
  struct Writer : pugi::xml_writer {
    void write(const void* data, size_t size) override {
      bytes.append(static_cast<const char*>(data), size);
    }
    std::string bytes;
  };
  Package package;
  for (const pugi::xml_node part : root) {
    if (LocalName(part) != "part") continue;
    Writer writer;
    writer.bytes = FromBase64(Child(part, "binaryData").child_value());
    for (const pugi::xml_node node : Child(part, "xmlData"))
      node.print(writer, "", pugi::format_raw);
    package[PartName(Attribute(part, "name"))] = std::move(writer.bytes);
  }
  return package;
}

// What a compound file is that Word did not write, and what to do about it.
absl::Status RefuseCompoundFile(const CompoundFile::Storage& root) {
  constexpr std::pair<std::string_view, const char*> kKinds[] = {
      {"workbook", "an old Excel file (.xls); save it as XLSX or CSV"},
      {"book", "an old Excel file (.xls); save it as XLSX or CSV"},
      {"powerpoint document", "an old PowerPoint file (.ppt); save it as PPTX or PDF"},
      {"pp40", "an old PowerPoint file (.ppt); save it as PPTX or PDF"},
      {"__properties_version1.0", "an Outlook message (.msg); save it as .eml or PDF"},
      {"visiodocument", "a Visio drawing (.vsd); save it as PDF"},
      {"quill", "a Publisher file (.pub); save it as PDF"},
      {"hwpsummaryinformation", "a Hangul document (.hwp); save it as DOCX or PDF"},
      {"perfectoffice_main", "a WordPerfect document (.wpd); save it as DOCX or PDF"},
      {"starwriterdocument", "a StarWriter document (.sdw); save it as ODT or PDF"},
      {"matost", "a Microsoft Works document (.wps); save it as DOCX or PDF"},
  };
  if (root.contains("encryptedpackage") || root.contains("\6dataspaces")) return Encrypted();
  for (const auto& [stream, refusal] : kKinds) {
    if (root.contains(stream) || root.contains("\5" + std::string(stream))) {
      return absl::InvalidArgumentError(refusal);
    }
  }
  return absl::InvalidArgumentError(
      "an OLE compound file that is not from Word; save it as PDF in the program that made it");
}

}  // namespace

absl::StatusOr<std::optional<Extract>> ExtractIfPackage(stream::ByteSource& zip,
                                                        uint64_t max_bytes) {
  ASSIGN_OR_RETURN(const PackageParser parse, ParserFor(zip));
  if (parse == nullptr) return std::nullopt;
  if (zip.size() > max_bytes) return stream::TooLarge("the file", max_bytes);
  ASSIGN_OR_RETURN(Package package, Unpack(zip, max_bytes));
  return parse(package);
}

absl::StatusOr<Extract> ExtractFlatDocument(std::string bytes) {
  pugi::xml_document xml;
  RETURN_IF_ERROR(formats::ParseXml("content", bytes, xml));
  if (LocalName(xml.document_element()) != "package")
    return odf::ExtractFlat(xml.document_element());
  Package package = FlatParts(xml.document_element());
  return ooxml::ExtractPackage(package);
}

absl::StatusOr<Extract> ExtractCompoundFile(std::string_view bytes) {
  ASSIGN_OR_RETURN(CompoundFile file, CompoundFile::Open(bytes));
  if (!file.root().contains("worddocument")) return RefuseCompoundFile(file.root());
  return legacy::ExtractDoc(file);
}

absl::StatusOr<Extract> ExtractRtf(std::string_view bytes) { return legacy::ExtractRtf(bytes); }

}  // namespace reprise::io::office
