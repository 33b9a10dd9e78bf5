find_package(RocksDB REQUIRED GLOBAL)
find_library(ZSTD_LIBRARY zstd REQUIRED)
find_library(XXHASH_LIBRARY xxhash REQUIRED)

add_custom_command(
  OUTPUT format.pb.cc format.pb.h
  COMMAND protobuf::protoc -I ${Reprise_SOURCE_DIR} -I ${Reprise_SOURCE_DIR}/proto
          --cpp_out=${Reprise_BINARY_DIR} ${CMAKE_CURRENT_SOURCE_DIR}/format.proto
  DEPENDS format.proto)

reprise_library(store format.pb.cc backup.cc bulk_table.cc chained_table.cc collection_list.cc database.cc documents.cc folder.cc
                      high_water_mark.cc manifests.cc
                      posting_parts.cc postings.cc postings_view.cc record.cc run.cc run_writer.cc table_guard.cc
  PUBLIC reprise_hash reprise_messages
  PRIVATE RocksDB::rocksdb-shared ${ZSTD_LIBRARY} ${XXHASH_LIBRARY})
target_include_directories(reprise_store SYSTEM PUBLIC $<BUILD_INTERFACE:${Reprise_BINARY_DIR}>)
