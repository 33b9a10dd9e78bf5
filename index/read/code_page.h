#ifndef REPRISE_INDEX_READ_CODE_PAGE_H_
#define REPRISE_INDEX_READ_CODE_PAGE_H_

#include <string_view>

#include "index/read/encoding.h"

namespace reprise {

// The likeliest legacy encoding of a text that is not Unicode.
Encoding GuessCodePage(std::string_view bytes);

}  // namespace reprise

#endif  // REPRISE_INDEX_READ_CODE_PAGE_H_
