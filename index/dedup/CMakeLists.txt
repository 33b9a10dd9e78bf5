pkg_check_modules(vector_sort REQUIRED IMPORTED_TARGET libhwy-contrib)

reprise_library(dedup
  band_keys.cc buckets.cc deduplicator.cc prefix.cc prefix_index.cc prefix_spool.cc resolver.cc
  sketch_kernels.cc sorted_set.cc spool.cc verifier.cc
  PUBLIC reprise_sketch
  PRIVATE PkgConfig::highway PkgConfig::vector_sort)

# Highway includes this file once for each instruction set.
set_source_files_properties(sketch_kernels.cc PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
