// What the elements of the common XML vocabularies are for.

#ifndef REPRISE_INDEX_IO_MARKUP_XML_ROLES_H_
#define REPRISE_INDEX_IO_MARKUP_XML_ROLES_H_

#include <cstdint>
#include <pugixml.hpp>
#include <string_view>
#include <unordered_map>

namespace reprise::io::markup {

enum class XmlRole : uint8_t {
  kUnknown,  // Inline if text stands beside it, and otherwise a line of its own.
  kInline,
  kLine,
  kParagraph,
  kHeading,
  kVerbatim,
  kQuotation,  // A block quotation, unless text stands beside it.
  kQuoted,     // In quotation marks.
  kNote,
  kTable,
  kRow,
  kCell,
  kFields,    // Its children are parted by spaces, as those of a name or a reference.
  kChoice,    // Its children say the same in several ways.
  kMetadata,  // About the document. Only the kShown in it is read.
  kShown,     // A title or an abstract.
  kLeftOut,
  kBinary,  // A file in base64.
};

class XmlVocabulary {
 public:
  // Knows it by the root element.
  explicit XmlVocabulary(pugi::xml_node root);

  // JATS, TEI, DocBook or FictionBook. In any other, nothing is left out.
  bool is_known() const { return is_known_; }
  XmlRole RoleOf(pugi::xml_node element) const;

 private:
  bool is_known_ = true;
  std::unordered_map<std::string_view, XmlRole> roles_;
};

}  // namespace reprise::io::markup

#endif  // REPRISE_INDEX_IO_MARKUP_XML_ROLES_H_
