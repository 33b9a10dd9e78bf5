// What the styles and properties of a Word file set.
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "index/io/formats/style_table.h"

#ifndef REPRISE_INDEX_IO_OFFICE_OOXML_WORD_STYLES_H_
#define REPRISE_INDEX_IO_OFFICE_OOXML_WORD_STYLES_H_

#include "index/io/office/ooxml/theme.h"

namespace reprise::io::office::ooxml {

// A length in points, from one that is in twentieths of a point unless it has a unit.
std::optional<double> WordPoints(std::string_view value);

class WordStyles {
 public:
  // `root` is that of the styles' part, or null. `theme` must outlive this.
  WordStyles(pugi::xml_node root, const Theme& theme);

  // What holds where nothing else is said.
  const TextStyle& defaults() const { return defaults_; }
  // What the properties of a run, paragraph, cell or table set.
  TextStyle OfProperties(pugi::xml_node properties) const;
  TextStyle OfStyle(std::string_view id) const { return styles_.Find(id); }
  // What a table's style sets for a region, by the name that RegionsOf() gives.
  TextStyle OfRegion(std::string_view id, std::string_view region) const;
  // The colour of w:background or w:color, if it is not automatic.
  std::optional<Color> ColorOf(pugi::xml_node node, std::string_view attribute) const;

  // The id of the style of a paragraph with these properties.
  std::string_view StyleOfParagraph(pugi::xml_node properties) const;
  ParagraphFormat FormatOfParagraph(pugi::xml_node properties) const;
  // Word hides the words "Top of Form" where a part of a web page was pasted in.
  bool IsFormMarker(std::string_view id) const { return form_styles_.contains(id); }

 private:
  void Define(pugi::xml_node style);
  Color Shading(pugi::xml_node shading) const;

  const Theme& theme_;
  TextStyle defaults_;
  formats::StyleTable<TextStyle> styles_;
  formats::StyleTable<ParagraphFormat> paragraph_styles_;
  std::set<std::string_view> form_styles_;
  std::string_view default_style_;
};

}  // namespace reprise::io::office::ooxml

#endif  // REPRISE_INDEX_IO_OFFICE_OOXML_WORD_STYLES_H_
