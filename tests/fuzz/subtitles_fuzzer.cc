#include "tests/fuzz/parse.h"

void reprise::io::formats::Fuzz(std::string_view bytes) { CheckParse(Format::kSubtitles, bytes); }
