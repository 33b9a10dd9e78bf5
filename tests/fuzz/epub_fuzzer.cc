// EPUB.

#include "index/io/office/epub.h"
#include "tests/fuzz/fuzz.h"
#include "tests/fuzz/package.h"

void reprise::io::formats::Fuzz(std::string_view bytes) {
  Package package = FlatPackage(bytes);
  CheckExtract(office::ExtractEpub(package));
}
