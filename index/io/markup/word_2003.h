// Word 2003's XML files, whose markup is the forerunner of that in DOCX.

#ifndef REPRISE_INDEX_IO_MARKUP_WORD_2003_H_
#define REPRISE_INDEX_IO_MARKUP_WORD_2003_H_

#include <string>
#include <string_view>

#include "index/base/status.h"

namespace reprise::io::markup {

// The name of the root element of an XML file, in lower case, or nothing.
std::string NameOfRoot(std::string_view bytes);

// The same document as a flat package, which Word has written since 2007.
absl::StatusOr<std::string> Word2003AsFlatPackage(std::string bytes);

}  // namespace reprise::io::markup

#endif  // REPRISE_INDEX_IO_MARKUP_WORD_2003_H_
