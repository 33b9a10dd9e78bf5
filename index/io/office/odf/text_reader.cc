#include "index/io/office/odf/text_reader.h"

#include "index/base/ascii.h"
#include "index/io/office/common/embedded.h"
#include "index/io/office/common/pictures.h"

namespace reprise::io::office::odf {
namespace {

double LengthOf(pugi::xml_node node, std::string_view attribute) {
  return Length(Attribute(node, attribute)).value_or(0);
}

// Whether a field in the paragraph hides all of it.
bool HasHidingField(pugi::xml_node paragraph) {
  bool hidden = false;
  Walk(paragraph, [&](pugi::xml_node node) {
    hidden |= LocalName(node) == "hidden-paragraph" && Attribute(node, "is-hidden") == "true";
    return LocalName(node) == "span";
  });
  return hidden;
}

}  // namespace

bool IsShape(pugi::xml_node node) {
  return base::IsOneOf(LocalName(node), {"frame", "custom-shape", "rect", "ellipse", "circle",
                                         "polygon", "regular-polygon", "path", "caption", "line",
                                         "polyline", "connector", "measure"});
}

void WriteText(const Document& document, int depth) {
  TextReader(document, document.styles).ReadBody(document.body, depth);
  TextReader::ReadMargins(document, depth);
}

void TextReader::ReadMargins(const Document& document, int depth) {
  for (const pugi::xml_node master : document.masters) {
    for (const pugi::xml_node margin : master) {
      const std::string_view name = LocalName(margin);
      if ((!name.starts_with("header") && !name.starts_with("footer")) ||
          Attribute(margin, "display") == "false") {
        continue;
      }
      const Diversion diversion(document.output, Place::kMargin);
      TextReader(document, document.master_styles)
          .Read(margin, document.master_styles.page(), depth);
    }
  }
}

void TextReader::ReadBody(pugi::xml_node body, int depth) {
  const pugi::xml_node blocks = Child(body, "text").empty() ? body : Child(body, "text");
  for (const pugi::xml_node block : blocks) {
    if (IsText(block)) continue;
    AddFloatingShapes(block);
    Visit(block, styles_.page(), false, depth + 1);
  }
}

void TextReader::Read(pugi::xml_node node, const TextStyle& style, int depth, Judge judge) {
  judge_ = std::move(judge);
  VisitChildren(node, style, false, depth);
}

void TextReader::ReadShapes(pugi::xml_node node, const TextStyle& style, int depth) {
  for (const pugi::xml_node child : node) {
    if (!IsShape(child) && !base::IsOneOf(LocalName(child), {"g", "a", "annotation"})) continue;
    text().BeginNote();
    Visit(child, style, false, depth + 1);
    text().EndNote();
  }
}

void TextReader::AddFloatingShapes(pugi::xml_node block) {
  const auto add = [&](pugi::xml_node node) {
    if (!IsShape(node)) return;
    const Styles::Name style = Styles::Of(node);
    const bool is_picture = !Child(node, "image").empty();
    const bool behind = styles_.Property(style, "wrap") == "run-through" ||
                        styles_.Property(Styles::Of(node.parent()), "run-through") == "background";
    floating_.Add(
        is_picture ? kUnknownColor : styles_.FillOf(style, LocalName(node) != "frame").color,
        LengthOf(node, "width"), LengthOf(node, "height"),
        behind && Attribute(node, "anchor-type") != "as-char");
  };
  // Shapes that are anchored to a page come before all the text, which says nothing of their page.
  if (styles_.Property(Styles::Of(block), "break-before") == "page" ||
      !Child(block, "soft-page-break").empty()) {
    floating_.EndPage();
  }
  add(block);
  Walk(block, [&](pugi::xml_node node) {
    add(node);
    return true;
  });
}

void TextReader::VisitChildren(pugi::xml_node node, const TextStyle& style, bool in_paragraph,
                               int depth) {
  if (!text().MayEnter(depth)) return;
  for (const pugi::xml_node child : node) {
    if (!IsText(child)) {
      Visit(child, style, in_paragraph, depth + 1);
    } else if (in_paragraph) {
      const bool on_page = style.paper == styles_.page().paper;
      const Sight sight =
          judge_ ? judge_(style) : floating_.SightOf(child.value(), style, on_page, in_text_box_);
      text().AppendWords(child.value(), sight);
    }
  }
}

TextStyle TextReader::StyleOf(pugi::xml_node node, const TextStyle& outer) const {
  TextStyle style = outer;
  const std::string_view name = LocalName(node);
  if (const Styles::Name own = Styles::Of(node); !own.name.empty()) {
    // On a slide, a paragraph's style repeats the fill of its shape.
    const bool has_fill = own.family != "text" && !(judge_ && own.family == "paragraph");
    const Paint fill = has_fill ? styles_.FillOf(own, IsShape(node) && name != "frame") : Paint();
    if (fill.color != kTransparent) {
      const bool as_before = !judge_ && !Contrasts(fill.color, outer.paper.value_or(kWhite));
      style.paper = fill.opaque || as_before ? fill.color : kUnknownColor;
    }
    style = style.With(styles_.TextOf(own));
    if (name == "table-row" &&
        TextStyle{.line_height = Length(styles_.Property(own, "row-height"))}.sight() ==
            Sight::kGone &&
        styles_.Property(own, "use-optimal-row-height") != "true" && !judge_) {
      style.vanished = true;
    }
  }
  const std::string_view hidden = Attribute(node, "is-hidden");
  if ((name == "section" && (Attribute(node, "display") == "none" ||
                             (Attribute(node, "display") == "condition" && hidden == "true"))) ||
      (name == "hidden-text" && hidden != "false") || name == "covered-table-cell") {
    style.vanished = true;
  }
  return style;
}

void TextReader::Visit(pugi::xml_node node, const TextStyle& outer, bool in_paragraph, int depth) {
  const std::string_view name = LocalName(node);
  if (name == "annotation") {
    const Diversion comment(document_.output, Place::kComment);
    for (const pugi::xml_node child : node) {
      if (base::IsOneOf(LocalName(child), {"p", "list"})) text().Append(TextBelow(child));
    }
    return;
  }
  if (name == "forms") return VisitForms(node);
  if (name == "section" && !Child(node, "section-source").empty() && Child(node, "p").empty()) {
    RemarkOnLinkedFile(document_.output);
  }
  if (base::IsOneOf(name, {"tracked-changes", "note-citation", "ruby-text", "binary-data", "desc",
                           "number", "script", "object"}) ||
      name.ends_with("-source") || std::string_view(node.name()) == "svg:title") {
    return;
  }
  const TextStyle style = StyleOf(node, outer);
  if (name == "s" || name == "tab" || name == "line-break") {
    if (style.vanished != true)
      text().Add(name == "s" ? Gap::kSpace : name == "tab" ? Gap::kTab : Gap::kLine);
  } else if (name == "note-body") {
    text().BeginNote();
    VisitChildren(node, styles_.page(), false, depth);
    text().EndNote();
  } else if (IsShape(node)) {
    VisitShape(node, style, in_paragraph && (name == "frame" || name == "custom-shape"), depth);
  } else if (name == "p" || name == "h") {
    VisitParagraph(node, style, depth);
  } else {
    const bool was_inside = in_list_or_table_;
    in_list_or_table_ |= base::IsOneOf(name, {"list", "table", "index-body"});
    VisitChildren(node, style, in_paragraph && name != "note", depth);
    in_list_or_table_ = was_inside;
    if (name == "table-cell") text().EndCell();
    if (name == "table-row") text().EndRow();
    if (name == "table") text().EndTable();
  }
}

void TextReader::VisitParagraph(pugi::xml_node node, TextStyle style, int depth) {
  const std::string_view name = Attribute(node, "style-name");
  ParagraphFormat format = styles_.FormatOf(name);
  if (!format.role) format.role = formats::RoleOfStyle(name);  // The file may not define it.
  if (LocalName(node) == "h" || judge_) format.role = ParagraphRole::kOther;
  format.in_list_or_table = in_list_or_table_;
  if (IsOffPage(format.indent.value_or(0), styles_.page_size()) || HasHidingField(node))
    style.vanished = true;
  text().SetParagraph(format);
  floating_.EndParagraph();
  VisitChildren(node, style, true, depth);
  text().Add(Gap::kParagraph);
}

void TextReader::VisitShape(pugi::xml_node node, TextStyle style, bool as_note, int depth) {
  const double width = LengthOf(node, "width");
  const double height = LengthOf(node, "height");
  const Styles::Name name = Styles::Of(node);
  // Writer keeps a frame on its page, but not a drawn shape. A sheet has no edge.
  const bool may_leave = LocalName(node) != "frame" && Child(document_.body, "spreadsheet").empty();
  if (Attribute(node, "display") == "none" || Attribute(node, "display") == "printer" ||
      (may_leave &&
       IsOffPage(LengthOf(node, "x") + std::min(width, std::max(-LengthOf(node, "x"), 0.0)),
                 styles_.page_size()))) {
    style.vanished = true;
  }
  // Its lines are not those of the paragraph that it is anchored in.
  style.line_height = 0;
  if (!Child(node, "image").empty()) style.paper = kUnknownColor;
  WriteFrameObject(document_, node, style.vanished == true, depth);
  if (styles_.Property(name, "wrap") == "run-through" &&
      styles_.Property(name, "run-through") == "foreground" &&
      Attribute(node, "anchor-type") != "as-char" && style.vanished != true) {
    const pugi::xml_node image = Child(node, "image");
    const bool covers = image.empty()
                            ? styles_.FillOf(name).opaque && formats::IsAllSpace(TextBelow(node))
                            : IsOpaquePicture(ImageBytes(document_, image));
    if (covers) document_.output.AddCover(width, height);
  }
  const bool was_in_box = std::exchange(in_text_box_, true);
  if (as_note) text().BeginNote();
  VisitChildren(node, style, false, depth);
  if (as_note) text().EndNote();
  in_text_box_ = was_in_box;
}

// What was typed into the fields of a form.
void TextReader::VisitForms(pugi::xml_node forms) {
  Walk(forms, [&](pugi::xml_node control) {
    const std::string_view name = LocalName(control);
    if (!base::IsOneOf(name, {"text", "textarea", "formatted-text", "combobox", "fixed-text"}))
      return true;
    std::string lines(Attribute(control, name == "fixed-text" ? "label" : "current-value"));
    for (const pugi::xml_node paragraph : control) {
      if (LocalName(paragraph) == "p" && Attribute(control, "current-value").empty())
        lines += "\n" + TextBelow(paragraph);
    }
    document_.output.AddAppendix(lines);
    return false;
  });
}

}  // namespace reprise::io::office::odf
