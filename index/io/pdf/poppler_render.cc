// Paints pages with Splash, Poppler's rasteriser.

#include <PDFDoc.h>
#include <SplashOutputDev.h>
#include <splash/Splash.h>
#include <splash/SplashBitmap.h>
#include <splash/SplashPath.h>
#include <splash/SplashPattern.h>

#include <algorithm>
#include <utility>

#include "index/io/pdf/poppler.h"
#include "index/io/pdf/poppler_glyph.h"

namespace reprise::io::pdf {
namespace {

SplashColor white_paper = {0xFF, 0xFF, 0xFF};

void AddOutline(const std::array<Point, 4>& corners, SplashPath& path) {
  path.moveTo(corners[0].x, corners[0].y);
  for (size_t i = 1; i < corners.size(); ++i) path.lineTo(corners[i].x, corners[i].y);
  path.close();
}

// Paints the bodies of the chosen glyphs, and no other text.
class BodyDevice final : public SplashOutputDev {
 public:
  explicit BodyDevice(const std::vector<bool>& chosen)
      : SplashOutputDev(splashModeRGB8, 1, false, white_paper), chosen_(chosen) {}

  bool interpretType3Chars() override { return false; }

  // The glyphs of a pattern are a part of it, and have no numbers.
  bool tilingPatternFill(GfxState* state, Gfx* gfx, Catalog* catalog, GfxTilingPattern* pattern,
                         const double* matrix, int x0, int y0, int x1, int y1, double x_step,
                         double y_step) override {
    ++open_patterns_;
    const bool done = SplashOutputDev::tilingPatternFill(state, gfx, catalog, pattern, matrix, x0,
                                                         y0, x1, y1, x_step, y_step);
    --open_patterns_;
    // Splash declines a pattern of few tiles, and Poppler then draws each as part of the page.
    if (!done) declined_at_ = std::min(declined_at_, depth_);
    return done;
  }
  void saveState(GfxState* state) override {
    ++depth_;
    SplashOutputDev::saveState(state);
  }
  void restoreState(GfxState* state) override {
    if (--depth_ < declined_at_) declined_at_ = kNever;
    SplashOutputDev::restoreState(state);
  }

  void drawChar(GfxState* state, double x, double y, double dx, double dy, double origin_x,
                double origin_y, CharCode code, int code_bytes, const Unicode* characters,
                int count) override {
    if (open_patterns_ > 0 || declined_at_ != kNever) {
      return SplashOutputDev::drawChar(state, x, y, dx, dy, origin_x, origin_y, code, code_bytes,
                                       characters, count);
    }
    if (state->getFont() == nullptr) return;
    const size_t number = glyphs_++;
    const int mode = state->getRender();
    if (mode >= 4 && !clip_) clip_ = std::make_unique<SplashPath>();
    if (number >= chosen_.size() || !chosen_[number]) return;
    std::array<Point, 4> body =
        BodyOf(*state, {x, y}, PlainAdvance(*state, {dx, dy}, code == ' ' && code_bytes == 1));
    if (mode >= 4) AddOutline(body, *clip_);
    if ((mode & 1) == 0 && !state->getFillColorSpace()->isNonMarking()) Fill(body, false);
    if ((mode & 3) == 2) {  // The outline gets the lower half.
      body[2] = {(body[1].x + body[2].x) / 2, (body[1].y + body[2].y) / 2};
      body[3] = {(body[0].x + body[3].x) / 2, (body[0].y + body[3].y) / 2};
    }
    if ((mode & 3) == 1 || (mode & 3) == 2) Fill(body, true);
  }

  void endTextObject(GfxState* state) override {
    SplashOutputDev::endTextObject(state);
    if (clip_) getSplash()->clipToPath(clip_.get(), false);
    clip_.reset();
  }

 private:
  static constexpr int kNever = INT32_MAX;

  void Fill(const std::array<Point, 4>& corners, bool as_stroke) {
    SplashPath path;
    AddOutline(corners, path);
    Splash& canvas = *getSplash();
    const bool antialias = canvas.getVectorAntialias();
    canvas.saveState();
    canvas.setVectorAntialias(false);
    canvas.setStrokeAdjust(false);  // It would move a narrow body by a pixel.
    if (as_stroke) {
      canvas.setFillPattern(canvas.getStrokePattern()->copy());
      canvas.setFillAlpha(canvas.getStrokeAlpha());
    }
    canvas.fill(&path, false);
    canvas.setVectorAntialias(antialias);
    canvas.restoreState();
  }

  const std::vector<bool>& chosen_;
  size_t glyphs_ = 0;
  int open_patterns_ = 0;
  int depth_ = 0;  // Of saved states.
  int declined_at_ = kNever;
  std::unique_ptr<SplashPath> clip_;
};

// The pixels to a point at `dpi`, or fewer if `area` would have more than `most_pixels`.
double ScaleFor(const Box& area, double dpi, double most_pixels) {
  constexpr double kLongestSide = 30'000;
  return std::min({dpi / 72, std::sqrt(most_pixels / area.area()),
                   kLongestSide / std::max(area.width(), area.height())});
}

// `convert` makes a pixel of its red, green and blue.
template <typename Pixel>
ocr::Raster<Pixel> Paint(PDFDoc& document, int page, const Box& area, double scale,
                         SplashOutputDev& device, Pixel (*convert)(Color, Color, Color)) {
  if (!(area.area() > 0) || !std::isfinite(area.area())) return {};
  const auto pixels = [scale](double points) { return static_cast<int>(points * scale); };
  device.startDoc(&document);
  document.displayPageSlice(&device, page, 72 * scale, 72 * scale, 0, false, false, false,
                            pixels(area.left), pixels(area.top), pixels(area.width()) + 1,
                            pixels(area.height()) + 1);
  SplashBitmap& bitmap = *device.getBitmap();
  auto raster = ocr::Raster<Pixel>::Of(bitmap.getWidth(), bitmap.getHeight());
  for (int y = 0; y < raster.height; ++y) {
    const unsigned char* rgb = bitmap.getDataPtr() + ptrdiff_t{y} * bitmap.getRowSize();
    for (int x = 0; x < raster.width; ++x, rgb += 3) {
      raster.at(x, y) = convert(rgb[0], rgb[1], rgb[2]);
    }
  }
  return raster;
}

}  // namespace

ocr::Bitmap PdfFile::Render(int page, const Box& area, double dpi, bool with_text) {
  on_render_();
  // A page may have any size, as when a scan was given a point for each pixel.
  constexpr double kLargestSquareInches = 200;
  const std::vector<bool> none;
  const std::unique_ptr<SplashOutputDev> device =
      with_text ? std::make_unique<SplashOutputDev>(splashModeRGB8, 1, false, white_paper)
                : std::make_unique<BodyDevice>(none);
  return Paint<uint8_t>(*document_, page, area,
                        ScaleFor(area, dpi, kLargestSquareInches * dpi * dpi), *device,
                        [](Color red, Color green, Color blue) {
                          return static_cast<uint8_t>((77 * red + 151 * green + 28 * blue) >> 8);
                        });
}

Rendering PdfFile::RenderBodies(int page, const Box& paper, const std::vector<bool>& chosen) {
  on_render_();
  const double scale = ScaleFor(paper, /*dpi=*/96, /*most_pixels=*/6e6);
  BodyDevice device(chosen);
  return {Paint<Color>(
              *document_, page, paper, scale, device,
              [](Color red, Color green, Color blue) { return red << 16 | green << 8 | blue; }),
          scale};
}

}  // namespace reprise::io::pdf
