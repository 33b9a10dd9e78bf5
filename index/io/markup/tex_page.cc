#include "index/io/markup/tex_page.h"

#include <algorithm>

#include "index/base/ascii.h"

namespace reprise::io::markup {
namespace {

using formats::Gap;

Gap GapAroundGroup(TexEffect effect) {
  switch (effect) {
    case TexEffect::kNone:
    case TexEffect::kNote:
    case TexEffect::kQuoted:
      return Gap::kNone;
    case TexEffect::kSpace:
    case TexEffect::kMath:
      return Gap::kSpace;
    default:
      return Gap::kParagraph;
  }
}

}  // namespace

void TexPage::Open(TexEffect effect, std::string environment) {
  if (!text_.MayEnter(static_cast<int>(groups_.size()))) return;
  Group group = top();
  group.effect = effect;
  group.environment = std::move(environment);
  // TikZ's labels are the braces after "node", outside any options in brackets.
  if (group.drawing && group.environment.empty() && base::Contains(statement_, "node") &&
      std::ranges::count(statement_, '[') <= std::ranges::count(statement_, ']')) {
    group.drawing = false;
    group.effect = TexEffect::kSpace;
    statement_.clear();
  }
  if (effect == TexEffect::kHeading) group.silent = false;
  if (effect == TexEffect::kHeading || effect == TexEffect::kVerbatim)
    group.paragraph.role = formats::ParagraphRole::kOther;
  if (effect == TexEffect::kQuotation) group.paragraph.role = formats::ParagraphRole::kQuotation;
  if (effect == TexEffect::kShaded) group.look.paper = formats::kUnknownColor;
  if (effect == TexEffect::kMath) group.math = true;
  if (effect == TexEffect::kDrawing) group.drawing = true;
  if (effect == TexEffect::kNote) {
    group.paragraph = {};
    group.look.paper = formats::kTransparent;
    group.silent = group.math = false;
    text_.BeginNote();
  }
  group.cell_look = group.look;
  group.row_paper.reset();
  groups_.push_back(std::move(group));
  Add(GapAroundGroup(top().effect));
  if (effect == TexEffect::kQuoted) Write("“");
}

void TexPage::Pop() {
  const TexEffect effect = top().effect;
  if (effect == TexEffect::kQuoted) Write("”");
  if (effect == TexEffect::kNote) text_.EndNote();
  if (effect == TexEffect::kTable && !top().math) text_.EndTable();
  Add(GapAroundGroup(effect));
  groups_.pop_back();
}

void TexPage::Close(std::string_view environment) {
  size_t group = groups_.size() - 1;
  while (group > 0 && !environment.empty() && groups_[group].environment != environment) --group;
  if (group == 0 || groups_[group].environment != environment) return;
  while (groups_.size() > group) Pop();
}

void TexPage::CloseAll() {
  while (groups_.size() > 1) Pop();
}

formats::Look TexPage::look() const {
  formats::Look look = top().look;
  if (look.paper == formats::kTransparent) look.paper = paper_;
  return look;
}

void TexPage::Write(std::string_view characters) {
  if (top().drawing) return FollowDrawing(characters);
  if (top().silent) return;
  text_.SetParagraph(top().paragraph);
  // Formulas are aligned with phantoms.
  const bool is_spacing =
      top().math && (top().look.ink == formats::kTransparent || top().look.vanished);
  text_.SetPurpose(is_spacing ? formats::Purpose::kInterface : formats::Purpose::kUnknown);
  text_.Append(characters, look().sight());
}

void TexPage::FollowDrawing(std::string_view characters) {
  constexpr size_t kLongestStatement = 1000;
  if (characters == ";" || statement_.size() > kLongestStatement) statement_.clear();
  statement_ += characters;
  // From here on, something may lie behind a label.
  for (const std::string_view paint : {"fill", "shade", "includegraphics"}) {
    if (statement_.ends_with(paint)) groups_.back().look.paper = formats::kUnknownColor;
  }
}

void TexPage::Add(Gap gap) {
  if (gap == Gap::kNone || top().silent) return;
  if (gap == Gap::kSpace && look().sight() == formats::Sight::kGone) {
    text_.AppendWords(" ", formats::Sight::kGone);
  } else {
    text_.Add(top().math ? Gap::kSpace : gap);
  }
}

void TexPage::EndCell() {
  Group& table = groups_.back();
  if (table.effect != TexEffect::kTable || table.math) return Add(Gap::kSpace);
  text_.EndCell();
  table.look = table.cell_look.With({.paper = table.row_paper});
}

void TexPage::EndRow() {
  Group& table = groups_.back();
  if (table.effect != TexEffect::kTable || table.math) return Add(Gap::kLine);
  text_.EndRow();
  table.look = table.cell_look;
  table.row_paper.reset();
}

void TexPage::Change(const TexLookChange& look) {
  if (look.leaves_space) Add(Gap::kSpace);
  if (look.scope == TexLookChange::kPage) {
    paper_ = look.change.paper.value_or(paper_);
    return;
  }
  Group& group = groups_.back();
  if (look.scope == TexLookChange::kRow) group.row_paper = look.change.paper;
  formats::LookChange change = look.change;
  // No colour brings back what is inside a phantom.
  if (group.cell_look.ink == formats::kTransparent ||
      (group.look.ink == formats::kTransparent && change.ink != 0U))
    change.ink.reset();
  group.look = group.look.With(change);
}

void TexPage::SetPreamble(bool in_preamble) {
  for (Group& group : groups_) group.silent = in_preamble;
}

}  // namespace reprise::io::markup
