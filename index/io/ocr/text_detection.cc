#include "index/io/ocr/text_detection.h"

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

namespace reprise::io::ocr {
namespace {

constexpr double kMostPixels = 3e6;  // A page at 175 dpi. Shrinking also averages noise away.
constexpr int kLeastInkContrast = 20;
constexpr int kSmallestLetter = 4;  // In pixels.
constexpr size_t kShortestWord = 4;
constexpr size_t kShortestPhrase = 14;

// The bounding box of a connected component. `right` and `bottom` lie outside it.
struct Component {
  int left, top, right, bottom;

  int height() const { return bottom - top; }
  double x() const { return (left + right) / 2.0; }
  double y() const { return (top + bottom) / 2.0; }
};

Bitmap Shrunk(const Bitmap& bitmap, int factor) {
  Bitmap small = Bitmap::Of(bitmap.width / factor, bitmap.height / factor);
  std::vector<int> sums(small.width);
  for (int y = 0; y < small.height; ++y) {
    std::ranges::fill(sums, 0);
    for (int row = y * factor; row < (y + 1) * factor; ++row) {
      for (int x = 0; x < small.width; ++x) {
        for (int i = 0; i < factor; ++i) sums[x] += bitmap.at(x * factor + i, row);
      }
    }
    for (int x = 0; x < small.width; ++x) small.at(x, y) = sums[x] / (factor * factor);
  }
  return small;
}

enum Shade : uint8_t { kPaper, kDarker, kLighter };

// Each pixel against the mean of those around it, so that shadows and tinted paper do not matter.
Raster<Shade> Thresholded(const Bitmap& bitmap) {
  constexpr int kRadius = 24;
  auto integral = Raster<uint32_t>::Of(bitmap.width + 1, bitmap.height + 1);
  for (int y = 0; y < bitmap.height; ++y) {
    uint32_t row = 0;
    for (int x = 0; x < bitmap.width; ++x) {
      row += bitmap.at(x, y);
      integral.at(x + 1, y + 1) = integral.at(x + 1, y) + row;
    }
  }
  auto shades = Raster<Shade>::Of(bitmap.width, bitmap.height);
  for (int y = 0; y < bitmap.height; ++y) {
    const int top = std::max(y - kRadius, 0);
    const int bottom = std::min(y + kRadius + 1, bitmap.height);
    for (int x = 0; x < bitmap.width; ++x) {
      const int left = std::max(x - kRadius, 0);
      const int right = std::min(x + kRadius + 1, bitmap.width);
      const int area = (right - left) * (bottom - top);
      const int excess = bitmap.at(x, y) * area -
                         static_cast<int>(integral.at(right, bottom) - integral.at(left, bottom) -
                                          integral.at(right, top) + integral.at(left, top));
      if (std::abs(excess) >= kLeastInkContrast * area) {
        shades.at(x, y) = excess < 0 ? kDarker : kLighter;
      }
    }
  }
  return shades;
}

// The components of one shade that are large enough for letters. It wipes them from `shades`.
std::vector<Component> TakeComponents(Raster<Shade>& shades, Shade ink) {
  std::vector<Component> components;
  std::vector<std::pair<int, int>> open;
  const auto visit = [&](int x, int y) {
    if (x < 0 || y < 0 || x >= shades.width || y >= shades.height || shades.at(x, y) != ink) return;
    shades.at(x, y) = kPaper;
    open.emplace_back(x, y);
  };
  for (int row = 0; row < shades.height; ++row) {
    for (int column = 0; column < shades.width; ++column) {
      if (shades.at(column, row) != ink) continue;
      Component box{column, row, column + 1, row + 1};
      for (visit(column, row); !open.empty();) {
        const auto [x, y] = open.back();
        open.pop_back();
        box = {std::min(box.left, x), box.top, std::max(box.right, x + 1),
               std::max(box.bottom, y + 1)};
        for (int i = 0; i < 9; ++i) visit(x + i % 3 - 1, y + i / 3 - 1);
      }
      if (std::max(box.right - box.left, box.height()) >= kSmallestLetter)
        components.push_back(box);
    }
  }
  return components;
}

// Whether `next`, which does not start left of `last`, may be the following letter of a line.
bool Follows(const Component& last, const Component& next) {
  const auto [low, high] = std::minmax({last.height(), next.height()});
  return 5 * low >= 2 * high && next.x() > last.right && 2 * (next.left - last.right) <= 3 * high &&
         3 * (std::min(last.bottom, next.bottom) - std::max(last.top, next.top)) >= 2 * low;
}

// The median, where each value comes with its weight.
double WeightedMedian(std::vector<std::pair<double, double>> values) {
  std::ranges::sort(values);
  double rest = 0;
  for (const auto& value : values) rest += value.second / 2;
  for (const auto& [value, weight] : values) {
    rest -= weight;
    if (rest <= 0) return value;
  }
  return 0;
}

struct Rows {
  DetectedText text;
  // Letters stand closer along a line than from line to line, so the true direction and shade
  // have the most of this: letters in rows, each weighted by how near the next one is.
  double closeness = 0;
};

Rows FindRows(std::vector<Component> components) {
  std::erase_if(components, [](const Component& c) { return c.height() < kSmallestLetter; });
  std::ranges::stable_sort(components, {}, &Component::left);
  std::vector<bool> taken(components.size());
  std::vector<std::pair<double, double>> heights;
  std::vector<std::pair<double, double>> angles;
  Rows rows;
  for (size_t first = 0; first < components.size(); ++first) {
    if (taken[first]) continue;
    std::vector<const Component*> row = {&components[first]};
    double closeness = 0;
    for (size_t i = first + 1; i < components.size(); ++i) {
      const Component& last = *row.back();
      const int gap = components[i].left - last.right;
      if (gap > 4 * last.height()) break;
      if (taken[i] || !Follows(last, components[i])) continue;
      taken[i] = true;
      row.push_back(&components[i]);
      closeness += std::clamp(1 - 1.5 * gap / last.height(), 0.0, 1.0);
    }
    // In joined scripts and in small print a component is several letters.
    size_t letters = 0;
    for (const Component* c : row) letters += std::clamp((c->right - c->left) / c->height(), 1, 4);
    if (row.size() < kShortestWord) continue;
    rows.text.letters += letters;
    if (letters >= kShortestPhrase) rows.text.prose_letters += letters;
    rows.closeness += closeness;
    // Long rows are text; short ones may be specks.
    const auto weight = static_cast<double>(row.size());
    for (const Component* c : row) heights.emplace_back(c->height(), weight);
    angles.emplace_back(std::atan2(row.back()->y() - row[0]->y(), row.back()->x() - row[0]->x()),
                        weight * weight);
  }
  rows.text.letter_height = WeightedMedian(std::move(heights));
  rows.text.skew = WeightedMedian(std::move(angles));
  return rows;
}

}  // namespace

DetectedText DetectText(const Bitmap& bitmap) {
  const int factor = std::max(1, static_cast<int>(std::lround(std::sqrt(
                                     static_cast<double>(bitmap.pixels.size()) / kMostPixels))));
  Raster<Shade> shades = factor == 1 ? Thresholded(bitmap) : Thresholded(Shrunk(bitmap, factor));
  Rows best;
  for (const Shade ink : {kDarker, kLighter}) {
    std::vector<Component> components = TakeComponents(shades, ink);
    for (const bool sideways : {false, true}) {
      Rows rows = FindRows(components);
      rows.text.sideways = sideways;
      rows.text.light_on_dark = ink == kLighter;
      if (sideways) rows.text.skew = -rows.text.skew;
      if (rows.closeness > best.closeness) best = rows;
      for (Component& c : components) c = {c.top, c.left, c.bottom, c.right};
    }
  }
  best.text.letter_height *= factor;
  return best.text;
}

}  // namespace reprise::io::ocr
