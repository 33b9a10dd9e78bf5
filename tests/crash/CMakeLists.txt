reprise_test(crash damage_test.cc faulty_disk.cc io_failure_test.cc power_loss_test.cc workload.cc
  LIBRARIES reprise_test_index RocksDB::rocksdb-shared)
