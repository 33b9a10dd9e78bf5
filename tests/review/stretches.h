#ifndef REPRISE_TESTS_REVIEW_STRETCHES_H_
#define REPRISE_TESTS_REVIEW_STRETCHES_H_

#include <string>
#include <string_view>
#include <vector>

#include "index/text/utf8.h"

namespace reprise {

using Stretches = std::vector<std::string>;

inline std::string TextOf(std::string_view text, ByteRange bytes) {
  return std::string(text.substr(bytes.begin, bytes.end - bytes.begin));
}

inline Stretches TextOf(std::string_view text, const std::vector<ByteRange>& ranges) {
  Stretches stretches;
  for (const ByteRange bytes : ranges) stretches.push_back(TextOf(text, bytes));
  return stretches;
}

}  // namespace reprise

#endif  // REPRISE_TESTS_REVIEW_STRETCHES_H_
