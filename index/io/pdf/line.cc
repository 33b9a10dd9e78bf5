// From the glyphs of one line to its text: spaces, accents, ligatures and direction.

#include <unicode/normalizer2.h>
#include <unicode/ubidi.h>
#include <unicode/uchar.h>

#include <algorithm>
#include <cmath>

#include "index/base/ascii.h"
#include "index/base/utf8.h"
#include "index/io/pdf/page.h"

namespace reprise::io::pdf {
namespace {

constexpr char32_t kRaisedPiece = kRaisedNumber;

float MiddleOf(const Glyph& glyph) { return (glyph.left + glyph.right) / 2; }

bool IsMark(const Glyph& glyph) {
  return glyph.text[0] >= 0x300 &&
         std::all_of(glyph.text.begin(), glyph.text.end(), [](char32_t c) {
           return u_charType(static_cast<UChar32>(c)) == U_NON_SPACING_MARK;
         });
}

// Older TeX fonts have no accented letters: an accent is drawn, and then a letter under it.
void PlaceAccents(std::vector<Glyph>& glyphs) {
  constexpr std::u32string_view kAccents = U"`´ˆ˜¯˘˙¨˚˝ˇ¸˛";
  constexpr std::u32string_view kMarks =
      U"\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030A\u030B\u030C\u0327\u0328";
  for (size_t i = 0; i < glyphs.size(); ++i) {
    const size_t accent =
        glyphs[i].text.size() == 1 ? kAccents.find(glyphs[i].text[0]) : kAccents.npos;
    if (accent == kAccents.npos) continue;
    for (const size_t beside : {i + 1, i - 1}) {
      if (beside >= glyphs.size() || glyphs[beside].text.empty()) continue;
      Glyph& letter = glyphs[beside];
      if (MiddleOf(glyphs[i]) <= letter.left || MiddleOf(glyphs[i]) >= letter.right) continue;
      if (letter.text == U"ı") letter.text = U"i";
      letter.text += kMarks[accent];
      glyphs[i].text.clear();
      break;
    }
  }
  std::erase_if(glyphs, [](const Glyph& glyph) { return glyph.text.empty(); });
}

// Right-to-left text is drawn in any order, so it is sorted by position, each mark with its letter.
void SortByPlace(std::vector<Glyph>& glyphs) {
  const auto marks = std::stable_partition(glyphs.begin(), glyphs.end(),
                                           [](const Glyph& glyph) { return !IsMark(glyph); });
  if (marks == glyphs.begin()) return;
  std::stable_sort(glyphs.begin(), marks,
                   [](auto& a, auto& b) { return MiddleOf(a) < MiddleOf(b); });
  for (auto mark = marks; mark != glyphs.end(); ++mark) {
    // A mark has no width, and its ink lies just right of its place.
    const float x = mark->left + 0.1F * mark->size;
    auto letter =
        std::partition_point(glyphs.begin(), marks - 1, [&](auto& g) { return g.right < x; });
    if (u_isalpha(static_cast<UChar32>(letter->text[0])) == 0 && letter + 1 != marks) ++letter;
    letter->text += mark->text;
  }
  glyphs.erase(marks, glyphs.end());
}

// The usual gap between two letters, as a share of the font size: above 0 in spaced-out text.
float LetterSpacing(const std::vector<Glyph>& glyphs) {
  std::vector<float> gaps;
  bool has_spaces = false;
  for (size_t i = 1; i < glyphs.size(); ++i) {
    if (glyphs[i].text == U" " || glyphs[i - 1].text == U" ") {
      has_spaces = true;
    } else {
      gaps.push_back((glyphs[i].left - glyphs[i - 1].right) / glyphs[i].size);
    }
  }
  if (gaps.size() < 4) return 0;
  const auto low = gaps.begin() + static_cast<ptrdiff_t>(gaps.size() / 4);
  std::nth_element(gaps.begin(), low, gaps.end());
  return *low > 0 && *low < (has_spaces ? 0.8F : 0.25F) ? *low : 0;
}

bool IsNoteNumber(const Glyph& glyph, const Glyph& beside) {
  return u_isdigit(static_cast<UChar32>(glyph.text[0])) != 0 && glyph.size < 0.85F * beside.size &&
         glyph.baseline < beside.baseline - 0.15F * beside.size;
}

// The text of each glyph, with a piece of its own for each space.
std::vector<std::u32string_view> WithSpaces(const std::vector<Glyph>& glyphs) {
  constexpr float kLeastSpace = 0.12;  // Of the font size. Kerning stays below it.
  const float least = kLeastSpace + LetterSpacing(glyphs);
  std::vector<std::u32string_view> pieces;
  const Glyph* last = nullptr;
  float right = 0;
  bool space_drawn = false;
  for (const Glyph& glyph : glyphs) {
    if (glyph.text == U" ") {
      space_drawn = true;
      continue;
    }
    if (last != nullptr) {
      const float gap = (glyph.left - right) / std::max(glyph.size, last->size);
      const bool unspaced = IsUnspaced(glyph.text[0]) && IsUnspaced(last->text.back());
      if (gap > 2.5F) {
        pieces.emplace_back(U"\t");
      } else if (IsNoteNumber(glyph, *last)) {
        pieces.emplace_back(&kRaisedPiece, 1);
      } else if (space_drawn || (gap > (unspaced ? 0.9F : least) && !IsMark(glyph)) ||
                 IsNoteNumber(*last, glyph)) {
        pieces.emplace_back(U" ");
      }
    }
    pieces.emplace_back(glyph.text);
    right = last == nullptr ? glyph.right : std::max(right, glyph.right);
    last = &glyph;
    space_drawn = false;
  }
  return pieces;
}

// Runs the bidirectional algorithm backwards, with one character standing for each piece.
void PutInLogicalOrder(std::vector<std::u32string_view>& pieces, bool right_to_left) {
  std::u16string stand_ins;
  for (const std::u32string_view piece : pieces) {
    const char32_t c = std::max(piece[0], U' ');
    stand_ins += c <= 0xFFFF ? static_cast<char16_t>(c) : IsRightToLeft(c) ? u'\u05D0' : u'a';
  }
  UErrorCode error = U_ZERO_ERROR;
  const icu::LocalUBiDiPointer bidi(ubidi_open());
  ubidi_setReorderingMode(bidi.getAlias(), UBIDI_REORDER_INVERSE_LIKE_DIRECT);
  ubidi_setPara(bidi.getAlias(), stand_ins.data(), static_cast<int32_t>(stand_ins.size()),
                right_to_left ? UBIDI_RTL : UBIDI_LTR, nullptr, &error);
  std::vector<int32_t> order(pieces.size());
  ubidi_getVisualMap(bidi.getAlias(), order.data(), &error);
  if (U_FAILURE(error) != 0) return;
  const std::vector<std::u32string_view> visual = pieces;
  for (size_t i = 0; i < order.size(); ++i) pieces[i] = visual[order[i]];
}

// Ligatures and the shapes of Arabic letters become plain letters, and accents join theirs.
std::string PlainLetters(const std::vector<std::u32string_view>& pieces) {
  UErrorCode error = U_ZERO_ERROR;
  std::string text;
  bool has_marks = false;
  for (const std::u32string_view piece : pieces) {
    for (const char32_t c : piece) {
      has_marks |= c >= 0x300 && c < 0x370;
      if ((c >= 0xFB00 && c <= 0xFDFF) || (c >= 0xFE70 && c <= 0xFEFC) ||
          (c >= 0x2F00 && c <= 0x2FD5)) {
        const icu::UnicodeString shape(static_cast<UChar32>(c));
        icu::Normalizer2::getNFKCInstance(error)->normalize(shape, error).toUTF8String(text);
      } else if (c != kNoText) {
        base::AppendUtf8(c, text);
      }
    }
  }
  if (!has_marks) return text;
  const icu::UnicodeString apart = icu::UnicodeString::fromUTF8(std::exchange(text, ""));
  return icu::Normalizer2::getNFCInstance(error)->normalize(apart, error).toUTF8String(text);
}

}  // namespace

bool IsRightToLeft(char32_t c) {
  if (c < 0x590) return false;
  const UCharDirection direction = u_charDirection(static_cast<UChar32>(c));
  return direction == U_RIGHT_TO_LEFT || direction == U_RIGHT_TO_LEFT_ARABIC;
}

std::string LineText(std::vector<GlyphRun> runs, bool right_to_left) {
  std::stable_sort(runs.begin(), runs.end(), [](auto& a, auto& b) { return a.left < b.left; });
  std::vector<Glyph> glyphs;
  for (const GlyphRun& run : runs)
    glyphs.insert(glyphs.end(), run.glyphs.begin(), run.glyphs.end());
  const bool mixed = std::any_of(glyphs.begin(), glyphs.end(),
                                 [](const Glyph& glyph) { return IsRightToLeft(glyph.text[0]); });
  mixed ? SortByPlace(glyphs) : PlaceAccents(glyphs);
  std::vector<std::u32string_view> pieces = WithSpaces(glyphs);
  if (mixed) PutInLogicalOrder(pieces, right_to_left);
  return std::string(base::Trim(PlainLetters(pieces)));
}

}  // namespace reprise::io::pdf
