// Notebooks, with the Markdown and the formulas in their cells.

#include "tests/fuzz/parse.h"

void reprise::io::formats::Fuzz(std::string_view bytes) { CheckParse(Format::kNotebook, bytes); }
