#ifndef REPRISE_INDEX_IO_OFFICE_COMMON_FLOATING_SHAPES_H_
#define REPRISE_INDEX_IO_OFFICE_COMMON_FLOATING_SHAPES_H_

#include <string_view>
#include <vector>

#include "index/io/office/common/text_style.h"

namespace reprise::io::office {
inline namespace common {

// Whether a paragraph or a frame that starts so far from the margin is off a page whose longer side
// is `page_size`.
inline bool IsOffPage(double offset, double page_size) {
  return offset > page_size || offset < -page_size / 2;
}

// The longer side of A4, in points.
inline constexpr double kUsualPageSize = 842;

// The filled shapes and pictures that float behind the text of a word processor's page. Only laying
// out the page would tell which letters lie on them. So a paragraph whose letters have the colour
// of the page counts as seen for as long as these shapes have room for it. Such letters among
// ordinary ones stay hidden.
class FloatingShapes {
 public:
  // `behind_body` is false for a shape that only text boxes can lie on.
  void Add(Color fill, double width, double height, bool behind_body);
  void EndPage() { shapes_.clear(); }
  void EndParagraph() { has_ordinary_text_ = false; }

  // `on_page` says that the run has no paper but the page's.
  Sight SightOf(std::string_view run, const TextStyle& style, bool on_page, bool in_text_box);

 private:
  struct Shape {
    Color fill = kUnknownColor;
    double room = 0;
    bool behind_body = false;
  };
  std::vector<Shape> shapes_;
  bool has_ordinary_text_ = false;
};

}  // namespace common
}  // namespace reprise::io::office

#endif  // REPRISE_INDEX_IO_OFFICE_COMMON_FLOATING_SHAPES_H_
