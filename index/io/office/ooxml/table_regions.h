#ifndef REPRISE_INDEX_IO_OFFICE_OOXML_TABLE_REGIONS_H_
#define REPRISE_INDEX_IO_OFFICE_OOXML_TABLE_REGIONS_H_

#include <pugixml.hpp>
#include <string_view>
#include <vector>

namespace reprise::io::office::ooxml {

// Which of the regions that its style formats in their own way a table has turned on.
struct TableLook {
  bool first_row = false;
  bool last_row = false;
  bool first_column = false;
  bool last_column = false;
  bool row_bands = false;
  bool column_bands = false;
};

// Where a row or a cell stands among its like.
struct Rank {
  size_t index = 0;
  bool is_last = false;
};

// Whether no later sibling of `node` has its name.
bool IsLastOfItsKind(pugi::xml_node node);

// The names of the regions that a cell lies in, from the weakest. PowerPoint and Word differ only
// in that of the whole table, which is left out.
std::vector<std::string_view> RegionsOf(const TableLook& look, Rank row, Rank column);

}  // namespace reprise::io::office::ooxml

#endif  // REPRISE_INDEX_IO_OFFICE_OOXML_TABLE_REGIONS_H_
