reprise_test(dedup deduplicator_test.cc spill_test.cc LIBRARIES reprise_dedup)
