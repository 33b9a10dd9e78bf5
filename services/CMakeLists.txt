# Not through pkg-config, which takes most of a minute over gRPC's web of Abseil libraries.
find_package(gRPC CONFIG REQUIRED GLOBAL)
find_package(OpenSSL REQUIRED GLOBAL)
find_package(spdlog REQUIRED)
find_package(prometheus-cpp REQUIRED)

# What both ends know of the calls.
reprise_library(calls address.cc methods.cc PUBLIC reprise_messages absl::status absl::statusor absl::strings)
target_include_directories(reprise_calls PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)

reprise_library(client client.cc PUBLIC reprise_calls PRIVATE gRPC::grpc++)

# Every call, behind one set of rules, with no transport.
reprise_library(service
  access.cc admin_handlers.cc admission.cc bulk_load.cc context.cc document_message.cc embedded.cc
  ingest_handlers.cc json.cc local_backend.cc log.cc metrics.cc plagiarism_handlers.cc
  query_handlers.cc routes.cc service.cc
  PUBLIC reprise_calls reprise_engine reprise_read
  PRIVATE reprise_dedup OpenSSL::Crypto prometheus-cpp::core spdlog::spdlog)

find_path(GRPC_PROTOS grpc/health/v1/health.proto PATHS /usr/share/grpc-proto REQUIRED)
set(health grpc/health/v1/health)
add_custom_command(
  OUTPUT ${health}.pb.cc ${health}.pb.h
  COMMAND protobuf::protoc -I ${GRPC_PROTOS} --cpp_out=. ${GRPC_PROTOS}/${health}.proto)

reprise_library(server grpc_server.cc grpc_service.cc ${health}.pb.cc
  PUBLIC reprise_service PRIVATE gRPC::grpc++ gRPC::grpc++_reflection)
target_include_directories(reprise_server SYSTEM PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
set_source_files_properties(${health}.pb.cc PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

reprise_add_subdirectories(web)
