// What Reprise needs of Poppler. Its public interface does not tell where and in which colour each
// glyph is drawn, so the files poppler*.cc use the private one, which changes between releases. No
// other file includes a header of Poppler.

#ifndef REPRISE_INDEX_IO_PDF_POPPLER_H_
#define REPRISE_INDEX_IO_PDF_POPPLER_H_

#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "index/io/formats/extract.h"
#include "index/io/ocr/bitmap.h"
#include "index/io/pdf/drawing.h"

class PDFDoc;

namespace reprise::io::pdf {

// Text that is attached to a page, and may or may not be drawn on it.
struct Annotation {
  enum Kind : uint8_t {
    kField,    // The value of a form field, or a text box.
    kHidden,   // The same, but switched off.
    kComment,  // It shows only when it is opened.
  };
  Kind kind = kComment;
  std::string text;
};

struct Rendering {
  ocr::Raster<Color> pixels;
  double scale = 1;  // Pixels to a point.
};

// Pages are numbered from 1.
class PdfFile {
 public:
  // `bytes` must outlive it. `on_render` is called before each rendering, which may be slow.
  PdfFile(std::string_view bytes, std::function<void()> on_render);
  ~PdfFile();

  bool IsEncrypted() const;
  // 0 if the file cannot be read.
  int PageCount();
  // The name of the program that wrote the file.
  std::string Producer();
  // Whether the content is an XFA form, for which the pages only stand in.
  bool IsDynamicForm();
  // Those of the file and of its pages. An error if they unpack to more than `max_bytes`.
  absl::StatusOr<std::vector<formats::Attachment>> Attachments(size_t max_bytes);

  bool IsDamaged(int page);
  std::vector<Annotation> Annotations(int page);
  PageDrawing Draw(int page);
  // The same with the layers (optional content) that are switched off. Nothing if there are none.
  std::optional<PageDrawing> DrawAllLayers(int page);

  // A part of the page in grey, at up to `dpi`.
  ocr::Bitmap Render(int page, const Box& area, double dpi, bool with_text);
  // The page without text, except that the body of each chosen glyph is painted as the glyph would
  // be. So no font is needed. `chosen` goes by the glyphs of Draw(), and may be shorter.
  Rendering RenderBodies(int page, const Box& paper, const std::vector<bool>& chosen);

 private:
  std::unique_ptr<PDFDoc> document_;
  std::function<void()> on_render_;
};

}  // namespace reprise::io::pdf

#endif  // REPRISE_INDEX_IO_PDF_POPPLER_H_
