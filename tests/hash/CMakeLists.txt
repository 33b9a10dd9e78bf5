reprise_test(hash families_test.cc tables_test.cc LIBRARIES reprise_hash)
