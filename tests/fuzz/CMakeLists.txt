# libFuzzer targets for the parsers that are ours. CONTRIBUTING.md has the commands.

set(fuzzers code doc embedded epub html latex mail notebook odf ooxml pdf records rtf subtitles text
            warc xml)
if(REPRISE_FUZZ)
  foreach(library analysis_code io io_encoding io_formats io_markup io_ocr io_office
                  io_office_common io_office_legacy io_office_odf io_office_ooxml io_parsers
                  io_pdf io_records io_stream)
    target_compile_options(reprise_${library} PRIVATE -fsanitize=fuzzer-no-link)
  endforeach()
  add_custom_target(fuzzers)
  foreach(name ${fuzzers})
    add_executable(${name}_fuzzer ${name}_fuzzer.cc)
    target_link_libraries(${name}_fuzzer PRIVATE reprise_io_parsers reprise_io_records reprise_analysis -fsanitize=fuzzer)
    add_dependencies(fuzzers ${name}_fuzzer)
  endforeach()
else()
  # Not built; this gives the linter their compile commands.
  list(TRANSFORM fuzzers APPEND _fuzzer.cc)
  add_library(fuzzer_sources OBJECT EXCLUDE_FROM_ALL ${fuzzers})
  target_link_libraries(fuzzer_sources PRIVATE reprise_io_parsers)
  set_target_properties(fuzzer_sources PROPERTIES UNITY_BUILD OFF)
endif()
