#include "index/io/office/ooxml/table_regions.h"

namespace reprise::io::office::ooxml {

bool IsLastOfItsKind(pugi::xml_node node) { return node.next_sibling(node.name()).empty(); }

std::vector<std::string_view> RegionsOf(const TableLook& look, Rank row, Rank column) {
  std::vector<std::string_view> names;
  const bool first_row = look.first_row && row.index == 0;
  const bool first_column = look.first_column && column.index == 0;
  // Bands are counted from after the heading. Word's names go on from these: "band1Horz".
  if (look.column_bands && !first_column) {
    names.emplace_back((column.index % 2 == 0) != look.first_column ? "band1V" : "band2V");
  }
  if (look.row_bands && !first_row) {
    names.emplace_back((row.index % 2 == 0) != look.first_row ? "band1H" : "band2H");
  }
  if (first_column) names.emplace_back("firstCol");
  if (look.last_column && column.is_last) names.emplace_back("lastCol");
  if (first_row) names.emplace_back("firstRow");
  if (look.last_row && row.is_last) names.emplace_back("lastRow");
  return names;
}

}  // namespace reprise::io::office::ooxml
