reprise_test(dedup band_keys_test.cc deduplicator_test.cc spill_test.cc
  LIBRARIES reprise_dedup PkgConfig::highway)
