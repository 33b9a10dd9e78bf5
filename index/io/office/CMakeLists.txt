pkg_check_modules(office_libraries REQUIRED IMPORTED_TARGET pugixml zlib)

reprise_add_subdirectories(common legacy odf ooxml)
reprise_folder(USES index/io/office/legacy index/io/office/odf index/io/office/ooxml
               PRIVATE PkgConfig::office_libraries)
