# Not through pkg-config, which would want the development files of all that GnuTLS links to.
find_package(GnuTLS REQUIRED GLOBAL)
find_library(MICROHTTPD_LIBRARY microhttpd REQUIRED)

set(messages ${CMAKE_CURRENT_BINARY_DIR}/reprise/v1/web.pb)
set(proto ${Reprise_SOURCE_DIR}/proto/reprise/v1/web.proto)
add_custom_command(
  OUTPUT ${messages}.cc ${messages}.h
  COMMAND protobuf::protoc -I ${Reprise_SOURCE_DIR}/proto --cpp_out=. ${proto}
  DEPENDS ${proto})
set_source_files_properties(${messages}.cc PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

reprise_library(web certificates.cc guard.cc http.cc http_server.cc request_message.cc site.cc uploads.cc
                    ${messages}.cc
  PUBLIC reprise_service PRIVATE reprise_report GnuTLS::GnuTLS ${MICROHTTPD_LIBRARY})
target_include_directories(reprise_web SYSTEM PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
target_compile_options(reprise_web PRIVATE -O1)

reprise_embed(reprise_web kPageHtml page.html)
reprise_embed(reprise_web kPageScript api.js files.js check.js library.js page.js)
reprise_embed(reprise_web kPageStyle page.css)
