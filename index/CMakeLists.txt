# From the bottom up: a folder uses only those before it.
reprise_add_subdirectories(
  base hash
  io/stream io/encoding io io/records io/formats io/ocr io/pdf io/markup io/office io/parsers
  io/sandbox io/reader io/output
  analysis/code analysis/unicode analysis sketch align
  dedup dedup/spill dedup/prefix dedup/lsh dedup/resolve dedup/repeats dedup/curate dedup/files
  plagiarism/inspection plagiarism/review plagiarism/classroom plagiarism/programs plagiarism/report
  store store/rocksdb store/libpq store/postgres collection search engine)
