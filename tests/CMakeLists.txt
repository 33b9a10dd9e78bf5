find_package(GTest REQUIRED)
include(GoogleTest)

reprise_library(test_support support/prose.cc support/temp_dir.cc PUBLIC reprise_base GTest::gtest)

reprise_add_subdirectories(base hash text read sketch align review store dedup engine report services crash
                           end_to_end fuzz)
