#include "index/plagiarism/inspection/offsets.h"

#include <algorithm>
#include <ranges>

namespace reprise::plagiarism::inspection {

CodePointIndex::CodePointIndex(std::string_view text) : text_(text) {
  if (base::CountCodePoints(text) == text.size()) return;
  uint32_t count = 0;
  for (size_t start = 0; start <= text.size(); start += kBlock) {
    before_.push_back(count);
    count += base::CountCodePoints(text.substr(start, kBlock));
  }
}

uint32_t CodePointIndex::At(uint32_t byte) const {
  if (before_.empty()) return byte;
  return before_[byte / kBlock] +
         base::CountCodePoints(text_.substr(byte / kBlock * kBlock, byte % kBlock));
}

analysis::WordRange WordsStartingIn(const analysis::Words& words, base::ByteRange bytes) {
  const auto first_from = [&words](uint32_t byte) {
    const auto all = std::views::iota(uint32_t{0}, static_cast<uint32_t>(words.size()));
    const auto found =
        std::ranges::partition_point(all, [&](uint32_t i) { return words.bytes(i).begin < byte; });
    return static_cast<uint32_t>(found - all.begin());
  };
  return {first_from(bytes.begin), first_from(bytes.end)};
}

std::optional<uint32_t> PageAt(const v1::Layout& layout, uint32_t code_point) {
  const auto& starts = layout.page_starts();
  if (starts.empty()) return std::nullopt;
  const auto hidden =
      std::partition_point(layout.hidden().begin(), layout.hidden().end(),
                           [&](const v1::Range& range) { return range.end() <= code_point; });
  if (hidden != layout.hidden().end() && hidden->start() <= code_point) return std::nullopt;
  return std::max<uint32_t>(
      1, std::upper_bound(starts.begin(), starts.end(), code_point) - starts.begin());
}

bool HasOcrText(const v1::Layout& layout, base::CodePointRange range) {
  const auto first =
      std::partition_point(layout.ocr().begin(), layout.ocr().end(),
                           [&](const v1::Range& ocr) { return ocr.end() <= range.begin; });
  return first != layout.ocr().end() && first->start() < range.end;
}

}  // namespace reprise::plagiarism::inspection
