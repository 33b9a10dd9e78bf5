#include "index/io/pdf/poppler.h"

#include <ErrorCodes.h>
#include <GfxFont.h>
#include <GfxState.h>
#include <GlobalParams.h>
#include <OutputDev.h>
#include <PDFDoc.h>
#include <Page.h>
#include <Parser.h>
#include <Stream.h>
#include <UTF.h>

#include <algorithm>
#include <array>
#include <utility>

namespace reprise::io::pdf {
namespace {

// A template, so that only the branch for the installed Poppler is compiled.
template <typename String>
std::u32string DecodeTextString(const String& bytes) {
  if constexpr (requires { TextStringToUCS4(bytes); }) {  // As in Debian 13.
    const auto characters = TextStringToUCS4(bytes);
    return {characters.begin(), characters.end()};
  } else {  // As in Debian 12.
    Unicode* characters = nullptr;
    const int count = TextStringToUCS4(bytes, &characters);
    std::u32string text(characters, characters + count);
    gfree(characters);
    return text;
  }
}

Color FillColor(GfxState& state) {
  if (state.getFillColorSpace()->getMode() == csPattern) return kUnknownColor;
  if (state.getFillOpacity() < 0.06) return kTransparent;
  GfxRGB rgb{};
  state.getFillRGB(&rgb);
  return Color{colToByte(rgb.r)} << 16 | Color{colToByte(rgb.g)} << 8 | colToByte(rgb.b);
}

// A Type 3 font has a scale of its own; a letter is taken to be half as wide as the font is large.
double FontScale(GfxFont& font) {
  if (font.getType() != fontType3) return 1;
  double sum = 0;
  int count = 0;
  for (int code = 0; code < 256; ++code) {
    const double width = static_cast<Gfx8BitFont&>(font).getWidth(code);
    sum += width;
    count += width > 0 ? 1 : 0;
  }
  return sum > 0 ? 1.8 * sum / count : 1;
}

// Passes Poppler's drawing calls on to a canvas.
class CanvasDevice final : public OutputDev {
 public:
  explicit CanvasDevice(PdfCanvas& canvas) : canvas_(canvas) {}

  bool upsideDown() override { return true; }
  bool useDrawChar() override { return true; }
  bool interpretType3Chars() override { return false; }
  bool needNonText() override { return false; }  // Pictures take long to decode.

  void startPage(int /*number*/, GfxState* state, XRef* /*xref*/) override {
    if (state != nullptr) canvas_.StartPage(state->getPageWidth(), state->getPageHeight());
  }

  void fill(GfxState* state) override {
    const GfxPath* path = state->getPath();
    FilledPath box{
        .color = FillColor(*state),
        .is_rectangle = path->getNumSubpaths() == 1 && path->getSubpath(0)->getNumPoints() <= 6};
    for (int i = 0; i < path->getNumSubpaths(); ++i) {
      const GfxSubpath* part = path->getSubpath(i);
      for (int j = 0; j < part->getNumPoints(); ++j) {
        double x = 0;
        double y = 0;
        state->transform(part->getX(j), part->getY(j), &x, &y);
        box.left = std::min(box.left, x);
        box.right = std::max(box.right, x);
        box.top = std::min(box.top, y);
        box.bottom = std::max(box.bottom, y);
      }
    }
    canvas_.Fill(box);
  }
  void eoFill(GfxState* state) override { fill(state); }

  void beginActualText(GfxState* /*state*/, const GooString* text) override {
    canvas_.BeginActualText(DecodeTextString(text->toStr()));
  }
  void endActualText(GfxState* /*state*/) override { canvas_.EndActualText(); }

  void drawChar(GfxState* state, double x, double y, double dx, double dy, double /*origin_x*/,
                double /*origin_y*/, CharCode code, int code_bytes, const Unicode* characters,
                int count) override {
    GfxFont* font = state->getFont().get();
    if (font == nullptr) return;
    DrawnGlyph glyph{.size = std::abs(state->getTransformedFontSize()) * FontScale(*font)};
    if (characters != nullptr) glyph.text.assign(characters, characters + count);
    state->transform(x, y, &glyph.x, &glyph.y);

    const bool vertical = font->getWMode() != 0;
    const bool is_space = code == ' ' && code_bytes == 1;
    const double spacing = state->getCharSpace() + (is_space ? state->getWordSpace() : 0);
    double extra_x = 0;
    double extra_y = 0;
    state->textTransformDelta(vertical ? 0 : spacing * state->getHorizScaling(), 0, &extra_x,
                              &extra_y);
    state->transformDelta(dx - extra_x, dy - extra_y, &glyph.dx, &glyph.dy);

    std::array<double, 4> m{};
    state->getFontTransMat(m.data(), &m[1], &m[2], &m[3]);
    glyph.along_x = vertical ? -m[2] : m[0];
    glyph.along_y = vertical ? -m[3] : m[1];

    // The rendering modes: 0 fills, 1 and 2 draw an outline, and 3 paints nothing.
    const int mode = state->getRender() & 3;
    if (mode != 3) glyph.ink = mode == 0 ? FillColor(*state) : kUnknownColor;
    canvas_.Draw(std::move(glyph));
  }

 private:
  PdfCanvas& canvas_;
};

}  // namespace

PdfFile::PdfFile(std::string_view bytes) {
  static const GlobalParamsIniter poppler([](ErrorCategory, Goffset, const char*) {});
  // The document owns its stream.
  document_ = std::make_unique<PDFDoc>(
      new MemStream(bytes.data(), 0, static_cast<Goffset>(bytes.size()), Object(objNull)));
}

PdfFile::~PdfFile() = default;

bool PdfFile::IsEncrypted() const { return document_->getErrorCode() == errEncrypted; }

int PdfFile::PageCount() { return document_->isOk() ? document_->getNumPages() : 0; }

std::string PdfFile::Producer() {
  const std::unique_ptr<GooString> entry = document_->getDocInfoProducer();
  std::string name = entry ? entry->toStr() : "";
  std::erase(name, '\0');  // It may be in UTF-16.
  return name;
}

bool PdfFile::IsDamaged(int page) { return document_->getPage(page) == nullptr; }

bool PdfFile::ListsPictures(int page) {
  if (IsDamaged(page)) return false;
  Dict* resources = document_->getPage(page)->getResourceDict();
  const auto has = [&](const char* kind) {
    const Object list = resources->lookup(kind);
    return list.isDict() && list.dictGetLength() > 0;
  };
  return resources != nullptr && (has("XObject") || has("Shading") || has("Pattern"));
}

bool PdfFile::HasInlinePicture(int page) {
  if (IsDamaged(page)) return false;
  Object contents = document_->getPage(page)->getContents();
  if (!contents.isStream() && !contents.isArray()) return false;
  Parser parser(document_->getXRef(), &contents, /*allowStreamsA=*/false);
  for (Object token = parser.getObj(); !token.isEOF(); token = parser.getObj()) {
    if (token.isCmd("BI")) return true;
  }
  return false;
}

void PdfFile::Draw(int page, PdfCanvas& canvas) {
  CanvasDevice device(canvas);
  document_->displayPage(&device, page, 72, 72, 0, false, false, false);
}

}  // namespace reprise::io::pdf
