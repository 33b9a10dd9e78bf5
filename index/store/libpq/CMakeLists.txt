pkg_check_modules(libpq REQUIRED IMPORTED_TARGET GLOBAL libpq>=14)

# libpq is not linked: see library.h.
reprise_folder(USES index/store PRIVATE ${CMAKE_DL_LIBS})
target_include_directories(reprise_store_libpq SYSTEM PRIVATE ${libpq_INCLUDE_DIRS})
