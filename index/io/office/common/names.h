// The names from index/io/formats that every office parser uses. This folder's namespace is inline,
// so the folders beside it see these and its own names without a prefix.

#ifndef REPRISE_INDEX_IO_OFFICE_COMMON_NAMES_H_
#define REPRISE_INDEX_IO_OFFICE_COMMON_NAMES_H_

#include "index/io/formats/text_builder.h"

namespace reprise::io::office {
inline namespace common {

using formats::Color;
using formats::Extract;
using formats::Gap;
using formats::kTransparent;
using formats::kUnknownColor;
using formats::kWhite;
using formats::Package;
using formats::ParagraphFormat;
using formats::ParagraphRole;
using formats::ParseHexColor;
using formats::Purpose;
using formats::Sight;
using formats::TakeNumber;
using formats::TextBuilder;

// The number that `text` begins with.
inline double NumberIn(std::string_view text, double otherwise = 0) {
  return TakeNumber(text).value_or(otherwise);
}

// The same as a count or an index, between 0 and a billion.
inline size_t CountIn(std::string_view text, size_t otherwise = 0) {
  const double number = NumberIn(text, static_cast<double>(otherwise));
  return static_cast<size_t>(number < 0 ? 0 : number > 1e9 ? 1e9 : number);
}

}  // namespace common
}  // namespace reprise::io::office

#endif  // REPRISE_INDEX_IO_OFFICE_COMMON_NAMES_H_
