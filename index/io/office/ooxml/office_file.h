// What the readers of Word's, PowerPoint's and Excel's files share: the package, and the
// relationships by which one part names another.
#include <map>
#include <string>
#include <string_view>
#include <vector>

#ifndef REPRISE_INDEX_IO_OFFICE_OOXML_OFFICE_FILE_H_
#define REPRISE_INDEX_IO_OFFICE_OOXML_OFFICE_FILE_H_

#include "index/io/office/common/parts.h"

namespace reprise::io::office::ooxml {

class OfficeFile {
 public:
  explicit OfficeFile(Package& package) : parts(package, output) {}

  // The part that the relationship `id` of the part `from` names. Empty if there is none, or if it
  // names a file outside the package.
  std::string Target(const std::string& from, std::string_view id);
  // The parts that `from` has a relationship of this type with. The type is its URI's last step.
  std::vector<std::string> AllLinked(const std::string& from, std::string_view type);
  // The first of them, or empty.
  std::string Linked(const std::string& from, std::string_view type);

  Output output;
  Parts parts;

 private:
  struct Links {
    std::map<std::string_view, std::string> by_id;
    std::multimap<std::string_view, std::string> by_type;
  };
  const Links& LinksOf(const std::string& from);

  std::map<std::string, Links> links_;
};

// The attribute r:id, which may stand beside a plain `id`.
std::string_view LinkId(pugi::xml_node node);
// The attribute `val` of a child.
std::string_view ValueOf(pugi::xml_node properties, std::string_view name);
// For an attribute that is off unless it is given.
bool IsTrue(std::string_view value);
// For one that is on unless it is given.
bool IsFalse(std::string_view value);
// The branch of an mc:AlternateContent that Office shows. The others say the same again.
pugi::xml_node ChosenBranch(pugi::xml_node alternatives);

// `main` names the part that the package starts from.
absl::StatusOr<Extract> ExtractDocx(OfficeFile& file, const std::string& main);
absl::StatusOr<Extract> ExtractPptx(OfficeFile& file, const std::string& main);
absl::StatusOr<Extract> ExtractXlsx(OfficeFile& file, const std::string& main);

}  // namespace reprise::io::office::ooxml

#endif  // REPRISE_INDEX_IO_OFFICE_OOXML_OFFICE_FILE_H_
