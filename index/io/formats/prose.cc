#include "index/io/formats/prose.h"

#include <algorithm>

#include "index/base/ascii.h"

namespace reprise::io::formats {

bool IsProse(std::string_view value, size_t fewest_words) {
  // Scripts without spaces take three bytes for a character, which counts as a word.
  constexpr size_t kLongestWord = 30;
  size_t words = 0;
  size_t others = 0;
  while (!(value = base::TrimStart(value)).empty()) {
    const std::string_view piece =
        base::Trim(base::TakeUntil(value, base::kAsciiSpace), ".,;:!?()\"'`");
    const auto wide = static_cast<size_t>(
        std::ranges::count_if(piece, [](char c) { return !absl::ascii_isascii(c); }));
    const bool is_word = !piece.empty() && std::ranges::all_of(piece, [](char c) {
      return absl::ascii_isalpha(c) || !absl::ascii_isascii(c) || c == '-' || c == '\'';
    });
    if (wide > kLongestWord) {
      words += wide / 3;
    } else {
      ++(is_word ? words : others);
    }
  }
  return words >= fewest_words && words > 2 * others;
}

}  // namespace reprise::io::formats
