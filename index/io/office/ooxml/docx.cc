// Word's files.
#include <charconv>

#include "index/base/ascii.h"
#include "index/io/formats/html.h"
#include "index/io/office/common/embedded.h"
#include "index/io/office/common/field.h"
#include "index/io/office/common/pictures.h"
#include "index/io/office/common/symbol_font.h"
#include "index/io/office/ooxml/data_bindings.h"
#include "index/io/office/ooxml/drawing.h"
#include "index/io/office/ooxml/table_regions.h"
#include "index/io/office/ooxml/word_shapes.h"
#include "index/io/office/ooxml/word_styles.h"

namespace reprise::io::office::ooxml {
namespace {

uint32_t HexNumber(std::string_view hex, uint32_t otherwise) {
  std::from_chars(hex.begin(), hex.end(), otherwise, 16);
  return otherwise;
}

// A character given by its code in a font.
std::string SymbolText(pugi::xml_node symbol) {
  const uint32_t code = HexNumber(Attribute(symbol, "char"), ' ');
  if (Attribute(symbol, "font") == "Symbol") return SymbolCharacter(code);
  std::string text;
  base::AppendUtf8(code, text);
  return text;
}

bool IsDeleted(pugi::xml_node properties) {
  return !Child(properties, "del").empty() || !Child(properties, "moveFrom").empty();
}

TableLook WordTableLook(pugi::xml_node look) {
  constexpr uint32_t kUsualLook = 0x04A0;
  // Word 2007 has only the mask.
  const uint32_t mask = HexNumber(Attribute(look, "val"), kUsualLook);
  const auto has = [&](std::string_view name, uint32_t bit) {
    return Attribute(look, name).empty() ? (mask & bit) != 0 : IsTrue(Attribute(look, name));
  };
  return {has("firstRow", 0x20),    has("lastRow", 0x40),   has("firstColumn", 0x80),
          has("lastColumn", 0x100), !has("noHBand", 0x200), !has("noVBand", 0x400)};
}

// The entry that a form's drop-down list shows.
std::string_view ChosenEntry(pugi::xml_node list) {
  size_t index = CountIn(ValueOf(list, "result"));
  for (const pugi::xml_node entry : list) {
    if (LocalName(entry) == "listEntry" && index-- == 0) return Attribute(entry, "val");
  }
  return {};
}

class WordReader {
 public:
  WordReader(OfficeFile& file, const std::string& main)
      : file_(file),
        main_(main),
        part_(main),
        theme_(file.parts.OptionalRoot(LinkedPart("theme"))),
        settings_(file.parts.OptionalRoot(LinkedPart("settings"))),
        styles_(file.parts.Root(LinkedPart("styles")), MappedTheme()) {}

  absl::StatusOr<Extract> Read() && {
    const pugi::xml_node root = file_.parts.Root(main_);
    const pugi::xml_node body = Child(root, "body");
    ReadPage(Child(root, "background"), Descend(body, {"sectPr", "pgSz"}));
    for (const char* kind : {"footnotes", "endnotes"}) {
      for (const pugi::xml_node note : file_.parts.Root(LinkedPart(kind))) {
        notes_[{LocalName(note), Attribute(note, "id")}] = note;
      }
    }
    bool page_ended = false;
    for (const pugi::xml_node block : body) {
      if (page_ended) floating_.EndPage();
      page_ended = AddFloatingShapes(block, theme_, page_size_, floating_);
      VisitNode(block, page_, 0);
    }
    bindings_.AddStaleValues(file_, main_);
    for (const char* kind : {"header", "footer"}) {
      for (const std::string& name : file_.AllLinked(main_, kind)) {
        part_ = name;
        const Diversion margin(file_.output, Place::kMargin);
        VisitChildren(file_.parts.Take(name), page_, 0);
      }
    }
    part_ = LinkedPart("comments");
    for (const pugi::xml_node comment : file_.parts.OptionalRoot(part_)) {
      const Diversion diversion(file_.output, Place::kComment);
      VisitChildren(comment, page_, 0);
    }
    return std::move(file_.output).Finish();
  }

 private:
  struct Table {
    std::string_view style;
    TableLook look;
    Rank row;
    Rank cell;
    bool in_row = false;
  };

  TextBuilder& text() { return file_.output.text(); }

  std::string LinkedPart(const std::string& type) const {
    const std::string name = file_.Linked(main_, type);
    return name.empty() ? ResolvePart(main_, type + ".xml") : name;
  }

  const Theme& MappedTheme() {
    theme_.Map(Child(settings_, "clrSchemeMapping"));
    return theme_;
  }

  void ReadPage(pugi::xml_node background, pugi::xml_node size) {
    page_.paper = kWhite;
    const pugi::xml_node shown = Child(settings_, "displayBackgroundShape");
    if (settings_.empty() || (!shown.empty() && !IsFalse(Attribute(shown, "val")))) {
      const bool is_picture = !Descend(background, {"background", "fill"}).empty();
      page_.paper =
          is_picture ? kUnknownColor : styles_.ColorOf(background, "color").value_or(kWhite);
    }
    page_ = page_.With(styles_.defaults());
    for (const char* side : {"w", "h"}) {
      page_size_ = std::max(page_size_, WordPoints(Attribute(size, side)).value_or(0));
    }
  }

  TextStyle Styled(const TextStyle& outer, pugi::xml_node properties, std::string_view id) const {
    return outer.With(styles_.OfStyle(id)).With(styles_.OfProperties(properties));
  }

  void Append(std::string_view run, const TextStyle& style) {
    text().Append(run, floating_.SightOf(run, style, style.paper == page_.paper, in_text_box_));
  }

  void VisitChildren(pugi::xml_node node, const TextStyle& style, int depth) {
    if (!text().MayEnter(depth)) return;
    for (const pugi::xml_node child : node) VisitNode(child, style, depth);
  }

  void VisitNode(pugi::xml_node node, const TextStyle& style, int depth) {
    if (node.type() == pugi::node_element && !VisitCharacters(node, style) &&
        !VisitReference(node, style)) {
      Visit(node, style, depth + 1);
    }
  }

  // These two return false for an element whose children are to be read.
  bool VisitCharacters(pugi::xml_node node, const TextStyle& style) {
    const std::string_view name = LocalName(node);
    if (name == "t") {
      for (const pugi::xml_node piece : node) Append(piece.value(), style);
    } else if (name == "tab" || name == "ptab") {
      if (style.vanished != true) text().Add(Gap::kTab);
    } else if (name == "br" || name == "cr") {
      if (style.vanished != true) text().Add(Gap::kLine);
    } else if (name == "noBreakHyphen") {
      Append("-", style);
    } else if (name == "sym") {
      Append(SymbolText(node), style);
    } else if (name == "instrText") {
      field_code_ += node.child_value();
    } else if (name == "fldChar") {
      VisitFieldMark(node, style);
    } else if (name == "sdtPr") {
      bindings_.Add(node);
    } else if (name == "docPr") {
      file_.output.AddDescription(Attribute(node, "descr"));
    } else {
      return name.ends_with("Pr") || base::IsOneOf(name, {"del", "moveFrom", "rt", "tblGrid"});
    }
    return true;
  }

  bool VisitReference(pugi::xml_node node, const TextStyle& style) {
    const std::string_view name = LocalName(node);
    const bool vanished = style.vanished == true;
    if (name == "altChunk") {
      AppendChunk(file_.Target(part_, LinkId(node)));
    } else if (name == "subDoc") {
      RemarkOnLinkedFile(file_.output);
    } else if (name == "contentPart") {
      file_.output.Remark("its handwriting was not read");
    } else if (name == "blip" || name == "imagedata") {
      // Word leaves an empty imagedata in many a plain shape.
      if (vanished || (name == "imagedata" && LinkId(node).empty())) return true;
      const std::string_view picture = PictureBytes(file_, part_, node);
      file_.output.AddPicture(picture, frame_.width, frame_.height);
      if (frame_.over_text && IsOpaquePicture(picture)) {
        file_.output.AddCover(frame_.width, frame_.height);
      }
    } else if (name == "object") {
      pugi::xml_node object = Child(node, "OLEObject");
      if (object.empty()) object = Child(node, "objectEmbed");
      return !object.empty() && !vanished && AddLinkedObject(file_, part_, object);
    } else if (name == "textpath") {
      AddToAppendix(Attribute(node, "string"), {.vanished = vanished});  // WordArt.
    } else if (name == "chart" || name == "relIds") {
      const Diversion appendix(file_.output, Place::kAppendix);
      WriteChartOrDiagram(file_, part_, node, theme_, vanished);
    } else {
      return false;
    }
    return true;
  }

  void AddToAppendix(std::string_view lines, const TextStyle& style) {
    if (lines.empty()) return;
    const Diversion appendix(file_.output, Place::kAppendix);
    AppendLines(lines, style.sight(), text());
  }

  void VisitFieldMark(pugi::xml_node mark, const TextStyle& style) {
    const std::string_view type = Attribute(mark, "fldCharType");
    text().SetPurpose(type == "begin" ? Purpose::kField : Purpose::kUnknown);
    AddToAppendix(ChosenEntry(Descend(mark, {"ffData", "ddList"})), style);
    if (type == "end") AddToAppendix(TextShownByField(field_code_), style);
    field_code_.clear();
  }

  void Visit(pugi::xml_node node, const TextStyle& style, int depth) {
    const std::string_view name = LocalName(node);
    if (name == "r") {
      const pugi::xml_node properties = Child(node, "rPr");
      VisitChildren(node, Styled(style, properties, ValueOf(properties, "rStyle")), depth);
    } else if (name == "p") {
      VisitParagraph(node, style, depth);
    } else if (name == "tbl") {
      VisitTable(node, style, depth);
    } else if (name == "tr") {
      VisitRow(node, style, depth);
    } else if (name == "tc") {
      VisitCell(node, style, depth);
    } else if (name == "footnoteReference" || name == "endnoteReference") {
      VisitNote(name.substr(0, name.find('R')), Attribute(node, "id"), depth);
    } else if (name == "txbxContent") {
      const bool outer = std::exchange(in_text_box_, true);
      const TextStyle box{
          .ink = page_.ink.value_or(kUnknownColor) == kUnknownColor ? shape_ink_ : page_.ink,
          .paper = style.paper,
          .vanished = style.vanished};
      VisitAside(node, page_.With(box), depth);
      in_text_box_ = outer;
    } else if (name == "wsp" || IsWordFrame(node)) {
      VisitShape(node, style, depth);
    } else {
      VisitChildren(name == "AlternateContent" ? ChosenBranch(node) : node, style, depth);
    }
  }

  void VisitParagraph(pugi::xml_node node, const TextStyle& outer, int depth) {
    const pugi::xml_node properties = Child(node, "pPr");
    const std::string_view id = styles_.StyleOfParagraph(properties);
    ParagraphFormat format = styles_.FormatOfParagraph(properties);
    if (table_.in_row) format.in_list_or_table = true;
    text().SetParagraph(format);
    text().SetPurpose(styles_.IsFormMarker(id) ? Purpose::kInterface : Purpose::kUnknown);
    TextStyle style = Styled(outer, properties, id);
    const pugi::xml_node frame = Child(properties, "framePr");
    if (IsOffPage(format.indent.value_or(0), page_size_) ||
        IsOffPage(WordPoints(Attribute(frame, "x")).value_or(0), page_size_) ||
        WordPoints(Attribute(frame, "y")) > page_size_) {
      style.scale = 0;
    }
    floating_.EndParagraph();
    VisitChildren(node, style, depth);
    if (!IsDeleted(Child(properties, "rPr"))) text().Add(Gap::kParagraph);
  }

  void VisitTable(pugi::xml_node node, const TextStyle& style, int depth) {
    const pugi::xml_node properties = Child(node, "tblPr");
    const Table outer = std::exchange(table_, {.style = ValueOf(properties, "tblStyle"),
                                               .look = WordTableLook(Child(properties, "tblLook")),
                                               .in_row = table_.in_row});
    VisitChildren(node, Styled(style, properties, table_.style), depth);
    table_ = outer;
    text().EndTable();
  }

  void VisitRow(pugi::xml_node node, const TextStyle& outer, int depth) {
    const pugi::xml_node properties = Child(node, "trPr");
    if (IsDeleted(properties)) return;
    if (!Child(properties, "tblHeader").empty() && table_.row.index == 1) table_.row.index = 0;
    table_.row.is_last = IsLastOfItsKind(node);
    table_.cell = {};
    TextStyle style = outer.With(styles_.OfProperties(Child(node, "tblPrEx")));
    // A row of a fixed height cuts off its text, whatever the height of the lines.
    if (styles_.OfProperties(properties).sight() == Sight::kGone) style.scale = 0;
    const bool was_in_row = std::exchange(table_.in_row, true);
    VisitChildren(node, style, depth);
    table_.in_row = was_in_row;
    ++table_.row.index;
    text().EndRow();
  }

  void VisitCell(pugi::xml_node node, TextStyle style, int depth) {
    table_.cell.is_last = IsLastOfItsKind(node);
    if (!table_.style.empty()) {
      for (const std::string_view region : RegionsOf(table_.look, table_.row, table_.cell)) {
        style = style.With(styles_.OfRegion(table_.style, region));
      }
    }
    const pugi::xml_node properties = Child(node, "tcPr");
    TextStyle own = styles_.OfProperties(properties);
    // A cell without shading has none of its table's either.
    if (own.paper == kTransparent && style.paper != page_.paper) own.paper = kUnknownColor;
    // The cell above is drawn in the place of one that continues it.
    const pugi::xml_node merge = Child(properties, "vMerge");
    if (!merge.empty() && Attribute(merge, "val") != "restart" && table_.row.index > 0)
      own.scale = 0;
    VisitChildren(node, style.With(own), depth);
    ++table_.cell.index;
    text().EndCell();
  }

  void VisitShape(pugi::xml_node node, TextStyle style, int depth) {
    const WordFrame outer = frame_;
    if (IsWordFrame(node)) frame_ = FrameOf(node, outer, page_size_);
    if (frame_.hidden) style.vanished = true;
    const Paint fill = FillOfWordShape(node, theme_).value_or(Paint());
    if (fill.color != kTransparent) {
      const bool as_before = !Contrasts(fill.color, style.paper.value_or(kWhite));
      style.paper = fill.opaque || as_before ? fill.color : kUnknownColor;
    }
    const pugi::xml_node box = Child(node, LocalName(node) == "wsp" ? "txbx" : "textbox");
    const bool is_plain = base::IsOneOf(LocalName(node), {"wsp", "rect"});
    if (fill.opaque && is_plain && frame_.over_text && !frame_.hidden && !IsInGroup(node) &&
        formats::IsAllSpace(TextBelow(box))) {
      file_.output.AddCover(frame_.width, frame_.height);
    }
    const std::optional<Paint> ink = theme_.ColorIn(Descend(node, {"style", "fontRef"}));
    shape_ink_ = ink ? std::optional(ink->color) : std::nullopt;
    VisitChildren(node, style, depth);
    shape_ink_.reset();
    frame_ = outer;
  }

  static bool IsInGroup(pugi::xml_node shape) {
    return base::IsOneOf(LocalName(shape.parent()), {"wgp", "grpSp", "wpc", "group"});
  }

  void VisitNote(std::string_view kind, std::string_view id, int depth) {
    // Taking the note out means that it is read once, even if it refers to itself.
    const auto note = notes_.extract({kind, id});
    if (note.empty()) return;
    const std::string outer = std::exchange(part_, LinkedPart(std::string(kind) + "s"));
    VisitAside(note.mapped(), page_, depth);
    part_ = outer;
  }

  void VisitAside(pugi::xml_node node, const TextStyle& style, int depth) {
    text().BeginNote();
    VisitChildren(node, style, depth);
    text().EndNote();
  }

  // Another file, which Word merges in when it opens this one.
  void AppendChunk(const std::string& name) {
    if (!file_.parts.Has(name)) return RemarkOnLinkedFile(file_.output);
    if (!file_.parts.IsFirstUse(name)) return;
    std::string bytes(file_.parts.Bytes(name));
    if (base::IsOneOf(name.substr(name.rfind('.') + 1), {"htm", "html", "xhtml"})) {
      formats::AppendHtml(formats::DecodeHtml(std::move(bytes), "", text()), text());
    } else {
      text().AddAttachment(name.substr(name.rfind('/') + 1), std::move(bytes));
    }
  }

  OfficeFile& file_;
  std::string main_;
  std::string part_;  // The one that is being read.
  Theme theme_;
  pugi::xml_node settings_;
  WordStyles styles_;
  // By kind and id.
  std::map<std::pair<std::string_view, std::string_view>, pugi::xml_node> notes_;
  TextStyle page_;
  double page_size_ = kUsualPageSize;
  FloatingShapes floating_;
  DataBindings bindings_;

  Table table_;
  WordFrame frame_;
  std::optional<Color> shape_ink_;  // What the shape's style gives to text of automatic colour.
  bool in_text_box_ = false;
  std::string field_code_;  // Since the last mark of a field.
};

}  // namespace

absl::StatusOr<Extract> ExtractDocx(OfficeFile& file, const std::string& main) {
  return WordReader(file, main).Read();
}

}  // namespace reprise::io::office::ooxml
