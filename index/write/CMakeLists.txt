pkg_check_modules(compressors REQUIRED IMPORTED_TARGET libdeflate libzstd)

reprise_library(write compressor.cc early_writeback.cc output_file.cc
  PUBLIC reprise_base PRIVATE reprise_hash PkgConfig::compressors)
