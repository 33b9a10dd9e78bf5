#include "index/io/pdf/visibility.h"

#include <algorithm>
#include <optional>
#include <utility>

#include "index/io/ocr/text_detection.h"

namespace reprise::io::pdf {
namespace {

// Past this many marks, rendering is faster than a search through them for each glyph.
constexpr size_t kMostMarksSearched = 3000;

enum class Finding : uint8_t {
  kSeen,
  kAway,       // Off the paper, or too small to read.
  kUnpainted,  // By its rendering mode or opacity.
  kFaint,      // In the colour of what lies behind it.
  kBlocked,    // Covered, clipped or masked.
  // Only rendering tells. The two kinds are rendered apart, since new text may have been written
  // on what covers old text.
  kOnTop,
  kUnderneath,
};

bool IsBlank(const DrawnGlyph& glyph) {
  return glyph.text.size() == 1 && (glyph.text[0] == ' ' || glyph.text[0] == 0xA0);
}

// Large type, as in a watermark, can be read at a lower contrast.
bool StandsOut(Color ink, Color ground, double size) {
  constexpr double kDisplayType = 30;
  constexpr int kLeastDisplayContrast = 8;
  return size >= kDisplayType
             ? formats::Contrast(ink, ground) >= kLeastDisplayContrast
             : formats::Look{.ink = ink, .paper = ground}.sight() == formats::Sight::kSeen;
}

bool IsTiny(const DrawnGlyph& glyph) {
  // Condensed type is half as wide as usual.
  const double points = glyph.size * std::min(1.0, 2 * glyph.narrowing);
  return formats::Look{.points = points}.sight() == formats::Sight::kGone;
}

// Calls `visit` with the coordinates of each pixel that `box` touches.
template <typename Visit>
void ForPixels(const Box& box, double scale, int width, int height, Visit visit) {
  const Box part =
      Box{box.left * scale, box.top * scale, box.right * scale, box.bottom * scale}.Within(
          {0, 0, width - 0.5, height - 0.5});
  if (!(part.left <= part.right && part.top <= part.bottom)) return;
  for (int y = static_cast<int>(part.top); y <= part.bottom; ++y) {
    for (int x = static_cast<int>(part.left); x <= part.right; ++x) visit(x, y);
  }
}

class Judge {
 public:
  Judge(PdfFile& file, int page, const PageDrawing& drawing)
      : file_(file), page_(page), drawing_(drawing), glyphs_(drawing.glyphs) {}

  std::vector<Visibility> Run() {
    FindByGeometry();
    const std::vector<Finding> by_geometry = findings_;
    FindByRendering(Finding::kOnTop);
    FindByRendering(Finding::kUnderneath);
    ForgivePatches(by_geometry);
    std::vector<Visibility> result;
    result.reserve(findings_.size());
    for (const Finding finding : findings_) {
      result.push_back(finding == Finding::kSeen ? Visibility::kSeen : Visibility::kHidden);
    }
    FindTextLayer(result);
    // A space shows nothing either way. It goes with the text that it follows.
    for (size_t i = 1; i < glyphs_.size(); ++i) {
      if (IsBlank(glyphs_[i]) && glyphs_[i].ink == glyphs_[i - 1].ink) result[i] = result[i - 1];
    }
    return result;
  }

 private:
  void FindByGeometry() {
    // A line that starts on the paper and runs over its edge is a layout error, and no disguise.
    const DrawnGlyph* last = nullptr;  // If it was on the paper.
    const Box& paper = drawing_.paper;
    for (const DrawnGlyph& glyph : glyphs_) {
      const double size = glyph.size;
      const bool on_paper =
          Box{-size, -size, paper.right + size, paper.bottom + size}.Holds(glyph.x, glyph.y) ||
          (last != nullptr &&
           std::hypot(glyph.x - last->x - last->dx, glyph.y - last->y - last->dy) < 3 * size);
      last = on_paper ? &glyph : nullptr;
      findings_.push_back(on_paper ? ByGeometry(glyph) : Finding::kAway);
      if (!glyph.text.empty() && glyph.text[0] >= 0x2580 && glyph.text[0] < 0x2C00) {
        symbol_ = &glyph;
      }
    }
  }

  Finding ByGeometry(const DrawnGlyph& glyph) const {
    if (!glyph.ink) return Finding::kUnpainted;
    if (IsTiny(glyph)) return Finding::kAway;
    const double x = glyph.middle_x();
    const double y = glyph.middle_y();
    Color ground = kWhite;
    if (drawing_.paper.Holds(x, y) && !IsBlank(glyph)) {
      const std::vector<Mark>& marks = drawing_.marks;
      if (marks.size() > kMostMarksSearched) return Finding::kUnderneath;
      const auto top = std::find_if(marks.rbegin(), marks.rend(),
                                    [&](const Mark& mark) { return mark.box.Holds(x, y); });
      if (std::cmp_greater(marks.rend() - top, glyph.marks_before)) return Finding::kUnderneath;
      if (top != marks.rend()) ground = top->color;
      if (glyph.clipped) return Finding::kUnderneath;
      if (glyph.composited || glyph.ink == kUnknownColor || ground == kUnknownColor) {
        return Finding::kOnTop;
      }
    }
    return glyph.ink == kUnknownColor || StandsOut(*glyph.ink, ground, glyph.size) ||
                   IsOnSymbol(glyph)
               ? Finding::kSeen
               : Finding::kFaint;
  }

  // As a white number is on a black disc that is a glyph itself.
  bool IsOnSymbol(const DrawnGlyph& glyph) const {
    if (symbol_ == nullptr) return false;
    const DrawnGlyph& symbol = *symbol_;
    return symbol.ink && symbol.ink != glyph.ink &&
           std::hypot(symbol.middle_x() - glyph.middle_x(), symbol.middle_y() - glyph.middle_y()) <
               0.4 * std::hypot(symbol.dx, symbol.dy);
  }

  const Rendering& Ground() {
    if (!ground_) ground_ = file_.RenderBodies(page_, drawing_.paper, {});
    return *ground_;
  }

  void FindByRendering(Finding open) {
    std::vector<bool> chosen(glyphs_.size());
    for (size_t i = 0; i < glyphs_.size(); ++i) chosen[i] = findings_[i] == open;
    if (std::find(chosen.begin(), chosen.end(), true) == chosen.end()) return;
    const Rendering with = file_.RenderBodies(page_, drawing_.paper, chosen);
    for (size_t i = 0; i < glyphs_.size(); ++i) {
      if (chosen[i]) findings_[i] = ByPixels(glyphs_[i], with);
    }
  }

  // A caption may cross a patch of its own colour in a photograph. `before` are the findings before
  // the rendering.
  void ForgivePatches(const std::vector<Finding>& before) {
    for (size_t start = 0, end = 1; start < glyphs_.size(); start = end++) {
      while (end < glyphs_.size() && AreNeighbours(glyphs_[end - 1], glyphs_[end])) ++end;
      int balance = 0;
      for (size_t i = start; i < end; ++i) {
        if (!IsBlank(glyphs_[i])) balance += findings_[i] == Finding::kSeen ? 1 : -1;
      }
      for (size_t i = start; i < end && balance > 0; ++i) {
        if (findings_[i] == Finding::kFaint && before[i] != Finding::kFaint)
          findings_[i] = Finding::kSeen;
      }
    }
  }

  // Whether they follow each other on a line, painted in the same way.
  static bool AreNeighbours(const DrawnGlyph& a, const DrawnGlyph& b) {
    return a.ink == b.ink && a.marks_before == b.marks_before &&
           std::hypot(b.x - a.x - a.dx, b.y - a.y - a.dy) < a.size;
  }

  Finding ByPixels(const DrawnGlyph& glyph, const Rendering& with) {
    const ocr::Raster<Color>& ground = Ground().pixels;
    if (ground.pixels.size() != with.pixels.pixels.size()) return Finding::kSeen;
    const bool known_ink = glyph.ink != kUnknownColor && !glyph.recolored;
    int all = 0;
    int contrasting = 0;
    int shown = 0;
    ForPixels(glyph.body, with.scale, ground.width, ground.height, [&](int x, int y) {
      ++all;
      // Otherwise a change is due to a neighbour.
      if (known_ink && !StandsOut(*glyph.ink, ground.at(x, y), glyph.size)) return;
      ++contrasting;
      shown += StandsOut(with.pixels.at(x, y), ground.at(x, y), glyph.size) ? 1 : 0;
    });
    // An accent has no advance, and so no body to paint.
    const bool bodiless = glyph.dx == 0 && glyph.dy == 0 && !glyph.clipped;
    if (5 * (bodiless ? contrasting : shown) >= all) return Finding::kSeen;
    return 5 * contrasting < all ? Finding::kFaint : Finding::kBlocked;
  }

  // Scanning software lays what it has read over the picture unpainted, or under the picture.
  void FindTextLayer(std::vector<Visibility>& result) const {
    std::vector<Box> figures;
    double figure_area = 0;
    for (const Mark& mark : drawing_.marks) {
      if (mark.is_figure() && figures.size() < kMostMarksSearched) figures.push_back(mark.box);
      if (mark.kind == Mark::kPicture) figure_area += mark.box.area();
    }
    std::vector<size_t> layer;
    size_t seen = 0;
    bool all_unpainted = true;
    for (size_t i = 0; i < glyphs_.size(); ++i) {
      const DrawnGlyph& glyph = glyphs_[i];
      if (IsBlank(glyph) || findings_[i] == Finding::kAway || glyph.clipped) continue;
      if (findings_[i] == Finding::kSeen) {
        ++seen;
      } else if (std::ranges::any_of(figures, [around = glyph.Around()](const Box& figure) {
                   return figure.Within(around).area() > 0;
                 })) {
        layer.push_back(i);
        all_unpainted &= findings_[i] == Finding::kUnpainted;
      }
    }
    if (layer.empty()) return;
    // The usual scan needs no rendering. It may have a stamp or a page number in real text.
    const bool is_scan =
        all_unpainted && 4 * seen <= layer.size() && 2 * figure_area >= drawing_.paper.area();
    if (!is_scan && !ShowsPrintAt(layer)) return;
    for (const size_t i : layer) result[i] = Visibility::kTextLayer;
  }

  // Whether the page, without its text, shows about as many letters, and at their places.
  bool ShowsPrintAt(const std::vector<size_t>& layer) const {
    constexpr int kLeastPrintContrast = 50;
    const ocr::Bitmap page = file_.Render(page_, drawing_.paper, /*dpi=*/150, /*with_text=*/false);
    const double scale = page.width / drawing_.paper.width();
    const size_t on_print = std::ranges::count_if(layer, [&](size_t i) {
      int darkest = 255;
      int lightest = 0;
      ForPixels(glyphs_[i].Around(), scale, page.width, page.height, [&](int x, int y) {
        darkest = std::min<int>(darkest, page.at(x, y));
        lightest = std::max<int>(lightest, page.at(x, y));
      });
      return lightest - darkest >= kLeastPrintContrast;
    });
    return 3 * on_print >= 2 * layer.size() && 4 * ocr::DetectText(page).letters >= layer.size();
  }

  PdfFile& file_;
  int page_;
  const PageDrawing& drawing_;
  const std::vector<DrawnGlyph>& glyphs_;
  std::vector<Finding> findings_;
  const DrawnGlyph* symbol_ = nullptr;  // The last shape or dingbat so far.
  std::optional<Rendering> ground_;
};

}  // namespace

std::vector<Visibility> JudgeVisibility(PdfFile& file, int page, const PageDrawing& drawing) {
  return Judge(file, page, drawing).Run();
}

}  // namespace reprise::io::pdf
