reprise_library(sketch bands.cc min_hash.cc overlap.cc passage_prints.cc shingles.cc stop_words.cc
                       terms.cc winnow.cc
  PUBLIC reprise_hash reprise_text)
