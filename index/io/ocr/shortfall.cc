#include "index/io/ocr/shortfall.h"

#include <algorithm>

#include "absl/strings/str_cat.h"

namespace reprise::io::ocr {

void Shortfall::Add(size_t number, const std::string& cause) {
  const auto group = std::ranges::find(groups_, cause, &Group::cause);
  if (group == groups_.end()) {
    groups_.push_back({.cause = cause, .first = number, .count = 1});
  } else {
    ++group->count;
  }
}

std::vector<std::string> Shortfall::Warnings() const {
  std::vector<std::string> warnings;
  warnings.reserve(groups_.size());
  for (const auto& [cause, first, count] : groups_) {
    warnings.push_back(count == 1
                           ? absl::StrCat(unit_, " ", first, " of ", total_, ": ", cause)
                           : absl::StrCat(count, " of ", total_, " ", unit_, "s, the first being ",
                                          unit_, " ", first, ": ", cause));
  }
  return warnings;
}

}  // namespace reprise::io::ocr
