// From the glyphs that a page draws to its lines. Poppler's own text extraction reads tables by
// column, reverses Arabic ligatures, and cannot tell white text from black.

#include "index/io/pdf/page_reader.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>
#include <set>
#include <span>
#include <tuple>
#include <utility>

#include "index/base/utf8.h"
#include "index/io/pdf/font_check.h"

namespace reprise::io::pdf {
namespace {

constexpr int kSlanted = 4;  // After the four quarter turns.

// A point of the page as seen by text that is turned clockwise by `turns` quarters.
std::pair<float, float> Upright(int turns, double x, double y) {
  for (; turns % kSlanted != 0; --turns) x = std::exchange(y, -x);
  constexpr double kFar = 1e7;
  return {std::clamp(x, -kFar, kFar), std::clamp(y, -kFar, kFar)};
}

bool IsFinite(const DrawnGlyph& glyph) {
  return std::isfinite(glyph.x + glyph.y + glyph.dx + glyph.dy + glyph.along_x + glyph.along_y +
                       glyph.size);
}

struct Placed {
  Glyph glyph;
  int turns = 0;
};

Placed Place(const DrawnGlyph& glyph) {
  auto [x, y, dx, dy] = std::array{glyph.x, glyph.y, glyph.dx, glyph.dy};
  const double angle = std::atan2(glyph.along_y, glyph.along_x);
  const double quarters = angle / M_PI_2;
  int turns = static_cast<int>(std::lround(quarters) + 4) % 4;
  if (std::abs(quarters - std::round(quarters)) > 0.15) {
    turns = kSlanted;
    std::tie(x, y) = std::pair(std::cos(angle) * x + std::sin(angle) * y,
                               std::cos(angle) * y - std::sin(angle) * x);
    dx = std::hypot(dx, dy);
    dy = 0;
  }
  const auto [start, baseline] = Upright(turns, x, y);
  const float end = Upright(turns, x + dx, y + dy).first;
  // One glyph of a cluster may carry the text of them all. The others still take up room.
  return {{.text = glyph.text.empty() ? std::u32string(1, kNoText) : glyph.text,
           .left = std::min(start, end),
           .right = std::max(start, end),
           .baseline = baseline,
           .size = static_cast<float>(std::clamp(glyph.size, 0.1, 1e4))},
          turns};
}

void AppendAsciiLetters(const std::u32string& text, std::u32string& letters) {
  for (const char32_t c : text) {
    if (c < 0x80 && (c | 0x20) >= 'a' && (c | 0x20) <= 'z') letters += c | 0x20;
  }
}

// The letters among `glyphs`, if `actual_text` has other ones. An honest span spells out a ligature
// or an accent, or drops a hyphen.
size_t ContradictedLetters(std::span<const DrawnGlyph> glyphs, const std::u32string& actual_text) {
  std::u32string drawn;
  for (const DrawnGlyph& glyph : glyphs) AppendAsciiLetters(glyph.text, drawn);
  std::u32string claimed;
  AppendAsciiLetters(actual_text, claimed);
  constexpr size_t kLongestCluster = 3;
  const bool cluster = drawn.size() <= kLongestCluster && claimed.size() != drawn.size();
  return drawn == claimed || cluster ? 0 : drawn.size();
}

// Finds hidden glyphs that only repeat one that is seen, as a halo, a shadow or a text layer does.
class SeenGlyphs {
 public:
  SeenGlyphs(const PageDrawing& drawing, const std::vector<Visibility>& visibility) {
    if (std::ranges::count(visibility, Visibility::kHidden) == 0) return;
    for (size_t i = 0; i < visibility.size(); ++i) {
      const DrawnGlyph& glyph = drawing.glyphs[i];
      if (visibility[i] != Visibility::kHidden && IsFinite(glyph)) by_x_.push_back(&glyph);
    }
    std::ranges::sort(by_x_, {}, &DrawnGlyph::x);
  }

  bool HasTwinOf(const DrawnGlyph& glyph) const {
    const double near = 0.1 * glyph.size;
    for (auto other = std::ranges::lower_bound(by_x_, glyph.x - near, {}, &DrawnGlyph::x);
         other != by_x_.end() && (*other)->x <= glyph.x + near; ++other) {
      if (std::abs((*other)->y - glyph.y) <= near && (*other)->text == glyph.text) return true;
    }
    return false;
  }

 private:
  std::vector<const DrawnGlyph*> by_x_;
};

// Sets `by_font` and `unreadable_in_prose`.
void CountProse(const std::vector<DrawnGlyph>& glyphs, const std::vector<Visibility>& visibility,
                PageText& text) {
  constexpr size_t kFewestDifferent = 10;
  for (size_t first = 0, end = 0; first < glyphs.size(); first = end) {
    std::set<uint32_t> codes;
    size_t count = 0;
    size_t unreadable = 0;
    for (; end < glyphs.size() && glyphs[end].font == glyphs[first].font; ++end) {
      const DrawnGlyph& glyph = glyphs[end];
      if (visibility[end] == Visibility::kHidden || glyph.span >= 0) continue;
      if (codes.size() < kFewestDifferent) codes.insert(glyph.code);
      ++count;
      unreadable += glyph.text.empty() || IsUnreadable(glyph.text[0]) ? 1 : 0;
    }
    if (codes.size() < kFewestDifferent) continue;
    text.by_font[glyphs[first].font] += count;
    text.unreadable_in_prose += unreadable;
  }
}

class GlyphCollector {
 public:
  PageText Read(const PageDrawing& drawing, const std::vector<Visibility>& visibility) && {
    const std::span<const DrawnGlyph> all = drawing.glyphs;
    const SeenGlyphs seen(drawing, visibility);
    for (size_t first = 0, end = 1; first < all.size(); first = end++) {
      const DrawnGlyph& glyph = all[first];
      while (glyph.span >= 0 && end < all.size() && all[end].span == glyph.span) ++end;
      const bool hidden = visibility[first] == Visibility::kHidden;
      if (!IsFinite(glyph) || (hidden && seen.HasTwinOf(glyph))) continue;
      Placed placed = Place(glyph);
      if (glyph.span >= 0) {
        const std::span<const DrawnGlyph> span = all.subspan(first, end - first);
        placed.glyph.text = drawing.actual_texts[glyph.span];
        Widen(span, placed.glyph);
        if (!hidden) result_.contradicted += ContradictedLetters(span, placed.glyph.text);
      }
      if (!hidden) result_.glyphs += end - first;
      if (visibility[first] == Visibility::kTextLayer) result_.in_text_layer += end - first;
      Take(std::move(placed), hidden);
    }
    EndHiddenStretch();
    MakeLines(drawing.paper);
    return std::move(result_);
  }

 private:
  // To the extent of those of `span` that stand on its first line.
  static void Widen(std::span<const DrawnGlyph> span, Glyph& whole) {
    for (const DrawnGlyph& drawn : span) {
      if (!IsFinite(drawn)) continue;
      const Glyph part = Place(drawn).glyph;
      if (std::abs(whole.baseline - part.baseline) >= whole.size) continue;
      whole.left = std::min(whole.left, part.left);
      whole.right = std::max(whole.right, part.right);
    }
  }

  void Take(Placed placed, bool hidden) {
    Glyph& glyph = placed.glyph;
    for (char32_t& c : glyph.text) {
      if (c == '\t' || c == '\n' || c == '\r' || c == 0xA0) c = ' ';
      if (c == 0x2010 || c == 0x2011 || (c == 0xAD && glyph.right > glyph.left)) c = '-';
      ++(IsUnreadable(c) ? result_.unreadable : result_.readable);
    }
    std::erase_if(glyph.text, [](char32_t c) { return c < ' ' || c == 0xAD; });
    if (glyph.text.empty()) return;
    if (hidden) {
      if (std::abs(glyph.left - hidden_right_) > 0.15F * glyph.size) stretch_ += ' ';
      for (const char32_t c : glyph.text) base::AppendUtf8(c, stretch_);
      hidden_right_ = glyph.right;
      return;
    }
    EndHiddenStretch();
    std::vector<Glyph>& glyphs = glyphs_[placed.turns];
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
    if (!stretch_.empty()) result_.page.hidden.push_back(std::exchange(stretch_, ""));
  }

  void MakeLines(const Box& paper) {
    PdfPage& page = result_.page;
    auto* const main = std::max_element(glyphs_.begin(), glyphs_.end(),
                                        [](auto& a, auto& b) { return a.size() < b.size(); });
    const float far_edge =
        Upright(static_cast<int>(main - glyphs_.begin()), paper.width(), paper.height()).second;
    page.top = std::min(0.0F, far_edge);
    page.bottom = std::max(0.0F, far_edge);
    page.lines = ReadLines(*main);
    main->clear();
    for (const std::vector<Glyph>& glyphs : glyphs_) {
      for (PdfLine& line : ReadLines(glyphs)) page.asides.push_back(std::move(line.text));
    }
  }

  PageText result_;
  std::array<std::vector<Glyph>, kSlanted + 1> glyphs_;  // By direction.
  std::string stretch_;
  float hidden_right_ = 0;
};

}  // namespace

PageText ReadPage(const PageDrawing& drawing, const std::vector<Visibility>& visibility) {
  PageText text = GlyphCollector().Read(drawing, visibility);
  CountProse(drawing.glyphs, visibility, text);
  return text;
}

}  // namespace reprise::io::pdf
