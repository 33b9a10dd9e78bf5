reprise_library(base mapped_pages.cc owned_file.cc pipeline.cc
  PUBLIC absl::status absl::statusor absl::strings absl::str_format Threads::Threads)
