reprise_test(align aligner_test.cc characters_test.cc edits_test.cc runs_test.cc texts.cc
  LIBRARIES reprise_align)
