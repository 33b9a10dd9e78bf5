#ifndef REPRISE_INDEX_IO_OFFICE_COMMON_FIELD_H_
#define REPRISE_INDEX_IO_OFFICE_COMMON_FIELD_H_

#include <string>
#include <string_view>

namespace reprise::io::office::inline common {

// The text that a field of Word shows from its own code, as a button or an equation does. Empty for
// any other field, which shows its result.
std::string TextShownByField(std::string_view code);

}  // namespace reprise::io::office::inline common

#endif  // REPRISE_INDEX_IO_OFFICE_COMMON_FIELD_H_
