pkg_check_modules(test_archive REQUIRED IMPORTED_TARGET libarchive)

reprise_test(read
  archive_test.cc csv_test.cc encoding_test.cc html_test.cc isolation_test.cc json_test.cc
  office_test.cc pdf_test.cc reader_test.cc reading.cc rtf_test.cc samples_test.cc
  LIBRARIES reprise_read reprise_text PkgConfig::test_archive)
target_compile_definitions(read_test PRIVATE SAMPLES="${CMAKE_CURRENT_SOURCE_DIR}/data")
