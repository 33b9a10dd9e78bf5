reprise_folder(USES index/io/formats PRIVATE PkgConfig::office_libraries)
