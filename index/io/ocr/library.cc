#include "index/io/ocr/library.h"

#include <dlfcn.h>

#include <cstdlib>

#include "index/base/dynamic_library.h"

namespace reprise::io::ocr {
namespace {

Library functions;

absl::Status OpenLibrary() {
  // Tesseract's threads mostly spin, and would spend the parser's processor time on that.
  setenv("OMP_THREAD_LIMIT", "1", /*overwrite=*/1);
  void* const handle = dlopen("libtesseract.so.5", RTLD_NOW | RTLD_LOCAL);
  bool complete = handle != nullptr;
#define REPRISE_FIND(name, type) \
  complete = complete && base::FindFunction(handle, #name, functions.name);
  REPRISE_OCR_FUNCTIONS(REPRISE_FIND)
#undef REPRISE_FIND
  if (complete) return absl::OkStatus();
  return absl::FailedPreconditionError("OCR needs Tesseract 5; install the package tesseract-ocr");
}

}  // namespace

const absl::Status& LoadLibrary() {
  static const auto* const status = new absl::Status(OpenLibrary());
  return *status;
}

const Library& library() { return functions; }

}  // namespace reprise::io::ocr
