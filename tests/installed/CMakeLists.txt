# A project of its own, which .ci/install builds against an installed Reprise.
cmake_minimum_required(VERSION 3.25)
project(UsesReprise LANGUAGES CXX)

find_package(Reprise 1.0 REQUIRED)
add_executable(count_documents count_documents.cc)
target_link_libraries(count_documents PRIVATE Reprise::client)

find_package(Reprise 1.0 REQUIRED COMPONENTS embedded)
add_executable(embed embed.cc)
target_link_libraries(embed PRIVATE Reprise::embedded)
