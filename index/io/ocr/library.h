// The C interfaces of Tesseract 5 and of Leptonica, its image library. They are loaded when they
// are first needed, so Reprise builds and runs without them, and starts no slower with them.

#ifndef REPRISE_INDEX_IO_OCR_LIBRARY_H_
#define REPRISE_INDEX_IO_OCR_LIBRARY_H_

#include <cstddef>
#include <cstdint>
#include <cstdio>

#include "index/base/status.h"

namespace reprise::io::ocr {

struct Pix;
struct TessApi;
struct TessIterator;

// Each function with its type, as in <tesseract/capi.h> and <leptonica/allheaders.h>.
#define REPRISE_OCR_FUNCTIONS(F)                                                    \
  F(TessBaseAPICreate, TessApi*())                                                  \
  F(TessBaseAPIDelete, void(TessApi*))                                              \
  F(TessBaseAPIInit3, int(TessApi*, const char*, const char*))                      \
  F(TessBaseAPIGetLoadedLanguagesAsVector, char**(const TessApi*))                  \
  F(TessBaseAPISetPageSegMode, void(TessApi*, int))                                 \
  F(TessBaseAPISetImage2, void(TessApi*, Pix*))                                     \
  F(TessBaseAPISetSourceResolution, void(TessApi*, int))                            \
  F(TessBaseAPIRecognize, int(TessApi*, void*))                                     \
  F(TessBaseAPIGetIterator, TessIterator*(TessApi*))                                \
  F(TessBaseAPIClear, void(TessApi*))                                               \
  F(TessResultIteratorDelete, void(TessIterator*))                                  \
  F(TessResultIteratorNext, int(TessIterator*, int))                                \
  F(TessResultIteratorGetUTF8Text, char*(const TessIterator*, int))                 \
  F(TessResultIteratorConfidence, float(const TessIterator*, int))                  \
  F(TessResultIteratorWordIsFromDictionary, int(const TessIterator*))               \
  F(TessResultIteratorGetPageIteratorConst, const void*(const TessIterator*))       \
  F(TessPageIteratorIsAtBeginningOf, int(const void*, int))                         \
  F(TessPageIteratorBaseline, int(const void*, int, int*, int*, int*, int*))        \
  F(TessDeleteText, void(const char*))                                              \
  F(TessDeleteTextArray, void(char**))                                              \
  F(pixCreate, Pix*(int, int, int))                                                 \
  F(pixDestroy, void(Pix**))                                                        \
  F(pixGetWidth, int(const Pix*))                                                   \
  F(pixGetHeight, int(const Pix*))                                                  \
  F(pixGetWpl, int(const Pix*))                                                     \
  F(pixGetData, uint32_t*(Pix*))                                                    \
  F(pixGetResolution, int(const Pix*, int*, int*))                                  \
  F(pixEndianByteSwap, int(Pix*))                                                   \
  F(pixReadHeaderMem, int(const void*, size_t, int*, int*, int*, int*, int*, int*)) \
  F(pixReadMem, Pix*(const void*, size_t))                                          \
  F(pixReadMemTiff, Pix*(const void*, size_t, int))                                 \
  F(tiffGetCount, int(FILE*, int*))                                                 \
  F(pixRemoveAlpha, Pix*(Pix*))                                                     \
  F(pixConvertTo8, Pix*(Pix*, int))                                                 \
  F(pixInvert, Pix*(Pix*, Pix*))                                                    \
  F(pixScale, Pix*(Pix*, float, float))                                             \
  F(pixBlockconv, Pix*(Pix*, int, int))                                             \
  F(pixBackgroundNormMorph, Pix*(Pix*, Pix*, int, int, int))                        \
  F(pixRotate, Pix*(Pix*, float, int, int, int, int))                               \
  F(pixRotateOrth, Pix*(Pix*, int))

struct Library {
  template <typename Function>
  using Pointer = Function*;

#define REPRISE_DECLARE(name, type) Pointer<type> name = nullptr;  // NOLINT(bugprone-macro-*)
  REPRISE_OCR_FUNCTIONS(REPRISE_DECLARE)
#undef REPRISE_DECLARE
};

// Loads the libraries, once. An error names the package to install.
const absl::Status& LoadLibrary();
// Only after LoadLibrary() has succeeded.
const Library& library();

}  // namespace reprise::io::ocr

#endif  // REPRISE_INDEX_IO_OCR_LIBRARY_H_
