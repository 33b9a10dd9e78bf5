#ifndef REPRISE_INDEX_IO_OFFICE_LEGACY_RTF_H_
#define REPRISE_INDEX_IO_OFFICE_LEGACY_RTF_H_

#include <string_view>

#include "index/io/office/common/names.h"

namespace reprise::io::office::legacy {

absl::StatusOr<Extract> ExtractRtf(std::string_view bytes);

}  // namespace reprise::io::office::legacy

#endif  // REPRISE_INDEX_IO_OFFICE_LEGACY_RTF_H_
