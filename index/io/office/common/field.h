#ifndef REPRISE_INDEX_IO_OFFICE_COMMON_FIELD_H_
#define REPRISE_INDEX_IO_OFFICE_COMMON_FIELD_H_

#include <string>
#include <string_view>

#include "index/io/office/common/output.h"

namespace reprise::io::office {
inline namespace common {

// The text that a field of Word shows from its own code, as a button or an equation does. Empty for
// any other field, which shows its result.
std::string TextShownByField(std::string_view code);

// Adds that text to the appendix. For a drop-down list, whose choice only DOCX spells out, it
// warns.
void AddOldField(std::string_view code, Output& output);

}  // namespace common
}  // namespace reprise::io::office

#endif  // REPRISE_INDEX_IO_OFFICE_COMMON_FIELD_H_
