// The text of DrawingML: shapes, charts and SmartArt.
#include <functional>
#include <string>
#include <vector>

#include "index/io/office/common/canvas.h"
#include "index/io/office/ooxml/office_file.h"

#ifndef REPRISE_INDEX_IO_OFFICE_OOXML_DRAWING_H_
#define REPRISE_INDEX_IO_OFFICE_OOXML_DRAWING_H_

#include "index/io/office/ooxml/theme.h"

namespace reprise::io::office::ooxml {

inline constexpr double kEmusPerPoint = 12700;

// The place and size that an xfrm gives, before it is turned.
Box BoxOf(pugi::xml_node transform);

// How the text of a shape looks where its runs do not say.
struct ShapeText {
  TextStyle base;
  // Lists of styles for each level of indent, from the weakest.
  std::vector<pugi::xml_node> inherited;
  TextStyle of_shape;  // Stronger than those, and weaker than the text's own list.
  // TextStyle::sight() unless it is set.
  std::function<Sight(const TextStyle&)> judge;
};

// Writes the paragraphs of a txBody.
void WriteTextBody(pugi::xml_node body, const ShapeText& shape, const Theme& theme,
                   TextBuilder& text);

// Writes the chart or the SmartArt that `node` refers to from the part `from`. Returns false if it
// is no such reference. Of a chart's data, only the names of series and categories are text.
bool WriteChartOrDiagram(OfficeFile& file, const std::string& from, pugi::xml_node node,
                         const Theme& theme, bool vanished);

// The picture that a blip or a VML imagedata refers to. Empty if the package lacks it.
std::string_view PictureBytes(OfficeFile& file, const std::string& from, pugi::xml_node blip);

// Hands over the embedded object that `node` refers to. The result is that of AddEmbeddedFile().
bool AddLinkedObject(OfficeFile& file, const std::string& from, pugi::xml_node node);

}  // namespace reprise::io::office::ooxml

#endif  // REPRISE_INDEX_IO_OFFICE_OOXML_DRAWING_H_
