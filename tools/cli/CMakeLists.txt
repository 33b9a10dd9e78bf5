find_package(CLI11 REQUIRED)

add_executable(reprise
  backup_command.cc
  check_command.cc
  collections_command.cc
  commands.cc
  compare_command.cc
  dedup_command.cc
  delete_command.cc
  document_json.cc
  drop_command.cc
  export_command.cc
  extract_command.cc
  find_command.cc
  flags.cc
  flags_parser.cc
  get_command.cc
  help.cc
  index_command.cc
  inputs.cc
  list_command.cc
  load.cc
  main.cc
  output.cc
  progress.cc
  purge_command.cc
  reindex_command.cc
  report_file.cc
  review_flags.cc
  review_output.cc
  review_text.cc
  serve_command.cc
  settings_flags.cc
  similar_command.cc
  stats_command.cc
  stored_documents.cc
  target.cc
  verify_command.cc)
target_link_libraries(reprise PRIVATE
  reprise_client reprise_dedup_files reprise_report reprise_server reprise_web absl::synchronization CLI11::CLI11)
# No file may be built with -O0: the linker would take its copies of std::string's inline functions
# for the whole process, RocksDB and gRPC included.
target_compile_options(reprise PRIVATE -O1)
set_source_files_properties(flags_parser.cc PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
set_source_files_properties(main.cc PROPERTIES COMPILE_DEFINITIONS REPRISE_VERSION="${PROJECT_VERSION}")
set_target_properties(reprise PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
