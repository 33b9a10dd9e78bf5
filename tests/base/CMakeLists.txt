reprise_test(base pipeline_test.cc LIBRARIES reprise_base)
