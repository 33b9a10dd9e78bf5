// Mail, with its attachments and the archives among them.

#include "tests/fuzz/parse.h"

void reprise::io::formats::Fuzz(std::string_view bytes) { CheckParse(Format::kMail, bytes); }
