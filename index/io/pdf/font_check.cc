#include "index/io/pdf/font_check.h"

#include <unicode/uchar.h>

#include <string_view>

#include "index/base/utf8.h"
#include "index/io/pdf/page.h"

namespace reprise::io::pdf {
namespace {

// Fewer glyphs, or fewer different ones, may be a formula, a table or a gene.
constexpr size_t kFewestGlyphs = 100;
constexpr size_t kFewestCharacters = 15;

bool IsAmong(std::u32string_view characters, char32_t c) {
  return characters.find(c) != std::u32string_view::npos;
}

// How wide an ASCII character is in a usual typeface, as a share of its size. 0 if that varies.
double UsualWidth(char32_t c) {
  if (IsAmong(U"ijlI.,:;'!", c)) return 0.27;
  if (IsAmong(U"frt()[]-", c)) return 0.35;
  if (IsAmong(U"mwMW", c)) return 0.83;
  if (c >= 'A' && c <= 'Z') return 0.67;
  return (c >= 'a' && c <= 'z') || (c >= '0' && c <= '9') ? 0.5 : 0;
}

}  // namespace

bool IsUnreadable(char32_t c) {
  const bool is_private = (c >= 0xE000 && c < 0xF900) || c >= 0xF0000;
  const bool is_control = (c < ' ' && !IsAmong(U"\t\n\r", c)) || (c >= 0x7F && c < 0xA0);
  return is_control || is_private || c == kNoText || c == base::kReplacementCharacter;
}

void FontCheck::Add(const DrawnGlyph& glyph) {
  constexpr char32_t kPrivatePlane = 0xF0000;
  const char32_t c = glyph.text.empty() ? kPrivatePlane + (glyph.code & 0xFFFF) : glyph.text[0];
  if (glyph.text.size() > 1 || c == ' ' || !(glyph.size * glyph.narrowing > 0)) return;
  Use& use = uses_[c];
  ++use.count;
  use.widths += std::hypot(glyph.dx, glyph.dy) / (glyph.size * glyph.narrowing);
  ++count_;
  misnamed_ += glyph.misnamed ? 1 : 0;
}

bool FontCheck::IsSuspect() const {
  constexpr size_t kMostMisnamedOneIn = 50;
  return misnamed_ * kMostMisnamedOneIn > count_ ||
         (count_ >= kFewestGlyphs && uses_.size() >= kFewestCharacters &&
          (HasWrongWidths() || HasWrongLetters()));
}

// An "i" is narrow and an "m" is wide, in any language. Under a wrong map, the widths of the glyphs
// do not correlate with those of the characters.
bool FontCheck::HasWrongWidths() const {
  double n = 0, sum_x = 0, sum_y = 0, sum_xx = 0, sum_yy = 0, sum_xy = 0;
  for (const auto& [c, use] : uses_) {
    const double x = UsualWidth(c);
    const double y = use.widths / static_cast<double>(use.count);
    if (x == 0) continue;
    n += 1;
    sum_x += x;
    sum_y += y;
    sum_xx += x * x;
    sum_yy += y * y;
    sum_xy += x * y;
  }
  const double spread_x = std::sqrt(n * sum_xx - sum_x * sum_x);
  const double spread_y = std::sqrt(n * sum_yy - sum_y * sum_y);
  const bool proportional = spread_y > 0.1 * sum_y;
  constexpr double kLeastCorrelation = 0.55;  // Honest fonts have about 0.9.
  return n >= kFewestCharacters && proportional &&
         n * sum_xy - sum_x * sum_y < kLeastCorrelation * spread_x * spread_y;
}

bool FontCheck::HasWrongLetters() const {
  size_t different_letters = 0;
  size_t alphabetic = 0;  // Latin and Cyrillic letters.
  size_t vowels = 0;
  size_t accented = 0;
  size_t narrow_ideographs = 0;
  for (const auto& [c, use] : uses_) {
    if (u_isUAlphabetic(static_cast<UChar32>(c)) == 0) continue;
    ++different_letters;
    const auto lower = static_cast<char32_t>(u_tolower(static_cast<UChar32>(c)));
    if (c < 0x80 || (c >= 0x410 && c < 0x460)) alphabetic += use.count;
    if (IsAmong(U"aeiouyаеиоуыэюяіъ", lower)) vowels += use.count;
    if (c >= 0x80 && c < 0x370) accented += use.count;
    if (c >= 0x3400 && c < 0xD7A4 && use.widths < 0.7 * static_cast<double>(use.count)) {
      narrow_ideographs += use.count;
    }
  }
  // A third or more of the letters are vowels, and at most a third have accents. Cyrillic that
  // claims to be Latin-1 has nothing else.
  // The names in a short listing may have few vowels too, but do not use the whole alphabet.
  const bool few_vowels =
      different_letters >= 21 && 2 * alphabetic > count_ && 5 * vowels < alphabetic;
  const bool few_letters = uses_.size() >= 24 && 5 * different_letters < uses_.size();
  return few_vowels || few_letters || 3 * accented > 2 * count_ || 2 * narrow_ideographs > count_;
}

}  // namespace reprise::io::pdf
