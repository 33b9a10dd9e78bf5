reprise_library(test_index test_index.cc PUBLIC reprise_engine reprise_search reprise_test_support)
target_compile_options(reprise_test_index PRIVATE -O0)

reprise_test(collection EXCEPT test_index.cc LIBRARIES reprise_test_index RocksDB::rocksdb-shared)
