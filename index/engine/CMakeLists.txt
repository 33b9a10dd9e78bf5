reprise_folder(USES index/collection index/store/postgres index/store/rocksdb)
