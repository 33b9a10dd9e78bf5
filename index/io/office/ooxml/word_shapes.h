// The drawings of a Word file, in DrawingML or in the older VML.
#include "index/io/office/common/floating_shapes.h"

#ifndef REPRISE_INDEX_IO_OFFICE_OOXML_WORD_SHAPES_H_
#define REPRISE_INDEX_IO_OFFICE_OOXML_WORD_SHAPES_H_

#include "index/io/office/ooxml/theme.h"

namespace reprise::io::office::ooxml {

// The frame around a drawing. Lengths are in points, and 0 if unknown.
struct WordFrame {
  double width = 0;
  double height = 0;
  bool floats = false;
  bool behind_text = false;
  bool over_text = false;  // In front of text that does not flow around it.
  bool hidden = false;     // Marked so, off the page, or too small to show anything.
};

// Whether it is a wp:anchor, a wp:inline or a shape of VML.
bool IsWordFrame(pugi::xml_node node);
// `outer` is the frame of the group around it. `page_size` is the page's longer side.
WordFrame FrameOf(pugi::xml_node node, const WordFrame& outer, double page_size);

// The fill of a shape of either kind. Nothing for any other element.
std::optional<Paint> FillOfWordShape(pugi::xml_node node, const Theme& theme);

// Adds the shapes and pictures in a block of the body, and ends the page where that has a break.
// Returns true if the page ends only after the block, as a cover page does.
bool AddFloatingShapes(pugi::xml_node block, const Theme& theme, double page_size,
                       FloatingShapes& shapes);

}  // namespace reprise::io::office::ooxml

#endif  // REPRISE_INDEX_IO_OFFICE_OOXML_WORD_SHAPES_H_
