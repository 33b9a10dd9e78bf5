// The groups and environments that are open in a LaTeX document, and what they do to its text.

#ifndef REPRISE_INDEX_IO_MARKUP_TEX_PAGE_H_
#define REPRISE_INDEX_IO_MARKUP_TEX_PAGE_H_

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "index/io/formats/text_builder.h"
#include "index/io/markup/tex_commands.h"
#include "index/io/markup/tex_look.h"

namespace reprise::io::markup {

class TexPage {
 public:
  explicit TexPage(formats::TextBuilder& text) : text_(text) {}

  // A group in braces has no `environment`. A mismatched end is passed over.
  void Open(TexEffect effect, std::string environment = "");
  void Close(std::string_view environment = "");
  void CloseAll();

  void Write(std::string_view characters);
  void Add(formats::Gap gap);
  void EndCell();
  // Or a line, outside a table.
  void EndRow();
  // Gives the cells of the open table a background that is not known.
  void ShadeTable() {
    groups_.back().look.paper = groups_.back().cell_look.paper = formats::kUnknownColor;
  }

  // A change for an argument applies to the open group.
  void Change(const TexLookChange& look);
  formats::Look look() const;

  // In the preamble nothing is written, except in groups that Reveal() has been called in.
  void SetPreamble(bool in_preamble);
  bool is_silent() const { return top().silent; }
  void Reveal() { groups_.back().silent = false; }

  bool in_math() const { return top().math; }
  void SetMath(bool math) { groups_.back().math = math; }
  bool in_drawing() const { return top().drawing; }

 private:
  struct Group {
    TexEffect effect = TexEffect::kNone;
    std::string environment;
    formats::Look look{.ink = 0, .paper = formats::kTransparent};  // The page shows through.
    formats::ParagraphFormat paragraph;
    bool silent = false;
    bool math = false;
    bool drawing = false;
    // Of a table: the look at the start of each cell, and any colour of the current row.
    formats::Look cell_look;
    std::optional<formats::Color> row_paper;
  };

  const Group& top() const { return groups_.back(); }
  void Pop();
  void FollowDrawing(std::string_view characters);

  formats::TextBuilder& text_;
  std::vector<Group> groups_ = {Group()};
  formats::Color paper_ = formats::kWhite;
  std::string statement_;  // Of a drawing, since its last semicolon.
};

}  // namespace reprise::io::markup

#endif  // REPRISE_INDEX_IO_MARKUP_TEX_PAGE_H_
