# A project of its own, to copy together with proto/:
#   cmake -S docs/examples -B build-example && cmake --build build-example
#   build-example/client 127.0.0.1:50051
cmake_minimum_required(VERSION 3.25)
project(RepriseClientExample LANGUAGES C CXX)
set(CMAKE_CXX_STANDARD 17)

find_package(Protobuf REQUIRED)
find_package(gRPC CONFIG REQUIRED)
find_program(GRPC_CPP_PLUGIN grpc_cpp_plugin REQUIRED)

get_filename_component(protos ../../proto ABSOLUTE)
add_executable(client client.cc)
foreach(name collection document ingest plagiarism query)
  set(proto ${protos}/reprise/v1/${name}.proto)
  add_custom_command(
    OUTPUT reprise/v1/${name}.pb.cc reprise/v1/${name}.grpc.pb.cc
    COMMAND protobuf::protoc -I ${protos} --cpp_out=. --grpc_out=.
            --plugin=protoc-gen-grpc=${GRPC_CPP_PLUGIN} ${proto}
    DEPENDS ${proto})
  target_sources(client PRIVATE reprise/v1/${name}.pb.cc)
endforeach()
target_sources(client PRIVATE reprise/v1/ingest.grpc.pb.cc reprise/v1/query.grpc.pb.cc)
target_include_directories(client PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
target_link_libraries(client PRIVATE gRPC::grpc++ protobuf::libprotobuf)
