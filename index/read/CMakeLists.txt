find_package(BZip2 REQUIRED)
find_package(ICU REQUIRED COMPONENTS uc i18n)
find_package(LibLZMA REQUIRED)
find_package(simdjson REQUIRED)
find_package(ZLIB REQUIRED)
pkg_check_modules(record_libraries REQUIRED IMPORTED_TARGET libzstd uchardet)

# Bytes, encodings and JSON Lines: all that the fast path needs.
reprise_library(records
  byte_source.cc code_page.cc csv.cc csv_syntax.cc decompress.cc encoding.cc format.cc input.cc json_chunker.cc
  json_parser.cc json_syntax.cc record.cc repeated_ids.cc walk.cc wide_text.cc
  PUBLIC reprise_text
  PRIVATE absl::hash BZip2::BZip2 ICU::i18n ICU::uc LibLZMA::LibLZMA PkgConfig::record_libraries
          simdjson::simdjson ZLIB::ZLIB)

pkg_check_modules(format_libraries REQUIRED IMPORTED_TARGET
                  gumbo libarchive libcmark-gfm poppler pugixml)

# The parsers of documents and archives.
reprise_library(formats
  formats/archive.cc formats/css.cc formats/css_value.cc formats/docx.cc formats/epub.cc
  formats/html.cc formats/look.cc formats/markdown.cc formats/odt.cc formats/pdf.cc
  formats/pdf_flow.cc formats/pdf_line.cc formats/pdf_order.cc formats/rtf.cc
  formats/text_builder.cc formats/xml.cc
  PUBLIC reprise_records
  PRIVATE ICU::uc PkgConfig::format_libraries)
# Poppler's headers put many short names in the global namespace.
set_source_files_properties(formats/pdf.cc PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

reprise_library(read
  channel.cc document_stream.cc file.cc parser_child.cc parser_process.cc reader.cc sandbox.cc
  PUBLIC reprise_records
  PRIVATE reprise_formats)
