reprise_library(base pipeline.cc
  PUBLIC absl::status absl::statusor absl::strings absl::str_format Threads::Threads)
