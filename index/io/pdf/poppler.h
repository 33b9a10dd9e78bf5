// What Reprise needs of Poppler. Its public interface does not tell where and in which colour each
// glyph is drawn, so poppler.cc uses the private one, which changes between releases. No other
// file includes a header of Poppler.

#ifndef REPRISE_INDEX_IO_PDF_POPPLER_H_
#define REPRISE_INDEX_IO_PDF_POPPLER_H_

#include <cmath>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "index/io/formats/look.h"

class PDFDoc;

namespace reprise::io::pdf {

using formats::Color;
using formats::kTransparent;
using formats::kUnknownColor;
using formats::kWhite;

// Coordinates are in points from the top left corner of the page, with y running down.
struct DrawnGlyph {
  std::u32string text;              // Empty if the font does not say.
  double x = 0, y = 0;              // Where it starts on the baseline.
  double dx = 0, dy = 0;            // Its advance, without letter or word spacing.
  double along_x = 0, along_y = 0;  // The direction of writing.
  double size = 0;
  std::optional<Color> ink;  // None if it is not painted.
};

struct FilledPath {
  double left = INFINITY, right = -INFINITY, top = INFINITY, bottom = -INFINITY;
  Color color = kWhite;
  bool is_rectangle = false;
};

// Is told what a page draws, in the order of drawing.
class PdfCanvas {
 public:
  virtual ~PdfCanvas() = default;

  virtual void StartPage(double width, double height) = 0;
  virtual void Fill(FilledPath path) = 0;
  virtual void Draw(DrawnGlyph glyph) = 0;
  // The glyphs up to EndActualText() stand for `text`, as with ligatures and Indian scripts. Such
  // spans may be nested or unbalanced.
  virtual void BeginActualText(std::u32string text) = 0;
  virtual void EndActualText() = 0;
};

// Pages are numbered from 1.
class PdfFile {
 public:
  // `bytes` must outlive it.
  explicit PdfFile(std::string_view bytes);
  ~PdfFile();

  bool IsEncrypted() const;
  // 0 if the file cannot be read.
  int PageCount();
  // The name of the program that wrote the file.
  std::string Producer();

  bool IsDamaged(int page);
  // Whether the page's resources list a picture, a shading or a pattern.
  bool ListsPictures(int page);
  // Whether a picture stands in the page's content itself. This takes a pass over the content.
  bool HasInlinePicture(int page);
  void Draw(int page, PdfCanvas& canvas);

 private:
  std::unique_ptr<PDFDoc> document_;
};

}  // namespace reprise::io::pdf

#endif  // REPRISE_INDEX_IO_PDF_POPPLER_H_
