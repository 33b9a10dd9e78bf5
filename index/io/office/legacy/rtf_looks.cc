#include "index/io/office/legacy/rtf_looks.h"

#include <algorithm>

#include "index/base/ascii.h"

namespace reprise::io::office::legacy {

Color RtfShading::color() const {
  return share > 0 ? Mix(back == kTransparent ? kWhite : back, front, share) : back;
}

void RtfLooks::DefineColor(std::string_view word, int number) {
  if (!base::IsOneOf(word, {"red", "green", "blue"})) return;
  const int shift = word == "red" ? 16 : word == "green" ? 8 : 0;
  colors_.back() = (colors_.back() & kWhite) | static_cast<Color>(number & 0xFF) << shift;
}

Color RtfLooks::ColorAt(int index, Color otherwise) const {
  const bool known = index >= 0 && static_cast<size_t>(index) < colors_.size();
  return known && colors_[index] != kUnknownColor ? colors_[index] : otherwise;
}

void RtfLooks::Set(std::string_view word, int number, RtfLook& look) {
  // Lengths are in twips, and shading is in hundredths of a percent.
  TextStyle& letters = look.letters;
  if (word == "plain") {
    letters = {};
    look.letter_shading = {};
  }
  if (word == "pard") look = {.letters = letters, .letter_shading = look.letter_shading};
  if (word == "v") letters.vanished = number != 0;
  if (word == "cf") letters.ink = ColorAt(number, kUnknownColor);
  if (word == "embo" || word == "impr") letters.edge = number != 0 ? kUnknownColor : kTransparent;
  if (word == "fs" && number > 0) letters.points = number / 2.0;
  if (word == "charscalex" && number > 0) letters.width = number / 100.0;
  if (word == "expnd") letters.spacing = number / 4.0;
  if (word == "expndtw") letters.spacing = number / 20.0;
  if (word == "highlight" || word == "cb") {
    letters.paper = number == 0 ? kTransparent : ColorAt(number, kTransparent);
  }
  if (word == "chcbpat")
    look.letter_shading.back = number == 0 ? kTransparent : ColorAt(number, kTransparent);
  if (word == "chcfpat") look.letter_shading.front = ColorAt(number, kBlack);
  if (word == "chshdng") look.letter_shading.share = number / 1e4;
  if (word == "cbpat") look.paragraph_shading.back = ColorAt(number, kTransparent);
  if (word == "cfpat") look.paragraph_shading.front = ColorAt(number, kBlack);
  if (word == "shading") look.paragraph_shading.share = number / 1e4;
  if (word == "sl") look.line_height = std::max(number / -20.0, 0.0);
  if (word == "intbl") look.table_depth = std::max(look.table_depth, 1);
  if (word == "itap") look.table_depth = number;
  SetRow(word, number);
}

void RtfLooks::SetRow(std::string_view word, int number) {
  if (word == "trowd") {
    cells_ = {{}};
    row_height_ = 0;
  }
  if (word == "trrh") row_height_ = std::max(number / -20.0, 0.0);
  if (word == "clcbpat") cells_.back().back = ColorAt(number, kTransparent);
  if (word == "clcfpat") cells_.back().front = ColorAt(number, kBlack);
  if (word == "clshdng") cells_.back().share = number / 1e4;
  if (word == "cellx") cells_.emplace_back();
  if (word == "cell") ++cell_;
  if (word == "row") cell_ = 0;
}

TextStyle RtfLooks::StyleOf(const RtfLook& look, Color behind) const {
  TextStyle style{.paper = behind, .line_height = look.line_height};
  if (look.table_depth > 0) {
    // The row of a nested table is defined only after its text.
    const Color cell = cells_[std::min(cell_, cells_.size() - 1)].color();
    style = style.With({.paper = look.table_depth > 1 ? kUnknownColor : cell});
    if (TextStyle{.line_height = row_height_}.sight() == Sight::kGone) style.scale = 0;
  }
  return style.With({.paper = look.paragraph_shading.color()})
      .With({.paper = look.letter_shading.color()})
      .With(look.letters);
}

}  // namespace reprise::io::office::legacy
