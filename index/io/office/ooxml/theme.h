// The colours and fills of DrawingML, which all three programs use.
#include <map>
#include <optional>
#include <string_view>

#include "index/io/office/common/parts.h"

#ifndef REPRISE_INDEX_IO_OFFICE_OOXML_THEME_H_
#define REPRISE_INDEX_IO_OFFICE_OOXML_THEME_H_

#include "index/io/office/common/text_style.h"

namespace reprise::io::office::ooxml {

class Theme {
 public:
  // `root` is that of a theme part, or null.
  explicit Theme(pugi::xml_node root = {});

  // Follows a colour map, whose attributes say which colour is that of the text, and so on.
  void Map(pugi::xml_node map);
  // By a name of DrawingML ("bg1", "dk2") or of Word ("background1", "dark2").
  std::optional<Color> Named(std::string_view name) const;

  // The colour that is a child of `holder`. `given` is that of the reference to a theme's style.
  std::optional<Paint> ColorIn(pugi::xml_node holder, Color given = kUnknownColor) const;
  // The fill that is a child of `properties`.
  std::optional<Paint> FillIn(pugi::xml_node properties, Color given = kUnknownColor) const;
  // The fill that a fillRef or bgRef chooses from the theme.
  std::optional<Paint> ReferredFill(pugi::xml_node reference) const;
  // That of a shape's properties, or else of its style.
  std::optional<Paint> FillOfShape(pugi::xml_node shape) const;
  // The colour of an outline, shadow or glow that is a child of a run's properties.
  std::optional<Color> EdgeIn(pugi::xml_node properties) const;

 private:
  Color BaseColor(pugi::xml_node color, Color given) const;
  std::optional<Paint> Fill(pugi::xml_node fill, Color given) const;

  std::map<std::string_view, Color> colors_;
  std::map<std::string_view, std::string_view> map_ = {
      {"bg1", "lt1"}, {"tx1", "dk1"}, {"bg2", "lt2"}, {"tx2", "dk2"}};
  pugi::xml_node styles_;
};

}  // namespace reprise::io::office::ooxml

#endif  // REPRISE_INDEX_IO_OFFICE_OOXML_THEME_H_
