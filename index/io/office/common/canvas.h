// What lies behind and in front of the text on a slide.
#include <array>
#include <map>
#include <optional>
#include <vector>

#ifndef REPRISE_INDEX_IO_OFFICE_COMMON_CANVAS_H_
#define REPRISE_INDEX_IO_OFFICE_COMMON_CANVAS_H_

#include "index/io/office/common/text_style.h"

namespace reprise::io::office {
inline namespace common {

// A rectangle in points, with y running down.
struct Box {
  double x = 0;
  double y = 0;
  double width = 0;
  double height = 0;

  bool Contains(double at_x, double at_y) const;
  bool Touches(const Box& other) const;
  // The bounds of this box once it is turned clockwise about the given point.
  Box Turned(double radians, double about_x, double about_y) const;
};

// The shapes of a slide, from back to front. The file does not say where each letter lies, only
// where its shape does. So a grid of points in that shape is sampled, and text counts as seen if
// enough of them have a contrasting colour behind and nothing in front.
class Canvas {
 public:
  struct Layer {
    std::optional<Box> box;  // Nothing if the file does not tell.
    Paint fill;
    bool fills_box = false;  // An upright rectangle.
    bool animated = false;   // It may come, go or move, so it hides nothing and is never hidden.
  };

  Canvas(Box page, Color background) : page_(page), background_(background) {}

  // Puts a shape in front of the others, and returns its index.
  size_t Add(const Layer& layer);

  // For a run in the shape `index`, which holds `letters` letters in all. Call it after all Add()s.
  Sight SightOf(size_t index, const TextStyle& style, size_t letters);
  // Whether that text is off the slide or under other shapes, whatever its colour.
  bool IsOutOfView(size_t index, const TextStyle& style, size_t letters);

 private:
  static constexpr int kColumns = 8;
  static constexpr int kRows = 32;

  void Sample(size_t index);
  std::vector<Color> ColorsBehind(const std::vector<size_t>& near, size_t index, double x,
                                  double y) const;

  Box page_;
  Color background_;
  std::vector<Layer> layers_;
  // Of the shape last sampled: for each list of colours that may lie behind a point in view, the
  // number of such points.
  std::optional<size_t> sampled_;
  std::map<std::vector<Color>, int> samples_;
};

}  // namespace common
}  // namespace reprise::io::office

#endif  // REPRISE_INDEX_IO_OFFICE_COMMON_CANVAS_H_
