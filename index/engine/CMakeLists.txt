reprise_library(engine catalog.cc collection.cc collection_view.cc fingerprinter.cc index.cc limits.cc
                       listing.cc settings.cc similar.cc stats.cc verify.cc
  PUBLIC reprise_records reprise_sketch reprise_store)
