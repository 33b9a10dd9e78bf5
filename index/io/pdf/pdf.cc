// From what the pages of a PDF draw to the glyphs that a reader sees. Poppler's own text extraction
// reads tables by column, reverses Arabic ligatures, and cannot tell white text from black.

#include "index/io/pdf/pdf.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <tuple>

#include "index/base/ascii.h"
#include "index/base/utf8.h"
#include "index/io/format.h"
#include "index/io/pdf/page.h"
#include "index/io/pdf/poppler.h"

namespace reprise::io::pdf {
namespace {

using formats::Look;

constexpr int kMaxPdfPages = 20'000;
constexpr int kSlanted = 4;  // After the four quarter turns.

// A point of the page as seen by text that is turned clockwise by `turns` quarters.
std::pair<float, float> Upright(int turns, double x, double y) {
  for (; turns % kSlanted != 0; --turns) x = std::exchange(y, -x);
  constexpr double kFar = 1e7;
  return {std::clamp(x, -kFar, kFar), std::clamp(y, -kFar, kFar)};
}

class GlyphCollector final : public PdfCanvas {
 public:
  PdfPage Read(PdfFile& file, int number, bool has_pictures) {
    has_pictures_ = has_pictures;
    page_ = {};
    painted_.clear();
    actual_text_.reset();
    open_spans_ = 0;
    line_end_.reset();
    for (std::vector<Glyph>& glyphs : glyphs_) glyphs.clear();
    file.Draw(number, *this);
    EndHiddenStretch();
    auto* const main = std::max_element(glyphs_.begin(), glyphs_.end(),
                                        [](auto& a, auto& b) { return a.size() < b.size(); });
    const float far_edge =
        Upright(static_cast<int>(main - glyphs_.begin()), width_, height_).second;
    page_.top = std::min(0.0F, far_edge);
    page_.bottom = std::max(0.0F, far_edge);
    page_.lines = ReadLines(*main);
    main->clear();
    for (const std::vector<Glyph>& glyphs : glyphs_) {
      for (PdfLine& line : ReadLines(glyphs)) page_.asides.push_back(std::move(line.text));
    }
    return std::move(page_);
  }

  size_t readable() const { return readable_; }
  size_t unreadable() const { return unreadable_; }

  void StartPage(double width, double height) override {
    width_ = width;
    height_ = height;
  }

  void Fill(FilledPath path) override {
    constexpr size_t kMaxPainted = 1000;
    if (painted_.size() == kMaxPainted) has_pictures_ = true;
    if (painted_.size() == kMaxPainted || path.color == kTransparent) return;
    // A frame or a curve covers less than its box, so only a plain rectangle can hide text.
    if (!path.is_rectangle && path.color != kWhite) path.color = kUnknownColor;
    painted_.push_back(path);
  }

  void BeginActualText(std::u32string text) override {
    if (open_spans_++ > 0) return;  // The outermost span's text covers those inside it.
    actual_text_ = std::move(text);
    span_.reset();
  }

  void EndActualText() override {
    if (open_spans_ == 0) return;
    if (--open_spans_ > 0) return;
    if (actual_text_ && span_) {
      span_->glyph.text = *actual_text_;
      Take(*span_);
    }
    actual_text_.reset();
  }

  void Draw(DrawnGlyph glyph) override {
    std::optional<Drawn> drawn = Locate(glyph);
    if (!drawn) return;
    if (!actual_text_) {
      drawn->glyph.text = std::move(glyph.text);
      // One glyph of a cluster may carry the text of them all. The others still take up room.
      if (drawn->glyph.text.empty()) drawn->glyph.text = kNoText;
      Take(*drawn);
    } else if (!span_) {
      span_ = drawn;
    } else if (std::abs(span_->glyph.baseline - drawn->glyph.baseline) < span_->glyph.size) {
      span_->glyph.left = std::min(span_->glyph.left, drawn->glyph.left);
      span_->glyph.right = std::max(span_->glyph.right, drawn->glyph.right);
    }
  }

 private:
  struct Drawn {
    Glyph glyph;
    int turns = 0;
    bool seen = true;
  };

  std::optional<Drawn> Locate(const DrawnGlyph& glyph) {
    auto [x, y, dx, dy] = std::array{glyph.x, glyph.y, glyph.dx, glyph.dy};
    const double size = glyph.size;
    if (!std::isfinite(x + y + dx + dy + glyph.along_x + glyph.along_y + size)) return std::nullopt;

    const double angle = std::atan2(glyph.along_y, glyph.along_x);
    const double quarters = angle / M_PI_2;
    Drawn drawn{.turns = static_cast<int>(std::lround(quarters) + 4) % 4};
    // A line that starts on the paper and runs over its edge is a layout error, and no disguise.
    const bool on_paper =
        (x > -size && x < width_ + size && y > -size && y < height_ + size) ||
        (line_end_ && std::hypot(x - line_end_->first, y - line_end_->second) < 3 * size);
    line_end_ = on_paper ? std::optional(std::pair(x + dx, y + dy)) : std::nullopt;
    drawn.seen = on_paper && IsSeen(glyph.ink, x + dx / 2, y - size / 3, size);
    if (std::abs(quarters - std::round(quarters)) > 0.15) {
      drawn.turns = kSlanted;
      std::tie(x, y) = std::pair(std::cos(angle) * x + std::sin(angle) * y,
                                 std::cos(angle) * y - std::sin(angle) * x);
      dx = std::hypot(dx, dy);
      dy = 0;
    }
    const auto [start, baseline] = Upright(drawn.turns, x, y);
    const float end = Upright(drawn.turns, x + dx, y + dy).first;
    drawn.glyph = {.left = std::min(start, end),
                   .right = std::max(start, end),
                   .baseline = baseline,
                   .size = static_cast<float>(std::clamp(size, 0.1, 1e4))};
    return drawn;
  }

  bool IsSeen(std::optional<Color> ink, double x, double y, double size) const {
    // Text that is not painted at all is what OCR lays over a scan.
    if (!ink) return has_pictures_;
    Look look{.ink = *ink, .points = size};
    // Dark text is taken as seen, which spares most glyphs the search.
    if ((look.ink & 0x808080) != 0x808080 || has_pictures_) {
      look.paper = kUnknownColor;
    } else {
      const auto under =
          std::find_if(painted_.rbegin(), painted_.rend(), [&](const FilledPath& box) {
            return x >= box.left && x <= box.right && y >= box.top && y <= box.bottom;
          });
      if (under != painted_.rend()) look.paper = under->color;
    }
    return look.sight() == Sight::kSeen || (has_pictures_ && look.ink == kTransparent);
  }

  void Take(Drawn& drawn) {
    Glyph& glyph = drawn.glyph;
    for (char32_t& c : glyph.text) {
      if (c == '\t' || c == '\n' || c == '\r' || c == 0xA0) c = ' ';
      if (c == 0x2010 || c == 0x2011 || (c == 0xAD && glyph.right > glyph.left)) c = '-';
      const bool is_private = c >= 0xE000 && c < 0xF900;
      ++(c < ' ' || is_private || c == kNoText || c == base::kReplacementCharacter ? unreadable_
                                                                                   : readable_);
    }
    std::erase_if(glyph.text, [](char32_t c) { return c < ' ' || c == 0xAD; });
    if (glyph.text.empty()) return;
    if (!drawn.seen) {
      if (std::abs(glyph.left - hidden_right_) > 0.15F * glyph.size) stretch_ += ' ';
      for (const char32_t c : glyph.text) base::AppendUtf8(c, stretch_);
      hidden_right_ = glyph.right;
      return;
    }
    EndHiddenStretch();
    std::vector<Glyph>& glyphs = glyphs_[drawn.turns];
    if (!IsOverprint(glyphs, glyph)) glyphs.push_back(std::move(glyph));
  }

  // Bold type and shadows are sometimes made by drawing a word or a line twice.
  static bool IsOverprint(const std::vector<Glyph>& glyphs, const Glyph& glyph) {
    constexpr size_t kMaxLookBack = 200;
    const float near = 0.3F * (glyph.right - glyph.left);
    if (glyphs.empty() || glyph.left > glyphs.back().left + near) return false;
    for (size_t back = 1; back <= std::min(glyphs.size(), kMaxLookBack); ++back) {
      const Glyph& old = glyphs[glyphs.size() - back];
      if (std::abs(old.baseline - glyph.baseline) > 0.15F * glyph.size) break;
      if (std::abs(old.left - glyph.left) < near && old.text == glyph.text) return true;
    }
    return false;
  }

  void EndHiddenStretch() {
    if (!stretch_.empty()) page_.hidden.push_back(std::exchange(stretch_, ""));
  }

  PdfPage page_;
  double width_ = 0;
  double height_ = 0;
  bool has_pictures_ = false;
  std::array<std::vector<Glyph>, kSlanted + 1> glyphs_;  // By direction.
  std::vector<FilledPath> painted_;
  // After the last glyph, if that was on the paper.
  std::optional<std::pair<double, double>> line_end_;
  int open_spans_ = 0;
  std::optional<std::u32string> actual_text_;
  std::optional<Drawn> span_;  // The extent of the glyphs that actual_text_ stands for.
  std::string stretch_;
  float hidden_right_ = 0;
  size_t readable_ = 0;
  size_t unreadable_ = 0;
};

// A scanner's stamp or a page number is not the text of a page.
bool IsNearlyBlank(const PdfPage& page) {
  size_t bytes = 0;
  for (const PdfLine& line : page.lines) bytes += line.text.size();
  return bytes < 32;
}

}  // namespace

absl::StatusOr<formats::Extract> ExtractPdf(std::string_view bytes, ocr::Recognizer& /*recognizer*/,
                                            const std::function<void()>& page_done) {
  PdfFile file(bytes);
  if (file.IsEncrypted()) return Encrypted();
  const int page_count = file.PageCount();
  if (page_count == 0) {
    return absl::InvalidArgumentError("a damaged or cut-off PDF; get a new copy");
  }
  if (page_count > kMaxPdfPages) {
    return absl::InvalidArgumentError(
        absl::StrCat("more pages than the limit of ", kMaxPdfPages, "; split it into parts"));
  }
  GlyphCollector collector;
  std::vector<PdfPage> pages;
  std::vector<int> scanned;
  int damaged = 0;
  for (int number = 1; number <= page_count; ++number) {
    bool has_pictures = file.ListsPictures(number);
    pages.push_back(collector.Read(file, number, has_pictures));
    // The search for an inline picture is slow, so only a page that may be a scan gets it.
    if (!has_pictures && IsNearlyBlank(pages.back()) && file.HasInlinePicture(number)) {
      has_pictures = true;
      pages.back() = collector.Read(file, number, has_pictures);
    }
    if (has_pictures && IsNearlyBlank(pages.back())) scanned.push_back(number);
    damaged += file.IsDamaged(number) ? 1 : 0;
    page_done();
  }
  if (collector.unreadable() > 4 * collector.readable()) {
    return absl::InvalidArgumentError(
        "its fonts do not say which letters they show; run it through OCR");
  }
  if (collector.readable() == 0) {
    return absl::InvalidArgumentError(
        "a PDF with no text, such as a scan; run it through OCR, or ask for the original document");
  }
  TextBuilder text;
  if (collector.unreadable() > 20 + collector.readable() / 12) {
    text.Remark("some of its fonts do not say which letters they show; OCR may read it better");
  }
  if (!scanned.empty()) {
    text.Remark(absl::StrCat(scanned.size(), " of ", pages.size(), " pages, the first being page ",
                             scanned[0],
                             ", have pictures and next to no text; if they are scanned, run OCR"));
  }
  if (damaged > 0 ||
      !base::Contains(bytes.substr(bytes.size() - std::min<size_t>(bytes.size(), 2048)), "%%EOF")) {
    text.Remark("the file is damaged or cut off; text may be missing");
  }
  AppendPages(std::move(pages), file.Producer(), text);
  return std::move(text).Finish();
}

}  // namespace reprise::io::pdf
