find_package(ICU REQUIRED COMPONENTS uc)

reprise_library(review bibliography.cc compare.cc disguises.cc offsets.cc pieces.cc quotations.cc
                       review.cc scoring.cc submission.cc templates.cc
  PUBLIC reprise_align reprise_messages
  PRIVATE ICU::uc)
