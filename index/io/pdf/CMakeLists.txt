find_package(ICU REQUIRED COMPONENTS uc)
pkg_check_modules(poppler REQUIRED IMPORTED_TARGET poppler)

# Poppler's headers put many short names in the global namespace.
reprise_folder(USES index/io/ocr PRIVATE ICU::uc PkgConfig::poppler
               ALONE poppler.cc poppler_draw.cc poppler_glyph.cc poppler_render.cc)
