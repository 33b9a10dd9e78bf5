// Which pages of a PDF go to OCR, and what becomes of the result.

#ifndef REPRISE_INDEX_IO_PDF_PAGE_OCR_H_
#define REPRISE_INDEX_IO_PDF_PAGE_OCR_H_

#include <cstdint>
#include <map>
#include <set>
#include <string>
#include <vector>

#include "index/io/ocr/recognizer.h"
#include "index/io/ocr/shortfall.h"
#include "index/io/pdf/font_check.h"
#include "index/io/pdf/page_reader.h"
#include "index/io/pdf/poppler.h"

namespace reprise::io::pdf {

class PageOcr {
 public:
  PageOcr(PdfFile& file, ocr::Recognizer& recognizer)
      : file_(file), recognizer_(recognizer), shortfall_("page", file.PageCount()) {}

  // Is called for each page in turn.
  void Survey(const PageDrawing& drawing, const std::vector<Visibility>& visibility,
              const PageText& text);
  // Then reads what needs it, and changes `pages` accordingly.
  void Run(std::vector<PageText>& pages);

  std::vector<std::string> Warnings() const { return shortfall_.Warnings(); }
  // The text of figures that hold less than a paragraph. It belongs after the document's own.
  std::vector<PdfPage> TakeFigures() { return std::move(figures_); }

 private:
  enum class Task : uint8_t {
    kNone,
    kScan,       // Read the pictures of a page that has next to no text.
    kFigures,    // Read pictures that look like prose, on a page with text.
    kTextLayer,  // Check that a searchable scan says what it shows.
    kFonts,      // Check that the fonts say what they show.
    kForced,
  };
  struct Plan {
    Task task = Task::kNone;
    Box paper;
    Box area;                // What to render.
    std::vector<int> fonts;  // The suspects, if they are the only reason for kFonts.
    double doubtful = 0;     // The share of the glyphs whose text may be wrong.
    bool is_large = false;   // The pictures are large enough for a page of writing.
  };

  Box FigureArea(const PageDrawing& drawing, bool only_new);
  void PlanChecks(const std::vector<PageText>& pages);
  bool IsWanted(const Plan& plan, size_t layers_so_far) const;
  void Read(int number, const Plan& plan, PageText& text);
  void AddPictureText(const Plan& plan, ocr::Recognition read, PdfPage& page);
  static bool Confirms(const ocr::Recognition& read, const PdfPage& page, const Plan& plan);
  void ReplaceIfWrong(int number, const Plan& plan, ocr::Recognition read, PageText& text);

  PdfFile& file_;
  ocr::Recognizer& recognizer_;
  std::vector<Plan> plans_;
  std::map<int, FontCheck> fonts_;
  std::set<int> cleared_fonts_;  // Suspects that OCR has agreed with.
  std::set<int> surveyed_pictures_;
  std::vector<PdfPage> figures_;
  bool found_false_layer_ = false;
  ocr::Shortfall shortfall_;
};

}  // namespace reprise::io::pdf

#endif  // REPRISE_INDEX_IO_PDF_PAGE_OCR_H_
