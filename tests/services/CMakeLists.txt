reprise_test(services embedded_test.cc rules_test.cc LIBRARIES reprise_service)
