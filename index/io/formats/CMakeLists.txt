find_package(ICU REQUIRED COMPONENTS uc)
find_package(simdjson REQUIRED)
pkg_check_modules(format_libraries REQUIRED IMPORTED_TARGET
                  gumbo libarchive libcmark-gfm pugixml)

reprise_folder(USES index/io PRIVATE ICU::uc PkgConfig::format_libraries simdjson::simdjson)
