# The messages alone, so that the engine knows nothing of gRPC. The server and the client take the
# calls from the descriptors, and need no generated stubs.
find_package(Protobuf REQUIRED GLOBAL)

set(messages)
foreach(name admin collection document ingest plagiarism query)
  set(proto ${CMAKE_CURRENT_SOURCE_DIR}/reprise/v1/${name}.proto)
  set(stem ${CMAKE_CURRENT_BINARY_DIR}/reprise/v1/${name})
  add_custom_command(
    OUTPUT ${stem}.pb.cc ${stem}.pb.h
    COMMAND protobuf::protoc -I ${CMAKE_CURRENT_SOURCE_DIR} --cpp_out=. ${proto}
    DEPENDS ${proto})
  list(APPEND messages ${stem}.pb.cc)
endforeach()

reprise_library(messages ${messages} PUBLIC protobuf::libprotobuf)
target_include_directories(reprise_messages SYSTEM PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_BINARY_DIR}>)
target_compile_options(reprise_messages PRIVATE -O1)
# Generated files reuse the names of their file-local variables.
set_target_properties(reprise_messages PROPERTIES UNITY_BUILD OFF)
