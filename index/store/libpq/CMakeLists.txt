pkg_check_modules(libpq REQUIRED IMPORTED_TARGET GLOBAL libpq>=14)

reprise_folder(USES index/store PRIVATE PkgConfig::libpq)
