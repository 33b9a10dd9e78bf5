find_package(ICU REQUIRED COMPONENTS uc)

reprise_library(align aligner.cc anchors.cc boundaries.cc chains.cc characters.cc groups.cc
                      links.cc occurrences.cc passages.cc runs.cc
  PUBLIC reprise_sketch
  PRIVATE ICU::uc)
