reprise_test(services rules_test.cc LIBRARIES reprise_service)
