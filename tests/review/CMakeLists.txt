reprise_test(review bibliography_test.cc disguises_test.cc quotations_test.cc review_test.cc
  LIBRARIES reprise_review)
