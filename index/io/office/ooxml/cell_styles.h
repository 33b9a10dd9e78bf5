// The formats of the cells of an Excel workbook.
#include <string_view>
#include <vector>

#ifndef REPRISE_INDEX_IO_OFFICE_OOXML_CELL_STYLES_H_
#define REPRISE_INDEX_IO_OFFICE_OOXML_CELL_STYLES_H_

#include "index/io/office/ooxml/theme.h"

namespace reprise::io::office::ooxml {

struct CellStyle {
  TextStyle text;  // Without paper if the cell has no fill.
  std::string_view number_format;
};

class CellStyles {
 public:
  // `root` is that of the styles' part, or null. `theme` must outlive this.
  CellStyles(pugi::xml_node root, const Theme& theme);

  // By the attribute `s` of a cell.
  const CellStyle& At(size_t index) const {
    return index < styles_.size() ? styles_[index] : plain_;
  }
  // What a font sets, or the properties of a run in a cell.
  TextStyle OfFont(pugi::xml_node font) const;

 private:
  Color ColorOf(pugi::xml_node color, Color automatic) const;
  std::optional<Color> PaperOf(pugi::xml_node fill) const;

  const Theme& theme_;
  std::vector<Color> palette_;
  std::vector<CellStyle> styles_;
  CellStyle plain_;
};

}  // namespace reprise::io::office::ooxml

#endif  // REPRISE_INDEX_IO_OFFICE_OOXML_CELL_STYLES_H_
