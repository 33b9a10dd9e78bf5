#ifndef REPRISE_INDEX_IO_OFFICE_COMMON_PARTS_H_
#define REPRISE_INDEX_IO_OFFICE_COMMON_PARTS_H_

#include <map>
#include <set>
#include <string>
#include <string_view>

#include "index/io/formats/xml.h"
#include "index/io/office/common/output.h"

namespace reprise::io::office {
inline namespace common {

using formats::Attribute;
using formats::Child;
using formats::Descend;
using formats::IsText;
using formats::LocalName;
using formats::ResolvePart;
using formats::TextBelow;
using formats::Walk;

// The parts of a package, each parsed when it is first asked for. Parsing spoils a part's bytes.
class Parts {
 public:
  Parts(Package& package, Output& output) : package_(package), output_(output) {}

  bool Has(std::string_view name) const { return package_.contains(name); }
  // Empty if the part is missing.
  std::string_view Bytes(std::string_view name) const;

  // The root element, or null if the part is missing. A damaged part fails the document.
  pugi::xml_node Root(const std::string& name) { return Parse(name, true); }
  // The same for a part that the document can do without: if it is damaged, there is a warning.
  pugi::xml_node OptionalRoot(const std::string& name) { return Parse(name, false); }
  // The same for a part with text, which is given once, so that a small file cannot repeat it
  // without end. There is a warning if it is missing too.
  pugi::xml_node Take(const std::string& name);
  // Whether this is the first call for `name`.
  bool IsFirstUse(const std::string& name) { return used_.insert(name).second; }

 private:
  pugi::xml_node Parse(const std::string& name, bool essential);

  Package& package_;
  Output& output_;
  std::map<std::string, pugi::xml_document> parsed_;
  std::set<std::string> used_;
};

}  // namespace common
}  // namespace reprise::io::office

#endif  // REPRISE_INDEX_IO_OFFICE_COMMON_PARTS_H_
