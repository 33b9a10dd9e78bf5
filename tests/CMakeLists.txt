find_package(GTest REQUIRED)
include(GoogleTest)

reprise_library(test_support support/prose.cc support/temp_dir.cc PUBLIC reprise_base GTest::gtest)

reprise_add_subdirectories(base hash read write code analysis sketch align dedup inspection review programs report
                           store collection stores search services crash end_to_end fuzz)

# Projects of their own build these. This gives the linter their compile commands and their stubs.
find_program(GRPC_CPP_PLUGIN grpc_cpp_plugin REQUIRED)
set(protos ${Reprise_SOURCE_DIR}/proto)
add_custom_target(example_stubs
  COMMAND protobuf::protoc -I ${protos} --grpc_out=. --plugin=protoc-gen-grpc=${GRPC_CPP_PLUGIN}
          ${protos}/reprise/v1/ingest.proto ${protos}/reprise/v1/query.proto)
add_library(client_programs OBJECT EXCLUDE_FROM_ALL
  installed/count_documents.cc installed/embed.cc ../docs/examples/client.cc)
target_include_directories(client_programs SYSTEM PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
target_link_libraries(client_programs PRIVATE reprise_services_client)
set_target_properties(client_programs PROPERTIES UNITY_BUILD OFF)
