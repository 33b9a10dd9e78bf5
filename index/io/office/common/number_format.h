// The number formats of spreadsheets, such as "0.0;[Red]-0.0;;@".
#include <optional>
#include <string>
#include <string_view>

#ifndef REPRISE_INDEX_IO_OFFICE_COMMON_NUMBER_FORMAT_H_
#define REPRISE_INDEX_IO_OFFICE_COMMON_NUMBER_FORMAT_H_

#include "index/io/office/common/names.h"

namespace reprise::io::office {
inline namespace common {

struct FormattedValue {
  std::string text;
  bool shown = true;
  std::optional<Color> ink;  // If the format names one.
};

// A number is given in full, without the format's rounding, separators and currency. A percentage
// is given as one, and a date or time as in ISO 8601. Dates count days from 1904 if `from_1904`.
FormattedValue FormatNumber(std::string_view value, std::string_view format, bool from_1904);
// The `text` of the result is empty.
FormattedValue FormatText(std::string_view format);

}  // namespace common
}  // namespace reprise::io::office

#endif  // REPRISE_INDEX_IO_OFFICE_COMMON_NUMBER_FORMAT_H_
