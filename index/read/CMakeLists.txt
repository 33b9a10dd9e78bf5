find_package(BZip2 REQUIRED)
find_package(ICU REQUIRED COMPONENTS uc)
find_package(LibLZMA REQUIRED)
find_package(simdjson REQUIRED)
find_package(ZLIB REQUIRED)
pkg_check_modules(record_libraries REQUIRED IMPORTED_TARGET libzstd uchardet)

# Bytes, encodings and JSON Lines: all that the fast path needs.
reprise_library(records
  byte_source.cc code_page.cc decompress.cc encoding.cc format.cc input.cc json_chunker.cc
  json_parser.cc json_syntax.cc record.cc repeated_ids.cc walk.cc wide_text.cc
  PUBLIC reprise_base
  PRIVATE reprise_text absl::hash BZip2::BZip2 ICU::uc LibLZMA::LibLZMA PkgConfig::record_libraries
          simdjson::simdjson ZLIB::ZLIB)

reprise_library(read document_stream.cc file.cc reader.cc PUBLIC reprise_records)
