#include "index/io/formats/concatenate.h"

#include <algorithm>
#include <iterator>

#include "index/base/utf8.h"

namespace reprise::io::formats {

void Concatenate(Extract& outer, Extract inner, std::string_view label) {
  if (!outer.text.empty() && !inner.text.empty()) outer.text += "\n\n";
  const auto shift = static_cast<uint32_t>(base::CountCodePoints(outer.text));
  outer.text += inner.text;
  for (const auto list : {&Layout::hidden, &Layout::quotations, &Layout::harmless, &Layout::ocr}) {
    for (const auto [start, end] : inner.layout.*list) {
      (outer.layout.*list).push_back({.start = start + shift, .end = end + shift});
    }
  }
  for (Picture& picture : inner.pictures) {
    picture.offset += shift;
    picture.page = outer.layout.page_starts.size();
    outer.pictures.push_back(std::move(picture));
  }
  std::ranges::move(inner.attachments, std::back_inserter(outer.attachments));
  for (const std::string& remark : inner.remarks) {
    outer.remarks.push_back(std::string(label) + remark);
  }
}

}  // namespace reprise::io::formats
