#ifndef REPRISE_INDEX_IO_FORMATS_CONCATENATE_H_
#define REPRISE_INDEX_IO_FORMATS_CONCATENATE_H_

#include <string_view>

#include "index/io/formats/extract.h"

namespace reprise::io::formats {

// Adds `inner` after all the text of `outer`, whose offsets stay as they are. The pages and tables
// of `inner` are dropped, and `label` goes before each of its remarks.
void Concatenate(Extract& outer, Extract inner, std::string_view label = "");

}  // namespace reprise::io::formats

#endif  // REPRISE_INDEX_IO_FORMATS_CONCATENATE_H_
