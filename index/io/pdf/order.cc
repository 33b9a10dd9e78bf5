// Reading order. Word processors and TeX draw a page in the order in which it is read, tables
// included, and no rule of geometry does as well. So that order stands unless the page shows it to
// be wrong; then the page is cut into bands from the top, and bands into columns.

#include <unicode/uchar.h>

#include <algorithm>
#include <cmath>

#include "index/io/pdf/page.h"

namespace reprise::io::pdf {
namespace {

using RunList = std::vector<const GlyphRun*>;  // Into one array, so address order is drawing order.

constexpr float kSameLine = 0.6;     // Of the font size, between baselines.
constexpr float kLeastGutter = 0.7;  // Of the font size.
constexpr size_t kProseGlyphs = 14;  // The least in a typical line of a column.
constexpr int kMaxColumnSplits = 8;

bool OnOneLine(float baseline, float size, float other_baseline, float other_size) {
  // No subscript sinks by nearly its own size, but a small line under a large title does.
  constexpr float kDeepestSubscript = 0.85;
  const float lower_size = baseline > other_baseline ? size : other_size;
  return std::abs(baseline - other_baseline) <
         std::min(kSameLine * std::max(size, other_size), kDeepestSubscript * lower_size);
}

bool Continues(const GlyphRun& run, const Glyph& glyph) {
  const Glyph& last = run.glyphs.back();
  const float size = std::max(run.size, glyph.size);
  if (!OnOneLine(run.baseline, run.size, glyph.baseline, glyph.size)) return false;
  // A drop cap is not part of the line that it stands on.
  if (run.size > 2.5F * glyph.size && run.glyphs.size() == 1) return false;
  if (glyph.left > run.right + size) return false;
  // Right-to-left text may be drawn word by word, each further left.
  if (IsRightToLeft(glyph.text[0]) || IsRightToLeft(last.text[0]))
    return glyph.left > run.left - 8 * size;
  return glyph.left > last.left - size;
}

std::vector<GlyphRun> SplitIntoRuns(std::span<const Glyph> glyphs) {
  std::vector<GlyphRun> runs;
  for (const Glyph& glyph : glyphs) {
    const bool is_space = glyph.text == U" ";
    if (runs.empty() || &runs.back().glyphs.back() + 1 != &glyph ||
        !Continues(runs.back(), glyph)) {
      if (!is_space)
        runs.push_back({{&glyph, 1}, glyph.left, glyph.right, glyph.baseline, glyph.size});
      continue;
    }
    GlyphRun& run = runs.back();
    run.glyphs = {run.glyphs.data(), run.glyphs.size() + 1};
    if (is_space) continue;
    run.left = std::min(run.left, glyph.left);
    run.right = std::max(run.right, glyph.right);
    if (glyph.size > run.size) {
      run.size = glyph.size;
      run.baseline = glyph.baseline;
    }
  }
  return runs;
}

// The middles of the upright strips that no run touches, between the leftmost and the rightmost.
class Gutters {
 public:
  Gutters With(const RunList& runs) const {
    Gutters next = *this;
    for (const GlyphRun* run : runs) {
      const float margin = kLeastGutter * run->size / 2;
      next.taken_.emplace_back(run->left - margin, run->right + margin);
    }
    std::sort(next.taken_.begin(), next.taken_.end());
    size_t kept = 0;
    for (const auto& span : next.taken_) {
      if (kept > 0 && span.first <= next.taken_[kept - 1].second) {
        next.taken_[kept - 1].second = std::max(next.taken_[kept - 1].second, span.second);
      } else {
        next.taken_[kept++] = span;
      }
    }
    next.taken_.resize(kept);
    return next;
  }

  size_t count() const { return taken_.empty() ? 0 : taken_.size() - 1; }
  float middle(size_t i) const { return (taken_[i].second + taken_[i + 1].first) / 2; }

 private:
  std::vector<std::pair<float, float>> taken_;
};

std::vector<RunList> SplitIntoBands(RunList runs) {
  const auto top = [](const GlyphRun* run) { return run->baseline - 0.7F * run->size; };
  std::stable_sort(runs.begin(), runs.end(), [&](auto* a, auto* b) { return top(a) < top(b); });
  std::vector<RunList> bands;
  float bottom = 0;
  for (const GlyphRun* run : runs) {
    if (bands.empty() || top(run) > bottom) {
      bands.emplace_back();
      bottom = run->baseline;
    }
    bands.back().push_back(run);
    bottom = std::max(bottom, run->baseline);
  }
  return bands;
}

bool IsProseRun(const GlyphRun* run) { return run->glyphs.size() >= kProseGlyphs; }

bool IsProse(const RunList& runs) {
  const size_t long_runs = std::count_if(runs.begin(), runs.end(), IsProseRun);
  return long_runs >= 2 && 3 * long_runs >= 2 * runs.size();
}

class PageOrder {
 public:
  PageOrder(const RunList& drawn, bool right_to_left) : right_to_left_(right_to_left) {
    Arrange(drawn, 0);
    if (!interleaved_ && IsPlausible(drawn)) order_ = drawn;
  }

  const RunList& order() const { return order_; }

 private:
  // Whether the drawing goes back up the page only to begin a later column or cell. A few other
  // jumps, to a figure say, are forgiven where there are columns to get wrong.
  bool IsPlausible(const RunList& drawn) const {
    size_t onward = 0;
    size_t backward = 0;
    for (size_t i = 1; i < drawn.size(); ++i) {
      const GlyphRun& from = *drawn[i - 1];
      const GlyphRun& to = *drawn[i];
      const float rise = (from.baseline - to.baseline) / std::max(from.size, to.size);
      if (rise < (IsProseRun(&from) || IsProseRun(&to) ? 0.9F : 2.5F)) continue;
      ++((right_to_left_ ? to.right <= from.left : to.left >= from.right) ? onward : backward);
    }
    return backward == 0 || (onward > 0 && backward * 20 < drawn.size());
  }

  void Arrange(const RunList& runs, int splits) {
    const std::vector<RunList> bands = SplitIntoBands(runs);
    for (size_t next = 0; next < bands.size();) {
      size_t first = next;
      while (first < bands.size() && Gutters().With(bands[first]).count() == 0) ++first;
      // The group is the bands around `first` that a gutter runs through.
      size_t end = first;
      Gutters gutters;
      const auto admit = [&](size_t band) {
        Gutters wider = gutters.With(bands[band]);
        if (wider.count() == 0) return false;
        gutters = std::move(wider);
        return true;
      };
      while (end < bands.size() && admit(end)) ++end;
      while (end > first && first > next && admit(first - 1)) --first;
      for (; next < first; ++next) Keep(bands[next]);
      RunList group;
      for (; next < end; ++next) group.insert(group.end(), bands[next].begin(), bands[next].end());
      if (splits == kMaxColumnSplits || !SplitIntoColumns(group, gutters, splits)) Keep(group);
    }
  }

  bool SplitIntoColumns(RunList group, const Gutters& gutters, int splits) {
    std::sort(group.begin(), group.end());
    for (size_t i = 0; i < gutters.count(); ++i) {
      RunList sides[2];
      size_t changes = 0;
      int last = -1;
      for (const GlyphRun* run : group) {
        const int side = (run->left < gutters.middle(i)) == right_to_left_ ? 1 : 0;
        sides[side].push_back(run);
        changes += last >= 0 && side != last ? 1 : 0;
        last = side;
      }
      // Cells of several lines change sides now and then; columns do so once, or on every line.
      const bool by_line =
          changes > 1 && 2 * changes + 2 >= 3 * std::min(sides[0].size(), sides[1].size());
      if (!IsProse(sides[0]) || !IsProse(sides[1]) || (changes > 1 && !by_line)) continue;
      interleaved_ |= by_line;
      for (const RunList& side : sides) Arrange(side, splits + 1);
      return true;
    }
    return false;
  }

  void Keep(RunList runs) {
    std::sort(runs.begin(), runs.end());
    order_.insert(order_.end(), runs.begin(), runs.end());
  }

  bool right_to_left_;
  bool interleaved_ = false;
  RunList order_;
};

std::string_view LeadingDigits(std::string_view text) {
  return text.substr(0, text.find_first_not_of("0123456789"));
}

// Removes each raised number that has its footnote further down, and the number of that note.
// Other formats hold no text for either.
void DropNoteNumbers(std::vector<PdfLine>& lines) {
  for (auto line = lines.begin(); line != lines.end(); ++line) {
    std::string& text = line->text;
    for (size_t at = 0; (at = text.find(kRaisedNumber, at)) != std::string::npos;) {
      text[at] = ' ';
      const std::string_view number = LeadingDigits(std::string_view(text).substr(at + 1));
      const auto note = std::find_if(line + 1, lines.end(), [&](const PdfLine& later) {
        const bool set_apart = later.size < 0.95F * line->size ||
                               later.baseline - (&later - 1)->baseline > 1.8F * later.size;
        return set_apart && later.baseline > line->baseline && LeadingDigits(later.text) == number;
      });
      if (number.empty() || note == lines.end()) continue;
      note->text.erase(0, note->text.find_first_not_of(". \t", number.size()));
      text.erase(at, number.size() + 1);
    }
  }
  std::erase_if(lines, [](const PdfLine& line) { return line.text.empty(); });
}

}  // namespace

std::vector<PdfLine> ReadLines(std::span<const Glyph> glyphs) {
  int64_t balance = 0;
  for (const Glyph& glyph : glyphs) {
    if (u_isalpha(static_cast<UChar32>(glyph.text[0])) != 0)
      balance += IsRightToLeft(glyph.text[0]) ? 1 : -1;
  }
  const bool right_to_left = balance > 0;
  const std::vector<GlyphRun> runs = SplitIntoRuns(glyphs);
  RunList drawn;
  for (const GlyphRun& run : runs) drawn.push_back(&run);
  const PageOrder page(drawn, right_to_left);

  std::vector<PdfLine> lines;
  for (auto next = page.order().begin(); next != page.order().end();) {
    PdfLine line{.baseline = (*next)->baseline, .size = (*next)->size};
    std::vector<GlyphRun> pieces = {**next++};
    for (; next != page.order().end() &&
           OnOneLine(line.baseline, line.size, (*next)->baseline, (*next)->size);
         ++next) {
      if ((*next)->glyphs.size() > pieces.back().glyphs.size()) {
        line.baseline = (*next)->baseline;
        line.size = (*next)->size;
      }
      pieces.push_back(**next);
    }
    line.text = LineText(std::move(pieces), right_to_left);
    if (!line.text.empty()) lines.push_back(std::move(line));
  }
  DropNoteNumbers(lines);
  return lines;
}

}  // namespace reprise::io::pdf
