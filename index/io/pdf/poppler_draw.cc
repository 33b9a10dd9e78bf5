// Records what a page draws, without painting it or decoding its pictures.

#include <OptionalContent.h>
#include <OutputDev.h>
#include <PDFDoc.h>
#include <Page.h>

#include <cstring>
#include <utility>

#include "absl/strings/ascii.h"
#include "index/io/pdf/poppler.h"
#include "index/io/pdf/poppler_glyph.h"

namespace reprise::io::pdf {
namespace {

Color PaintColor(GfxState& state, bool stroke) {
  GfxColorSpace* const space = stroke ? state.getStrokeColorSpace() : state.getFillColorSpace();
  if (space->getMode() == csPattern || space->isNonMarking()) return kUnknownColor;
  GfxRGB rgb{};
  stroke ? state.getStrokeRGB(&rgb) : state.getFillRGB(&rgb);
  return Color{colToByte(rgb.r)} << 16 | Color{colToByte(rgb.g)} << 8 | colToByte(rgb.b);
}

bool Recolors(GfxState& state) {
  return state.getBlendMode() != gfxBlendNormal || state.getTransfer()[0] != nullptr;
}

Box OnPage(const GfxState& state, Point point) {
  state.transform(point.x, point.y, &point.x, &point.y);
  return {point.x, point.y, point.x, point.y};
}

Box ClipBox(const GfxState& state) {
  Box box;
  state.getClipBBox(&box.left, &box.top, &box.right, &box.bottom);
  return box;
}

struct PathShape {
  Box box;
  bool is_rectangle = false;  // With upright sides.
  int outlines = 0;
};

PathShape ShapeOf(const GfxState& state) {
  constexpr double kLargestLetter = 60;
  constexpr int kFewestLetterPoints = 8;
  const GfxPath& path = *state.getPath();
  PathShape shape{.is_rectangle = path.getNumSubpaths() == 1};
  for (int i = 0; i < path.getNumSubpaths(); ++i) {
    const GfxSubpath& part = *path.getSubpath(i);
    const int count = part.getNumPoints();
    shape.is_rectangle &= count >= 4 && count <= 6;
    Box box;
    Box last = OnPage(state, {part.getLastX(), part.getLastY()});
    for (int j = 0; j < count; ++j) {
      const Box point = OnPage(state, {part.getX(j), part.getY(j)});
      shape.is_rectangle &=
          std::min(std::abs(point.left - last.left), std::abs(point.top - last.top)) < 0.1;
      box.Add(point);
      last = point;
    }
    const bool small = std::max(box.width(), box.height()) < kLargestLetter;
    shape.outlines += small && count >= kFewestLetterPoints ? 1 : 0;
    shape.box.Add(box);
  }
  return shape;
}

// Whether a font that is not embedded shows one letter for `code`, and says that it is another.
bool IsMisnamed(GfxFont& font, CharCode code, const std::u32string& text) {
  Ref embedded{};
  if (font.isCIDFont() || font.getType() == fontType3 || font.getEmbeddedFontID(&embedded)) {
    return false;
  }
  const char* const name = static_cast<Gfx8BitFont&>(font).getCharName(code & 0xFF);
  return name != nullptr && std::strlen(name) == 1 && absl::ascii_isalpha(name[0]) &&
         (text.size() != 1 || (text[0] | 0x20) != static_cast<char32_t>(name[0] | 0x20));
}

// Poppler decodes a JPEG 2000 picture even to say where it is, which takes a second for a scan.
bool ListsJpeg2000(Page* page) {
  Dict* const resources = page == nullptr ? nullptr : page->getResourceDict();
  const Object objects = resources == nullptr ? Object(objNull) : resources->lookup("XObject");
  for (int i = 0; objects.isDict() && i < objects.dictGetLength(); ++i) {
    const Object object = objects.dictGetVal(i);
    if (object.isStream() && object.streamGetDict()->lookup("Filter").isName("JPXDecode")) {
      return true;
    }
  }
  return false;
}

class RecordingDevice final : public OutputDev {
 public:
  // Unless it is to locate pictures, it takes one to lie over the whole page.
  explicit RecordingDevice(bool locate_pictures) : locate_pictures_(locate_pictures) {}

  PageDrawing Finish() && {
    if (!locate_pictures_) page_.marks.push_back({.box = page_.paper, .kind = Mark::kPicture});
    return std::move(page_);
  }

  // Annotations are drawn last.
  static bool OnAnnotation(Annot* /*annotation*/, void* device) {
    static_cast<RecordingDevice*>(device)->in_annotations_ = true;
    return true;
  }

  bool upsideDown() override { return true; }
  bool useDrawChar() override { return true; }
  bool interpretType3Chars() override { return false; }
  bool needNonText() override { return locate_pictures_; }
  bool useTilingPatternFill() override { return true; }
  bool useShadedFills(int /*type*/) override { return true; }

  void startPage(int /*number*/, GfxState* state, XRef* /*xref*/) override {
    if (state != nullptr) page_.paper = {0, 0, state->getPageWidth(), state->getPageHeight()};
  }

  void saveState(GfxState* /*state*/) override { saved_.push_back(effects_); }
  void restoreState(GfxState* /*state*/) override {
    if (saved_.empty()) return;
    effects_ = saved_.back();
    saved_.pop_back();
  }
  void clip(GfxState* state) override { effects_.shaped_clip |= !ShapeOf(*state).is_rectangle; }
  void eoClip(GfxState* state) override { clip(state); }
  void clipToStrokePath(GfxState* /*state*/) override { effects_.shaped_clip = true; }
  void endTextObject(GfxState* /*state*/) override {
    effects_.shaped_clip |= std::exchange(text_clips_, false);
  }

  void beginTransparencyGroup(GfxState* /*state*/, const double* /*box*/, GfxColorSpace* /*space*/,
                              bool /*isolated*/, bool /*knockout*/, bool /*for_mask*/) override {
    groups_.emplace_back(page_.glyphs.size(), page_.marks.size());
  }
  void paintTransparencyGroup(GfxState* state, const double* /*box*/) override {
    EndGroup(IsComposited(*state, state->getFillOpacity()), Recolors(*state));
  }
  void setSoftMask(GfxState* /*state*/, const double* /*box*/, bool /*alpha*/,
                   Function* /*transfer*/, GfxColor* /*backdrop*/) override {
    EndGroup(/*composited=*/true, /*recolored=*/true);
    effects_.soft_mask = true;
  }
  void clearSoftMask(GfxState* /*state*/) override { effects_.soft_mask = false; }

  void fill(GfxState* state) override {
    const PathShape shape = ShapeOf(*state);
    // Rules and underlines neither hide text nor are a ground for it.
    if (shape.outlines == 0 && std::min(shape.box.width(), shape.box.height()) < kThinnestMark)
      return;
    const bool plain = shape.is_rectangle && !IsComposited(*state, state->getFillOpacity());
    Add(*state, {.box = shape.box,
                 .color = plain ? PaintColor(*state, /*stroke=*/false) : kUnknownColor,
                 .kind = shape.outlines > 0 ? Mark::kOutlines : Mark::kShape,
                 .outlines = shape.outlines});
  }
  void eoFill(GfxState* state) override { fill(state); }
  void stroke(GfxState* state) override {
    const double width = state->getTransformedLineWidth();
    if (width < kThinnestMark) return;
    const Box box = ShapeOf(*state).box;
    Add(*state,
        {.box = {box.left - width, box.top - width, box.right + width, box.bottom + width}});
  }

  // Poppler has clipped to the area that these fill.
  bool tilingPatternFill(GfxState* state, Gfx* /*gfx*/, Catalog* /*catalog*/,
                         GfxTilingPattern* /*pattern*/, const double* /*matrix*/, int /*x0*/,
                         int /*y0*/, int /*x1*/, int /*y1*/, double /*x_step*/,
                         double /*y_step*/) override {
    return FillClip(*state, Mark::kPicture);
  }
  bool functionShadedFill(GfxState* state, GfxFunctionShading* /*shading*/) override {
    return FillClip(*state, Mark::kShape);
  }
  bool axialShadedFill(GfxState* state, GfxAxialShading* /*shading*/, double /*from*/,
                       double /*to*/) override {
    return FillClip(*state, Mark::kShape);
  }
  bool radialShadedFill(GfxState* state, GfxRadialShading* /*shading*/, double /*from*/,
                        double /*to*/) override {
    return FillClip(*state, Mark::kShape);
  }
  bool gouraudTriangleShadedFill(GfxState* state, GfxGouraudTriangleShading* /*shading*/) override {
    return FillClip(*state, Mark::kShape);
  }
  bool patchMeshShadedFill(GfxState* state, GfxPatchMeshShading* /*shading*/) override {
    return FillClip(*state, Mark::kShape);
  }

  // The base class skips the data of an inline picture, and passes masked ones on to drawImage().
  void drawImage(GfxState* state, Object* reference, Stream* stream, int width, int height,
                 GfxImageColorMap* colors, bool interpolate, const int* mask,
                 bool is_inline) override {
    AddPicture(*state, reference);
    OutputDev::drawImage(state, reference, stream, width, height, colors, interpolate, mask,
                         is_inline);
  }
  void drawImageMask(GfxState* state, Object* reference, Stream* stream, int width, int height,
                     bool invert, bool interpolate, bool is_inline) override {
    AddPicture(*state, reference);
    OutputDev::drawImageMask(state, reference, stream, width, height, invert, interpolate,
                             is_inline);
  }

  void beginActualText(GfxState* /*state*/, const GooString* text) override {
    // The outermost span's text covers those inside it.
    if (open_spans_++ == 0) page_.actual_texts.push_back(DecodeTextString(text->toStr()));
  }
  void endActualText(GfxState* /*state*/) override { open_spans_ = std::max(open_spans_ - 1, 0); }

  void drawChar(GfxState* state, double x, double y, double dx, double dy, double /*origin_x*/,
                double /*origin_y*/, CharCode code, int code_bytes, const Unicode* characters,
                int count) override {
    GfxFont* const font = state->getFont().get();
    if (font == nullptr) return;
    DrawnGlyph& glyph = page_.glyphs.emplace_back();
    if (characters != nullptr) glyph.text.assign(characters, characters + count);
    glyph.font = font->getID()->num;
    glyph.code = code;
    glyph.misnamed = IsMisnamed(*font, code, glyph.text);
    if (open_spans_ > 0) glyph.span = static_cast<int>(page_.actual_texts.size()) - 1;
    Place(*state, {x, y}, PlainAdvance(*state, {dx, dy}, code == ' ' && code_bytes == 1), glyph);
    Paint(*state, glyph);
  }

 private:
  static constexpr double kThinnestMark = 1.5;

  // The part of the graphics state that Poppler does not keep for us.
  struct Effects {
    bool shaped_clip = false;
    bool soft_mask = false;
  };

  static void Place(GfxState& state, Point origin, Point advance, DrawnGlyph& glyph) {
    GfxFont& font = *state.getFont();
    glyph.size = std::abs(state.getTransformedFontSize()) * FontScale(font);
    state.transform(origin.x, origin.y, &glyph.x, &glyph.y);
    state.transformDelta(advance.x, advance.y, &glyph.dx, &glyph.dy);
    std::array<double, 4> m{};
    state.getFontTransMat(m.data(), &m[1], &m[2], &m[3]);
    glyph.along_x = font.getWMode() != 0 ? -m[2] : m[0];
    glyph.along_y = font.getWMode() != 0 ? -m[3] : m[1];
    // By the area that a square of text space gets, so that a shear counts too.
    glyph.narrowing = std::abs((m[0] * m[3] - m[1] * m[2]) * state.getHorizScaling()) /
                      (m[2] * m[2] + m[3] * m[3]);
    for (const Point corner : BodyOf(state, origin, advance)) glyph.body.Add(OnPage(state, corner));
  }

  void Paint(GfxState& state, DrawnGlyph& glyph) {
    // The rendering modes: 0 fills, 1 draws an outline, 2 does both and 3 neither. From 4 on the
    // glyph also clips what follows, which is how Poppler fills text with a pattern.
    const int mode = state.getRender();
    const bool fills = (mode & 1) == 0 && state.getFillOpacity() > 0;
    const bool strokes = ((mode & 3) == 1 || (mode & 3) == 2) && state.getStrokeOpacity() > 0;
    text_clips_ |= mode >= 4;
    if (fills || strokes) glyph.ink = PaintColor(state, /*stroke=*/!fills);
    if (mode >= 4 || (fills && strokes && glyph.ink != PaintColor(state, /*stroke=*/true))) {
      glyph.ink = kUnknownColor;
    }
    glyph.recolored = Recolors(state);
    glyph.composited =
        IsComposited(state, fills ? state.getFillOpacity() : state.getStrokeOpacity());
    glyph.marks_before = page_.marks.size();
    // A letter that the edge of a box cuts through can still be made out.
    if (6 * ClipBox(state).Within(glyph.Around()).area() >= glyph.Around().area()) return;
    if (in_annotations_) {
      // A form field scrolls, so what does not fit in it can still be read.
      glyph.composited = false;
      glyph.body = Box{-1, -1, -1, -1};
    } else {
      glyph.clipped = true;
    }
  }

  bool IsComposited(GfxState& state, double opacity) const {
    return opacity < 1 || Recolors(state) || effects_.shaped_clip || effects_.soft_mask;
  }

  void EndGroup(bool composited, bool recolored) {
    if (groups_.empty()) return;
    const auto [first_glyph, first_mark] = groups_.back();
    groups_.pop_back();
    if (!composited) return;
    for (size_t i = first_glyph; i < page_.glyphs.size(); ++i) {
      page_.glyphs[i].composited = true;
      page_.glyphs[i].recolored |= recolored;
    }
    for (size_t i = first_mark; i < page_.marks.size(); ++i) page_.marks[i].color = kUnknownColor;
  }

  void Add(const GfxState& state, Mark mark) {
    mark.box = mark.box.Within(ClipBox(state));
    if (mark.box.area() > 0) page_.marks.push_back(mark);
  }

  bool FillClip(const GfxState& state, Mark::Kind kind) {
    Add(state, {.box = page_.paper, .kind = kind});
    return true;
  }

  void AddPicture(const GfxState& state, const Object* reference) {
    Mark mark{.kind = Mark::kPicture,
              .object = reference != nullptr && reference->isRef() ? reference->getRefNum() : 0};
    for (const Point corner : {Point{0, 0}, {0, 1}, {1, 0}, {1, 1}}) {
      mark.box.Add(OnPage(state, corner));
    }
    Add(state, mark);
  }

  bool locate_pictures_;
  PageDrawing page_;
  Effects effects_;
  std::vector<Effects> saved_;
  std::vector<std::pair<size_t, size_t>> groups_;  // The glyphs and marks before each open one.
  int open_spans_ = 0;
  bool text_clips_ = false;
  bool in_annotations_ = false;
};

}  // namespace

PageDrawing PdfFile::Draw(int page) {
  RecordingDevice device(!ListsJpeg2000(document_->getPage(page)));
  document_->displayPage(&device, page, 72, 72, 0, false, false, false, nullptr, nullptr,
                         RecordingDevice::OnAnnotation, &device);
  return std::move(device).Finish();
}

std::optional<PageDrawing> PdfFile::DrawAllLayers(int page) {
  const auto* const layers = document_->getOptContentConfig();
  if (layers == nullptr) return std::nullopt;
  std::vector<OptionalContentGroup*> off;
  for (const auto& [reference, layer] : layers->getOCGs()) {
    if (layer->getState() == OptionalContentGroup::Off) off.push_back(layer.get());
  }
  if (off.empty()) return std::nullopt;
  for (OptionalContentGroup* layer : off) layer->setState(OptionalContentGroup::On);
  PageDrawing drawing = Draw(page);
  for (OptionalContentGroup* layer : off) layer->setState(OptionalContentGroup::Off);
  return drawing;
}

}  // namespace reprise::io::pdf
