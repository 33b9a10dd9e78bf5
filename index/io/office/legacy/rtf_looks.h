// The words of RTF that decide whether text can be seen.
#include <string_view>
#include <vector>

#ifndef REPRISE_INDEX_IO_OFFICE_LEGACY_RTF_LOOKS_H_
#define REPRISE_INDEX_IO_OFFICE_LEGACY_RTF_LOOKS_H_

#include "index/io/office/common/text_style.h"

namespace reprise::io::office::legacy {

// Two colours, and how much the first covers of the second.
struct RtfShading {
  Color front = kBlack;
  Color back = kTransparent;
  double share = 0;

  Color color() const;
};

// What a group inherits from the one around it.
struct RtfLook {
  TextStyle letters;  // Their paper is the highlight.
  RtfShading letter_shading;
  RtfShading paragraph_shading;
  double line_height = 0;
  int table_depth = 0;
};

class RtfLooks {
 public:
  // A word of the colour table, and the semicolon that ends an entry.
  void DefineColor(std::string_view word, int number);
  void EndColor() { colors_.push_back(kUnknownColor); }

  // A word of the text. `number` is 1 if it has none.
  void Set(std::string_view word, int number, RtfLook& look);
  // `behind` is the paper of the page or of the text box.
  TextStyle StyleOf(const RtfLook& look, Color behind) const;

 private:
  Color ColorAt(int index, Color otherwise) const;
  void SetRow(std::string_view word, int number);

  std::vector<Color> colors_ = {kUnknownColor};
  std::vector<RtfShading> cells_ = {{}};  // Of the row. The last is being defined.
  size_t cell_ = 0;                       // The one that is being filled.
  double row_height_ = 0;                 // If it is exact.
};

}  // namespace reprise::io::office::legacy

#endif  // REPRISE_INDEX_IO_OFFICE_LEGACY_RTF_LOOKS_H_
