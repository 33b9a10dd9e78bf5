// XML in any vocabulary, with its entities, and Word 2003's.

#include "tests/fuzz/parse.h"

void reprise::io::formats::Fuzz(std::string_view bytes) { CheckParse(Format::kXml, bytes); }
