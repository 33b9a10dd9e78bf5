#include "index/io/office/common/floating_shapes.h"

#include "index/base/utf8.h"

namespace reprise::io::office {
inline namespace common {

void FloatingShapes::Add(Color fill, double width, double height, bool behind_body) {
  constexpr size_t kMostShapes = 256;
  if (fill == kTransparent || width <= 0 || height <= 0 || shapes_.size() == kMostShapes) return;
  shapes_.push_back({.fill = fill, .room = width * height, .behind_body = behind_body});
}

Sight FloatingShapes::SightOf(std::string_view run, const TextStyle& style, bool on_page,
                              bool in_text_box) {
  const Sight sight = style.sight();
  if (sight == Sight::kSeen && !has_ordinary_text_) has_ordinary_text_ = !formats::IsAllSpace(run);
  if (sight != Sight::kBlank || has_ordinary_text_ || !on_page) return sight;
  const double area = style.AreaOf(base::CountCodePoints(run));
  for (Shape& shape : shapes_) {
    if ((shape.behind_body || in_text_box) && shape.room >= area && style.ShowsOn(shape.fill)) {
      shape.room -= area;
      return Sight::kSeen;
    }
  }
  return sight;
}

}  // namespace common
}  // namespace reprise::io::office
