find_package(ICU REQUIRED COMPONENTS uc i18n)
pkg_check_modules(highway REQUIRED IMPORTED_TARGET GLOBAL libhwy)

reprise_library(text ascii_splitter.cc fold.cc json.cc look_alikes.cc quote.cc unicode_splitter.cc utf8.cc
                     vector_decoder.cc words.cc
  PUBLIC reprise_base
  PRIVATE ICU::uc ICU::i18n PkgConfig::highway)
# Highway includes these files once for each instruction set.
set_source_files_properties(ascii_splitter.cc vector_decoder.cc
                            PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
