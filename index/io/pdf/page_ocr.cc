#include "index/io/pdf/page_ocr.h"

#include <algorithm>
#include <bit>

#include "absl/strings/str_join.h"
#include "index/io/pdf/wording.h"

namespace reprise::io::pdf {
namespace {

constexpr double kOcrDpi = 300;
constexpr double kSurveyDpi = 150;
constexpr const char* kWrongFonts = "its fonts do not seem to say which letters they show";

// A scanner's stamp or a page number is not the text of a page.
bool IsNearlyBlank(const PdfPage& page) {
  size_t bytes = 0;
  for (const PdfLine& line : page.lines) bytes += line.text.size();
  return bytes < 32;
}

// Whether most of the letters stand in runs too long for words, as when a font calls its space a
// letter. A gene has few different letters.
bool LacksSpaces(const PdfPage& page) {
  constexpr size_t kLongestWord = 30;
  const std::string text = ShownText(page);
  size_t run = 0;
  size_t in_long_runs = 0;
  std::set<char> letters;
  for (const char c : text) {
    if (absl::ascii_islower(c)) {
      ++run;
      letters.insert(c);
      continue;
    }
    if (run > kLongestWord) in_long_runs += run;
    run = 0;
  }
  return 2 * in_long_runs > text.size() && letters.size() >= 15;
}

// Moves the lines from the pixels of a rendering to where `area` lies on `page`.
std::vector<PdfLine> InPoints(PdfPage read, const Box& area, const PdfPage& page) {
  constexpr float kUsualType = 11;
  for (PdfLine& line : read.lines) {
    line.baseline =
        static_cast<float>(page.top + area.top + area.height() * line.baseline / read.bottom);
    line.size = kUsualType;
  }
  return std::move(read.lines);
}

}  // namespace

// The box around the pictures and outlines that may hold a line of text.
Box PageOcr::FigureArea(const PageDrawing& drawing, bool only_new) {
  constexpr double kLargestIcon = 100;
  constexpr int kFewestLetters = 20;
  Box area;
  Box letters;  // Small pictures and outlines, each of which may be a letter or a word.
  int letter_count = 0;
  for (const Mark& mark : drawing.marks) {
    if (!mark.is_figure()) continue;
    // A letterhead or the background of slides comes again on every page.
    if (mark.object != 0 && !surveyed_pictures_.insert(mark.object).second && only_new) continue;
    if (mark.kind == Mark::kPicture &&
        std::max(mark.box.width(), mark.box.height()) > kLargestIcon) {
      area.Add(mark.box);
    } else {
      letters.Add(mark.box);
      letter_count += std::max(mark.outlines, 1);
    }
  }
  if (letter_count >= kFewestLetters) area.Add(letters);
  if (area.area() == 0) return {};
  constexpr double kMargin = 6;
  return Box{area.left - kMargin, area.top - kMargin, area.right + kMargin, area.bottom + kMargin}
      .Within(drawing.paper);
}

void PageOcr::Survey(const PageDrawing& drawing, const std::vector<Visibility>& visibility,
                     const PageText& text) {
  for (size_t i = 0; i < visibility.size(); ++i) {
    const DrawnGlyph& glyph = drawing.glyphs[i];
    if (visibility[i] == Visibility::kSeen && glyph.span < 0) fonts_[glyph.font].Add(glyph);
  }
  Plan& plan = plans_.emplace_back(Plan{.paper = drawing.paper, .area = drawing.paper});
  const bool blank = IsNearlyBlank(text.page);
  const Box figures = FigureArea(drawing, /*only_new=*/!blank);
  plan.is_large = 4 * figures.area() >= drawing.paper.area();
  if (recognizer_.forced()) {
    plan.task = Task::kForced;
  } else if (2 * text.in_text_layer > text.glyphs) {
    plan.task = Task::kTextLayer;
  } else if (figures.area() > 0 && blank) {
    plan.task = Task::kScan;
    if (!plan.is_large) plan.area = figures;
  } else if (figures.area() > 0 &&
             ocr::DetectText(file_.Render(static_cast<int>(plans_.size()), figures, kSurveyDpi,
                                          /*with_text=*/false))
                 .has_prose()) {
    plan.task = Task::kFigures;
    plan.area = figures;
  }
}

// Fonts are judged by all their text, so this waits until every page has been seen.
void PageOcr::PlanChecks(const std::vector<PageText>& pages) {
  constexpr size_t kFewestDoubtful = 20;
  std::set<int> suspects;
  for (const auto& [font, check] : fonts_) {
    if (check.IsSuspect()) suspects.insert(font);
  }
  for (size_t i = 0; i < pages.size(); ++i) {
    const PageText& text = pages[i];
    size_t doubtful = LacksSpaces(text.page) || text.unreadable > text.readable
                          ? text.glyphs
                          : text.unreadable_in_prose + text.contradicted;
    Plan& plan = plans_[i];
    const bool only_fonts = doubtful < kFewestDoubtful && plan.task == Task::kNone;
    std::vector<int> fonts;
    for (const auto& [font, count] : text.by_font) {
      if (!suspects.contains(font)) continue;
      doubtful += count;
      fonts.push_back(font);
    }
    // Formulas and bullets have a few such glyphs on many an honest page.
    if (plan.task == Task::kForced || doubtful < kFewestDoubtful || 12 * doubtful < text.glyphs ||
        text.glyphs == 0) {
      continue;
    }
    plan.task = Task::kFonts;
    if (only_fonts) plan.fonts = std::move(fonts);
    plan.area = plan.paper;
    plan.doubtful = std::min(1.0, static_cast<double>(doubtful) / static_cast<double>(text.glyphs));
  }
}

// A text layer is rarely false, so only the 1st, 2nd, 4th, 8th ... is checked until one is.
bool PageOcr::IsWanted(const Plan& plan, size_t layers_so_far) const {
  if (plan.task != Task::kTextLayer) return plan.task != Task::kNone;
  return found_false_layer_ || std::has_single_bit(layers_so_far);
}

void PageOcr::Run(std::vector<PageText>& pages) {
  PlanChecks(pages);
  std::vector<size_t> layers_so_far;
  layers_so_far.reserve(plans_.size());
  size_t layers = 0;
  for (const Plan& plan : plans_) {
    layers_so_far.push_back(layers += plan.task == Task::kTextLayer ? 1 : 0);
  }
  std::vector<bool> done(plans_.size());
  // The second round has the text layers that the first passed over, if one has proved false.
  for (int round = 0; round < 2; ++round) {
    std::vector<size_t> wanted;
    for (size_t i = 0; i < plans_.size(); ++i) {
      if (!done[i] && IsWanted(plans_[i], layers_so_far[i])) wanted.push_back(i);
    }
    size_t waiting = wanted.size();
    for (const size_t i : wanted) {
      done[i] = true;
      const Task task = plans_[i].task;
      const std::vector<int>& fonts = plans_[i].fonts;
      --waiting;
      if (!fonts.empty() && std::ranges::includes(cleared_fonts_, fonts)) continue;
      if (const absl::Status ready = recognizer_.Begin(waiting); ready.ok()) {
        Read(static_cast<int>(i + 1), plans_[i], pages[i]);
      } else if (task != Task::kTextLayer || found_false_layer_) {
        const char* const what = task == Task::kFonts    ? kWrongFonts
                                 : task == Task::kForced ? "it was to be read by OCR"
                                 : task == Task::kScan
                                     ? "it has a picture and next to no text, as a scan does"
                                     : "a picture on it seems to hold text";
        shortfall_.Add(i + 1, absl::StrCat(what, ", but ", ready.message()));
      }
    }
  }
}

void PageOcr::Read(int number, const Plan& plan, PageText& text) {
  const bool pictures_only = plan.task == Task::kScan || plan.task == Task::kFigures;
  const ocr::Bitmap bitmap = file_.Render(number, plan.area, kOcrDpi, !pictures_only);
  const ocr::DetectedText detected = ocr::DetectText(bitmap);
  // Even a font with a wrong map tells which way its lines run.
  const bool upright = plan.task == Task::kFonts && text.in_text_layer == 0 && text.page.top == 0 &&
                       text.page.bottom == static_cast<float>(plan.paper.height());
  ocr::Recognition read =
      upright ? recognizer_.ReadUpright(bitmap, detected) : recognizer_.Read(bitmap, detected);
  if (!pictures_only) return ReplaceIfWrong(number, plan, std::move(read), text);

  const bool is_scan = plan.task == Task::kScan && plan.is_large;
  if (read.is_doubtful() &&
      (is_scan || (read.has_paragraph() && detected.has_prose()) || read.words >= 100)) {
    shortfall_.Add(number, "OCR is unsure of many words; " + recognizer_.Advice());
  } else if (is_scan && !read.has_text()) {
    shortfall_.Add(number, "it has a picture, in which OCR finds no text; " + recognizer_.Advice());
  }
  AddPictureText(plan, std::move(read), text.page);
}

void PageOcr::AddPictureText(const Plan& plan, ocr::Recognition read, PdfPage& page) {
  // The words of a logo and the labels of a chart are no part of the text.
  if (plan.task == Task::kScan ? !read.has_text() : !read.has_sentence()) return;
  // A picture may have a text layer, or show what the page also says.
  const Wording own(page);
  std::erase_if(read.page.lines, [&](const PdfLine& line) {
    return plan.task == Task::kFigures && own.ShareOf(line.text) > 0.9;
  });
  if (read.page.lines.empty()) return;
  if (!read.has_paragraph() && !(plan.task == Task::kScan && plan.is_large)) {
    figures_.push_back(std::move(read.page));
    return;
  }
  const std::vector<PdfLine> lines = InPoints(std::move(read.page), plan.area, page);
  const auto below = std::ranges::find_if(
      page.lines, [&](const PdfLine& line) { return line.baseline > lines[0].baseline; });
  page.lines.insert(below, lines.begin(), lines.end());
}

bool PageOcr::Confirms(const ocr::Recognition& read, const PdfPage& page, const Plan& plan) {
  if (!read.has_text()) return false;
  const Wording own(page);
  // A listing or another language has few words of the dictionary, and more misread ones.
  if (!read.is_reliable()) return own.ShareOf(ShownText(read.page)) >= 0.6;
  // Half of a true layer's words are right, however poor the software that wrote it.
  const double tolerated = plan.task == Task::kFonts ? std::min(plan.doubtful / 2, 0.15) : 0.5;
  return 1 - own.ShareOf(absl::StrJoin(read.known_words, " ")) <= tolerated;
}

void PageOcr::ReplaceIfWrong(int number, const Plan& plan, ocr::Recognition read, PageText& text) {
  PdfPage& page = text.page;
  if (plan.task == Task::kForced) {
    if (read.is_doubtful() || (!read.has_text() && text.glyphs > 0)) {
      shortfall_.Add(number, "OCR is unsure of many words; " + recognizer_.Advice());
    }
    if (!read.has_text()) return;
  } else if (Confirms(read, page, plan)) {
    cleared_fonts_.insert(plan.fonts.begin(), plan.fonts.end());
    text.unreadable = 0;  // They were no words.
    return;
  } else if (!read.is_reliable()) {
    if (plan.task != Task::kFonts) return;
    shortfall_.Add(number,
                   absl::StrCat(kWrongFonts, ", and OCR is unsure; ", recognizer_.Advice()));
    if (!read.has_text() || text.unreadable < text.readable) return;
  }
  if (plan.task == Task::kTextLayer) {
    found_false_layer_ = true;
    const std::string layer = ShownText(page);
    if (Wording(read.page).ShareOf(layer) < 0.5) page.hidden.push_back(layer);
  }
  page.asides.clear();
  page.top = 0;
  page.bottom = static_cast<float>(plan.area.height());
  page.lines = InPoints(std::move(read.page), plan.area, page);
  text.unreadable = 0;
}

}  // namespace reprise::io::pdf
