find_package(GTest REQUIRED)
include(GoogleTest)

reprise_library(test_support support/prose.cc support/temp_dir.cc PUBLIC reprise_base GTest::gtest)

reprise_add_subdirectories(base hash text read sketch align review store dedup engine report services crash
                           end_to_end fuzz)

# Projects of their own build these. This gives the linter their compile commands.
add_library(client_programs OBJECT EXCLUDE_FROM_ALL installed/count_documents.cc ../docs/examples/client.cc)
target_link_libraries(client_programs PRIVATE reprise_client reprise_stubs)
set_target_properties(client_programs PROPERTIES UNITY_BUILD OFF)
