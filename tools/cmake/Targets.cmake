# The shapes of target that the project uses.

# reprise_library(NAME SOURCES... [PUBLIC libraries...] [PRIVATE libraries...]) makes reprise_NAME.
function(reprise_library name)
  cmake_parse_arguments(arg "" "" "PUBLIC;PRIVATE" ${ARGN})
  add_library(reprise_${name} STATIC ${arg_UNPARSED_ARGUMENTS})
  target_include_directories(reprise_${name} PUBLIC $<BUILD_INTERFACE:${Reprise_SOURCE_DIR}>)
  target_link_libraries(reprise_${name} PUBLIC ${arg_PUBLIC} PRIVATE ${arg_PRIVATE})
endfunction()

# reprise_test(NAME SOURCES... LIBRARIES libraries...) makes the GoogleTest program NAME_test.
function(reprise_test name)
  cmake_parse_arguments(arg "" "" "LIBRARIES" ${ARGN})
  add_executable(${name}_test ${arg_UNPARSED_ARGUMENTS})
  # The code under test is optimised in its library; optimising the tests only slows the build.
  target_compile_options(${name}_test PRIVATE -O0)
  target_link_libraries(${name}_test PRIVATE ${arg_LIBRARIES} reprise_test_support GTest::gtest_main)
  gtest_discover_tests(${name}_test DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60)
endfunction()

function(reprise_add_subdirectories)
  foreach(folder ${ARGN})
    add_subdirectory(${folder})
  endforeach()
endfunction()
