find_package(ICU REQUIRED COMPONENTS uc)

# Tesseract is not linked: it is loaded at run time, when a picture needs it.
reprise_folder(USES index/io/formats PRIVATE ICU::uc ${CMAKE_DL_LIBS})
