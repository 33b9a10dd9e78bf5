# What holds of both stores, and of PostgreSQL alone. Each suite gets a server of its own.
add_executable(stores_test copy_test.cc model_test.cc servers_test.cc slices_test.cc test_store.cc)
target_compile_options(stores_test PRIVATE -O0)
target_link_libraries(stores_test PRIVATE reprise_test_index reprise_test_support PkgConfig::libpq GTest::gtest_main)
foreach(suite Copy Model Servers Slices)
  add_test(NAME stores.${suite}
           COMMAND ${Reprise_SOURCE_DIR}/tools/cluster/with-postgres $<TARGET_FILE:stores_test> --gtest_filter=*${suite}.*)
  set_tests_properties(stores.${suite} PROPERTIES LABELS stores FAIL_REGULAR_EXPRESSION "Running 0 tests" TIMEOUT 900)
endforeach()
