// From the places that the engine works with to those that users are given.

#ifndef REPRISE_INDEX_PLAGIARISM_INSPECTION_OFFSETS_H_
#define REPRISE_INDEX_PLAGIARISM_INSPECTION_OFFSETS_H_

#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "index/analysis/words.h"
#include "reprise/v1/document.pb.h"

namespace reprise::plagiarism::inspection {

// Converts byte offsets in any order, each in constant time. The text must outlive it.
class CodePointIndex {
 public:
  explicit CodePointIndex(std::string_view text);

  uint32_t At(uint32_t byte) const;

 private:
  static constexpr size_t kBlock = 128;

  std::string_view text_;
  std::vector<uint32_t> before_;  // The code points before each block. Empty for ASCII.
};

// The words that start in `bytes`.
analysis::WordRange WordsStartingIn(const analysis::Words& words, base::ByteRange bytes);

// From 1. Nothing if there are no pages, or if the code point is hidden and so on none of them.
std::optional<uint32_t> PageAt(const v1::Layout& layout, uint32_t code_point);

// Whether some of `range` came from OCR.
bool HasOcrText(const v1::Layout& layout, base::CodePointRange range);

}  // namespace reprise::plagiarism::inspection

#endif  // REPRISE_INDEX_PLAGIARISM_INSPECTION_OFFSETS_H_
