#ifndef REPRISE_INDEX_IO_OFFICE_OOXML_DATA_BINDINGS_H_
#define REPRISE_INDEX_IO_OFFICE_OOXML_DATA_BINDINGS_H_

#include <set>
#include <string>
#include <string_view>

#include "index/io/office/ooxml/office_file.h"

namespace reprise::io::office::ooxml {

// A content control of Word may be bound to an element of another part. Word then shows the text of
// that element, whatever was saved in the control.
class DataBindings {
 public:
  // `properties` is a control's w:sdtPr.
  void Add(pugi::xml_node properties);
  // Sends to the appendix the bound texts that no control has.
  void AddStaleValues(OfficeFile& file, const std::string& main);

 private:
  std::set<std::string_view> elements_;  // Their names.
  std::set<std::string> saved_;          // Without white space.
};

}  // namespace reprise::io::office::ooxml

#endif  // REPRISE_INDEX_IO_OFFICE_OOXML_DATA_BINDINGS_H_
