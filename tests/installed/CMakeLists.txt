# A project of its own, which .ci/install builds against an installed Reprise.
cmake_minimum_required(VERSION 3.25)
project(UsesReprise LANGUAGES C CXX)

find_package(Reprise 1.0 REQUIRED)
add_executable(count_documents count_documents.cc)
target_link_libraries(count_documents PRIVATE Reprise::client)
