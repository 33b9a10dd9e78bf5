find_library(XXHASH_LIBRARY xxhash REQUIRED)

add_custom_command(
  OUTPUT format.pb.cc format.pb.h
  COMMAND protobuf::protoc -I ${Reprise_SOURCE_DIR} -I ${Reprise_SOURCE_DIR}/proto
          --cpp_out=${Reprise_BINARY_DIR} ${CMAKE_CURRENT_SOURCE_DIR}/format.proto
  DEPENDS format.proto)

reprise_folder(USES index/hash SOURCES ${CMAKE_CURRENT_BINARY_DIR}/format.pb.cc
               PUBLIC absl::cord reprise_messages PRIVATE absl::inlined_vector PkgConfig::zstandard ${XXHASH_LIBRARY})
target_include_directories(reprise_store SYSTEM PUBLIC $<BUILD_INTERFACE:${Reprise_BINARY_DIR}>)
