find_package(ICU REQUIRED COMPONENTS uc)
reprise_test(text utf8_test.cc words_test.cc LIBRARIES reprise_text PkgConfig::highway ICU::uc)
