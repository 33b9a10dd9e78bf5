# Two targets, so that the engine can use the messages without knowing of gRPC.
find_package(Protobuf REQUIRED GLOBAL)
# Not through pkg-config, which takes most of a minute over gRPC's web of Abseil libraries.
find_package(gRPC CONFIG REQUIRED GLOBAL)
find_program(GRPC_CPP_PLUGIN grpc_cpp_plugin REQUIRED)

set(messages)
set(stubs)
foreach(name admin collection document ingest plagiarism query)
  set(proto ${CMAKE_CURRENT_SOURCE_DIR}/reprise/v1/${name}.proto)
  set(stem ${CMAKE_CURRENT_BINARY_DIR}/reprise/v1/${name})
  add_custom_command(
    OUTPUT ${stem}.pb.cc ${stem}.pb.h ${stem}.grpc.pb.cc ${stem}.grpc.pb.h
    COMMAND protobuf::protoc -I ${CMAKE_CURRENT_SOURCE_DIR} --cpp_out=. --grpc_out=.
            --plugin=protoc-gen-grpc=${GRPC_CPP_PLUGIN} ${proto}
    DEPENDS ${proto})
  list(APPEND messages ${stem}.pb.cc)
  if(name MATCHES "admin|ingest|query")
    list(APPEND stubs ${stem}.grpc.pb.cc)
  endif()
endforeach()

reprise_library(messages ${messages} PUBLIC protobuf::libprotobuf)
target_include_directories(reprise_messages SYSTEM PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_BINARY_DIR}>)
reprise_library(stubs ${stubs} PUBLIC reprise_messages gRPC::grpc++)
target_compile_options(reprise_messages PRIVATE -O1)
target_compile_options(reprise_stubs PRIVATE -O1)
# Generated files reuse the names of their file-local variables.
set_target_properties(reprise_messages PROPERTIES UNITY_BUILD OFF)
set_target_properties(reprise_stubs PROPERTIES UNITY_BUILD ON)
