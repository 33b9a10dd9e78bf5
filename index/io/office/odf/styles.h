#ifndef REPRISE_INDEX_IO_OFFICE_ODF_STYLES_H_
#define REPRISE_INDEX_IO_OFFICE_ODF_STYLES_H_

#include <map>
#include <optional>
#include <string_view>
#include <utility>

#include "index/io/formats/style_table.h"
#include "index/io/office/common/floating_shapes.h"
#include "index/io/office/common/parts.h"

namespace reprise::io::office::odf {

// In points.
std::optional<double> Length(std::string_view value);

// The styles of a document. Each belongs to a family, such as "paragraph" or "graphic".
class Styles {
 public:
  // Takes the common styles from below `common`, and the automatic ones from below `automatic`.
  Styles(pugi::xml_node common, pugi::xml_node automatic);

  struct Name {
    std::string_view family;
    std::string_view name;
    auto operator<=>(const Name&) const = default;
  };
  // The style that an element of the content names.
  static Name Of(pugi::xml_node node);

  // An attribute of the style's properties, or else of those of its ancestors or its family.
  std::string_view Property(Name style, std::string_view attribute) const;
  // What a style sets for text. The paper is that of the letters or the paragraph, not of a shape.
  const TextStyle& TextOf(Name style) const;
  // The fill of a shape, a page, a cell or a paragraph. A shape is filled unless it says otherwise.
  Paint FillOf(Name style, bool is_shape = false) const;
  ParagraphFormat FormatOf(std::string_view name) const { return paragraphs_.Find(name); }
  // The definition of a style. Those of numbers and of page layouts have the families "number" and
  // "page-layout".
  pugi::xml_node Find(Name style) const;
  // The number format of a cell's style.
  pugi::xml_node NumberFormatOf(std::string_view name) const;

  // What holds for text on the page.
  const TextStyle& page() const { return page_; }
  double page_size() const { return page_size_; }

 private:
  void Read(pugi::xml_node group, bool with_styles);
  // The style and its ancestors, from the nearest.
  std::vector<pugi::xml_node> Lineage(Name style) const;

  std::map<Name, pugi::xml_node> styles_;  // A family's default has an empty name.
  formats::StyleTable<ParagraphFormat> paragraphs_;
  TextStyle page_{.paper = kWhite};
  double page_size_ = kUsualPageSize;
  mutable std::map<Name, TextStyle> text_cache_;
  mutable std::map<std::pair<Name, bool>, Paint> fill_cache_;
};

}  // namespace reprise::io::office::odf

#endif  // REPRISE_INDEX_IO_OFFICE_ODF_STYLES_H_
