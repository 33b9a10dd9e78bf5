reprise_folder(USES index/io/office/common PRIVATE PkgConfig::office_libraries)
