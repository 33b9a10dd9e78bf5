#include "index/io/office/common/symbol_font.h"

#include <string_view>

#include "index/base/utf8.h"

namespace reprise::io::office {
inline namespace common {

std::string SymbolCharacter(uint32_t code) {
  constexpr std::u32string_view kFromCapitalA =
      U"ΑΒΧΔΕΦΓΗΙϑΚΛΜΝΟΠΘΡΣΤΥςΩΞΨΖ[∴]⊥_‾αβχδεφγηιϕκλμνοπθρστυϖωξψζ";
  constexpr std::u32string_view kFromA0 =
      U"€ϒ′≤⁄∞ƒ♣♦♥♠↔←↑→↓°±″≥×∝∂•÷≠≡≈…⏐⎯↵ℵℑℜ℘⊗⊕∅∩∪⊃⊇⊄⊂⊆∈∉∠∇®©™∏√⋅¬∧∨⇔⇐⇑⇒⇓";
  code &= 0xFF;
  if (code - 'A' < kFromCapitalA.size()) {
    code = kFromCapitalA[code - 'A'];
  } else if (code >= 0xA0) {
    code = code - 0xA0 < kFromA0.size() ? kFromA0[code - 0xA0] : ' ';
  }
  std::string text;
  base::AppendUtf8(code, text);
  return text;
}

}  // namespace common
}  // namespace reprise::io::office
