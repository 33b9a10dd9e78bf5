reprise_library(align aligner.cc PUBLIC reprise_sketch)
