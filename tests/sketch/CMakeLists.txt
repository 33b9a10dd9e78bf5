reprise_test(sketch sketch_test.cc terms_test.cc LIBRARIES reprise_sketch)
