reprise_library(test_index test_index.cc PUBLIC reprise_engine)
target_compile_options(reprise_test_index PRIVATE -O0)

reprise_test(engine collection_test.cc format_test.cc LIBRARIES reprise_test_index RocksDB::rocksdb-shared)
reprise_test(check check_test.cc phrase_test.cc LIBRARIES reprise_engine)
