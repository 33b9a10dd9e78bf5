find_package(ICU REQUIRED COMPONENTS uc)
pkg_check_modules(markup_libraries REQUIRED IMPORTED_TARGET pugixml)
pkg_check_modules(gmime REQUIRED gmime-3.0)

# GMime is not linked: it is loaded at run time, when there is mail to read.
reprise_folder(USES index/io/formats PRIVATE ICU::uc PkgConfig::markup_libraries ${CMAKE_DL_LIBS}
               ALONE mime.cc)
target_include_directories(reprise_io_markup SYSTEM PRIVATE ${gmime_INCLUDE_DIRS})
