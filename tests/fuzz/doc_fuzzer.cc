// Compound files, and the binary format of Word in them.

#include "index/io/office/office.h"
#include "tests/fuzz/fuzz.h"

void reprise::io::formats::Fuzz(std::string_view bytes) {
  CheckExtract(office::ExtractCompoundFile(bytes));
}
