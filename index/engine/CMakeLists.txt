reprise_library(engine candidates.cc catalog.cc check.cc collection.cc collection_view.cc fingerprinter.cc
                       index.cc limits.cc listing.cc phrase.cc settings.cc similar.cc stats.cc verify.cc
  PUBLIC reprise_review reprise_sketch reprise_store)
