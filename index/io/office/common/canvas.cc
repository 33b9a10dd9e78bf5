#include "index/io/office/common/canvas.h"

#include <algorithm>
#include <cmath>

namespace reprise::io::office {
inline namespace common {

bool Box::Contains(double at_x, double at_y) const {
  return at_x >= x && at_x <= x + width && at_y >= y && at_y <= y + height;
}

bool Box::Touches(const Box& other) const {
  return other.x <= x + width && x <= other.x + other.width && other.y <= y + height &&
         y <= other.y + other.height;
}

Box Box::Turned(double radians, double about_x, double about_y) const {
  const double cos = std::cos(radians);
  const double sin = std::sin(radians);
  const double dx = x + width / 2 - about_x;
  const double dy = y + height / 2 - about_y;
  const double new_width = std::abs(width * cos) + std::abs(height * sin);
  const double new_height = std::abs(width * sin) + std::abs(height * cos);
  return {.x = about_x + dx * cos - dy * sin - new_width / 2,
          .y = about_y + dx * sin + dy * cos - new_height / 2,
          .width = new_width,
          .height = new_height};
}

size_t Canvas::Add(const Layer& layer) {
  layers_.push_back(layer);
  return layers_.size() - 1;
}

std::vector<Color> Canvas::ColorsBehind(const std::vector<size_t>& near, size_t index, double x,
                                        double y) const {
  constexpr size_t kMostColors = 8;
  std::vector<Color> colors;
  for (auto other = std::ranges::upper_bound(near, index); other != near.begin();) {
    const Layer& layer = layers_[*--other];
    if (layer.box && !layer.box->Contains(x, y)) continue;
    if (colors.size() == kMostColors) return {kUnknownColor};
    colors.push_back(layer.fill.color);
    const bool certain = *other == index || (layer.box && layer.fills_box && !layer.animated);
    if (layer.fill.opaque && certain) return colors;
  }
  colors.push_back(background_);
  return colors;
}

void Canvas::Sample(size_t index) {
  if (sampled_ == index) return;
  sampled_ = index;
  samples_.clear();
  const Layer& own = layers_[index];
  const bool placed = own.box && !own.animated;
  const Box box = own.box && (placed || own.box->Touches(page_)) ? *own.box : page_;
  std::vector<size_t> near;
  for (size_t i = 0; i < layers_.size(); ++i) {
    const Layer& layer = layers_[i];
    if (layer.fill.color != kTransparent && (!layer.box || layer.box->Touches(box))) {
      near.push_back(i);
    }
  }
  for (int row = 0; row < kRows; ++row) {
    for (int column = 0; column < kColumns; ++column) {
      const double x = box.x + box.width * (column + 0.5) / kColumns;
      const double y = box.y + box.height * (row + 0.5) / kRows;
      const auto covers = [&](size_t other) {
        const Layer& layer = layers_[other];
        return other > index && layer.fill.opaque && layer.fills_box && !layer.animated &&
               layer.box && layer.box->Contains(x, y);
      };
      if (placed && (!page_.Contains(x, y) || std::ranges::any_of(near, covers))) continue;
      ++samples_[ColorsBehind(near, index, x, y)];
    }
  }
}

bool Canvas::IsOutOfView(size_t index, const TextStyle& style, size_t letters) {
  Sample(index);
  if (!samples_.empty()) return false;
  // A shape with no room at all on the slide shows its text around itself.
  const Box box = layers_[index].box.value_or(page_);
  return !box.Touches(page_) || box.width * box.height >= style.AreaOf(letters) / 4;
}

Sight Canvas::SightOf(size_t index, const TextStyle& style, size_t letters) {
  if (style.sight() == Sight::kGone || IsOutOfView(index, style, letters)) return Sight::kGone;
  if (style.paper) return style.sight();
  if (samples_.empty()) return style.ShowsOn(kUnknownColor) ? Sight::kSeen : Sight::kBlank;
  int in_view = 0;
  int contrasting = 0;
  for (const auto& [colors, points] : samples_) {
    in_view += points;
    const auto shows = [&](Color color) { return style.ShowsOn(color); };
    if (std::ranges::any_of(colors, shows)) contrasting += points;
  }
  // There must be room for half of the text, so that a logo in a corner does not excuse all of it.
  const Box box = layers_[index].box.value_or(page_);
  const double area = box.width * box.height * contrasting / (kRows * kColumns);
  const bool seen = 2 * contrasting >= in_view || (area > 0 && 2 * area >= style.AreaOf(letters));
  return seen ? Sight::kSeen : Sight::kBlank;
}

}  // namespace common
}  // namespace reprise::io::office
