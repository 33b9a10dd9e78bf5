pkg_check_modules(vector_sort REQUIRED IMPORTED_TARGET libhwy-contrib)

# For texts from any source.
reprise_library(dedup
  band_keys.cc buckets.cc deduplicator.cc owned_file.cc pages.cc prefix.cc prefix_index.cc
  prefix_spool.cc  resolver.cc sketch_kernels.cc sorted_set.cc spool.cc verifier.cc
  PUBLIC reprise_sketch
  PRIVATE PkgConfig::highway PkgConfig::vector_sort)
# Highway includes this file once for each instruction set.
set_source_files_properties(sketch_kernels.cc PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

# From files to files. The Python module is built without the readers.
if(NOT TARGET reprise_read)
  return()
endif()
pkg_check_modules(compressors REQUIRED IMPORTED_TARGET libdeflate libzstd)
reprise_library(dedup_files
  ledger.cc compressor.cc files.cc intake.cc job_checks.cc json_text.cc output_file.cc
  PUBLIC reprise_dedup reprise_read
  PRIVATE PkgConfig::compressors)
