#include "tests/fuzz/fuzz.h"

void reprise::Fuzz(std::string_view bytes) { CheckExtract(ExtractRtf(bytes)); }
