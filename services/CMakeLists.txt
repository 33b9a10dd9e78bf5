find_package(OpenSSL REQUIRED GLOBAL)
find_package(spdlog REQUIRED)
find_package(prometheus-cpp REQUIRED)

# What a program needs to call a server.
reprise_library(client address.cc client.cc methods.cc
  PUBLIC reprise_messages absl::status absl::statusor absl::strings
  PRIVATE reprise_stubs)
target_include_directories(reprise_client PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)

# Every call, behind one set of rules, with no transport.
reprise_library(service access.cc admin_handlers.cc admission.cc context.cc document_message.cc
                        ingest_handlers.cc json.cc local_backend.cc log.cc metrics.cc query_handlers.cc
                        plagiarism_handlers.cc routes.cc service.cc
  PUBLIC reprise_client reprise_engine reprise_read
  PRIVATE OpenSSL::Crypto prometheus-cpp::core spdlog::spdlog)

reprise_library(server grpc_server.cc PUBLIC reprise_service PRIVATE reprise_stubs gRPC::grpc++_reflection)

reprise_add_subdirectories(web)
