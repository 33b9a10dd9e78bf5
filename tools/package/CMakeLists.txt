# What `cmake --install` and `cpack` carry.
include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

install(TARGETS reprise)
install(DIRECTORY ${Reprise_SOURCE_DIR}/proto/reprise DESTINATION ${CMAKE_INSTALL_DATADIR}/reprise/proto)
install(FILES ${Reprise_SOURCE_DIR}/LICENSE ${Reprise_SOURCE_DIR}/README.md
              ${Reprise_SOURCE_DIR}/CONTRIBUTING.md
        DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/reprise)
install(DIRECTORY ${Reprise_SOURCE_DIR}/docs DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/reprise)

add_custom_command(
  OUTPUT reprise.1 reprise.bash
  COMMAND reprise --manual-page > reprise.1
  COMMAND reprise --bash-completion > reprise.bash
  DEPENDS reprise)
add_custom_target(self_description ALL DEPENDS reprise.1 reprise.bash)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/reprise.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/reprise.bash RENAME reprise
        DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
install(PROGRAMS ${Reprise_SOURCE_DIR}/tools/cluster/shard.py RENAME reprise-shard TYPE BIN)
install(FILES reprise.service DESTINATION lib/systemd/system)

# find_package(Reprise) gives Reprise::client, and Reprise::embedded as a component. The libraries
# below them are installed for the linker's sake, without their headers.
set(config_folder ${CMAKE_INSTALL_LIBDIR}/cmake/Reprise)
function(reprise_export set)
  foreach(name ${ARGN})
    set_target_properties(reprise_${name} PROPERTIES EXPORT_NAME private_${name})
    install(TARGETS reprise_${name} EXPORT ${set} ARCHIVE DESTINATION ${CMAKE_INSTALL_LIBDIR}/reprise
            INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
  endforeach()
  install(EXPORT ${set} NAMESPACE Reprise:: DESTINATION ${config_folder})
endfunction()
reprise_export(RepriseClient base messages services_client services_contract)
reprise_export(RepriseEmbedded align analysis analysis_code analysis_unicode collection dedup dedup_lsh dedup_prefix
               dedup_resolve dedup_spill engine hash io io_encoding io_formats io_markup io_ocr io_office
               io_office_common io_office_legacy io_office_odf io_office_ooxml io_parsers io_pdf io_reader
               io_records io_sandbox io_stream plagiarism_classroom plagiarism_inspection plagiarism_programs
               plagiarism_review search services services_core services_handlers sketch store store_libpq
               store_postgres store_rocksdb)
set_target_properties(reprise_services_client PROPERTIES EXPORT_NAME client)
set_target_properties(reprise_services PROPERTIES EXPORT_NAME embedded)
install(DIRECTORY ${Reprise_SOURCE_DIR}/services/api/reprise ${Reprise_BINARY_DIR}/proto/reprise
        DESTINATION ${CMAKE_INSTALL_INCLUDEDIR} FILES_MATCHING PATTERN *.h)
write_basic_package_version_file(RepriseConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES RepriseConfig.cmake ${CMAKE_CURRENT_BINARY_DIR}/RepriseConfigVersion.cmake
        DESTINATION ${config_folder})

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_NAME reprise)
set(CPACK_PACKAGE_CONTACT "The Reprise maintainers")
set(CPACK_PACKAGE_DESCRIPTION "A service and command line with exact scores, exact offsets and a durable live index.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION text)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# The libraries among these are loaded at run time, so dpkg-shlibdeps does not find them.
set(CPACK_DEBIAN_PACKAGE_DEPENDS "libgmime-3.0-0 | libgmime-3.0-0t64, libpq5 (>= 14), poppler-data")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS tesseract-ocr)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "libabsl-dev, libgrpc++-dev, libprotobuf-dev, protobuf-compiler-grpc, python3-psycopg2")
set(CPACK_OUTPUT_CONFIG_FILE ${Reprise_BINARY_DIR}/CPackConfig.cmake)
include(CPack)
