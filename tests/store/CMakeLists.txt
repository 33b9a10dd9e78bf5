reprise_test(store postings_test.cc LIBRARIES reprise_store)
