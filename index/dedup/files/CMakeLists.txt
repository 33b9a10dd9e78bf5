reprise_library(dedup_files intake.cc job.cc job_checks.cc ledger.cc record_line.cc
  PUBLIC reprise_dedup reprise_read reprise_write)
