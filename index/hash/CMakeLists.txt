reprise_library(hash families.cc horner.cc perfect_set.cc seed.cc PUBLIC reprise_base)
