// PowerPoint's files. A slide inherits from a layout, and that from a master.
#include <numbers>
#include <set>

#include "index/base/ascii.h"
#include "index/io/office/common/pictures.h"
#include "index/io/office/ooxml/drawing.h"
#include "index/io/office/ooxml/table_regions.h"

namespace reprise::io::office::ooxml {
namespace {

// A slide, a layout or a master, or one of those for notes.
struct SlidePart {
  std::string name;
  pugi::xml_node root;

  pugi::xml_node shapes() const { return Descend(root, {"cSld", "spTree"}); }
};

// The element that holds a shape's id, name and placeholder.
pugi::xml_node IdentityOf(pugi::xml_node shape) {
  return shape.find_child([](pugi::xml_node child) { return LocalName(child).starts_with("nv"); });
}

pugi::xml_node PlaceholderOf(pugi::xml_node shape) {
  return Descend(IdentityOf(shape), {"nvPr", "ph"});
}

// The kind of the master's placeholder that this one stems from.
std::string_view KindOf(pugi::xml_node placeholder) {
  const std::string_view type = Attribute(placeholder, "type");
  if (type == "ctrTitle") return "title";
  return base::IsOneOf(type, {"title", "dt", "ftr", "hdr", "sldNum", "sldImg"}) ? type : "body";
}

pugi::xml_node FindPlaceholder(const SlidePart& part, pugi::xml_node wanted, bool by_index) {
  pugi::xml_node same_kind;
  for (const pugi::xml_node shape : part.shapes()) {
    const pugi::xml_node placeholder = PlaceholderOf(shape);
    if (placeholder.empty() || KindOf(placeholder) != KindOf(wanted)) continue;
    if (by_index && Attribute(placeholder, "idx") == Attribute(wanted, "idx")) return shape;
    if (same_kind.empty()) same_kind = shape;
  }
  return same_kind;
}

pugi::xml_node TransformOf(pugi::xml_node shape) {
  for (const pugi::xml_node holder : {Child(shape, "spPr"), Child(shape, "grpSpPr"), shape}) {
    if (const pugi::xml_node transform = Child(holder, "xfrm")) return transform;
  }
  return {};
}

double RadiansOf(pugi::xml_node transform) {
  return NumberIn(Attribute(transform, "rot")) / 60'000 * std::numbers::pi / 180;
}

Box Bounds(const Box& box, pugi::xml_node transform) {
  return box.Turned(RadiansOf(transform), box.x + box.width / 2, box.y + box.height / 2);
}

// Reads one slide, or its notes.
class SlideReader {
 public:
  // `lineage` has the slide, then its layout if it has one, and last its master.
  SlideReader(OfficeFile& file, pugi::xml_node presentation, pugi::xml_node table_styles,
              std::vector<SlidePart> lineage)
      : file_(file),
        presentation_(presentation),
        table_styles_(table_styles),
        lineage_(std::move(lineage)),
        is_notes_(LocalName(lineage_.front().root) == "notes"),
        theme_(ThemeOfLineage()),
        canvas_(Page(), Background()) {}

  void Read(bool hidden) {
    Walk(Child(lineage_.front().root, "timing"), [&](pugi::xml_node node) {
      if (LocalName(node) == "spTgt") animated_.insert(Attribute(node, "spid"));
      return true;
    });
    size_t shown = 1;
    while (shown < lineage_.size() &&
           !IsFalse(Attribute(lineage_[shown - 1].root, "showMasterSp"))) {
      ++shown;
    }
    while (shown-- > 0) {
      const SlidePart& part = lineage_[shown];
      Collect(part.shapes(), {.part = &part, .hidden = hidden && shown == 0}, 0);
    }
    // The shapes of a layout or a master are the same on every slide, like a running head.
    std::set<const SlidePart*> new_parts;
    for (const SlidePart& part : lineage_) {
      if (&part == &lineage_.front() || file_.parts.IsFirstUse(part.name)) new_parts.insert(&part);
    }
    for (const Shape& shape : shapes_) {
      if (!new_parts.contains(shape.within.part)) continue;
      const pugi::xml_node placeholder = PlaceholderOf(shape.node);
      std::optional<Diversion> margin;
      if (shape.within.part != &lineage_.front() ||
          base::IsOneOf(KindOf(placeholder), {"dt", "ftr", "hdr", "sldNum"})) {
        margin.emplace(file_.output, Place::kMargin);
      }
      Write(shape);
    }
  }

 private:
  // What the groups around a shape do to it.
  struct Surroundings {
    const SlidePart* part = nullptr;
    bool hidden = false;
    bool animated = false;
    // The bounds of a group that is turned or mirrored, which stand for those of its shapes.
    std::optional<Box> bounds;
    double scale_x = 1, scale_y = 1, shift_x = 0, shift_y = 0;

    Box Place(const Box& box) const {
      return {box.x * scale_x + shift_x, box.y * scale_y + shift_y, box.width * scale_x,
              box.height * scale_y};
    }
  };

  struct Shape {
    pugi::xml_node node;
    std::vector<pugi::xml_node> ancestors;  // The placeholders that it stems from, nearest first.
    Surroundings within;
    Box box;
    size_t layer = 0;
  };

  Theme ThemeOfLineage() {
    Theme theme(file_.parts.OptionalRoot(file_.Linked(lineage_.back().name, "theme")));
    theme.Map(Child(lineage_.back().root, "clrMap"));
    for (auto part = lineage_.rbegin(); part != lineage_.rend(); ++part) {
      theme.Map(Descend(part->root, {"clrMapOvr", "overrideClrMapping"}));
    }
    return theme;
  }

  Box Page() const {
    const pugi::xml_node size = Child(presentation_, is_notes_ ? "notesSz" : "sldSz");
    constexpr double kLargestSlide = 51'206'400;
    return {.width = NumberIn(Attribute(size, "cx"), kLargestSlide) / kEmusPerPoint,
            .height = NumberIn(Attribute(size, "cy"), kLargestSlide) / kEmusPerPoint};
  }

  Color Background() const {
    for (const SlidePart& part : lineage_) {
      const pugi::xml_node background = Descend(part.root, {"cSld", "bg"});
      std::optional<Paint> fill = theme_.FillIn(Child(background, "bgPr"));
      if (!fill) fill = theme_.ReferredFill(Child(background, "bgRef"));
      if (fill)
        return fill->color == kTransparent ? kWhite : fill->opaque ? fill->color : kUnknownColor;
    }
    return theme_.Named("bg1").value_or(kWhite);
  }

  void Collect(pugi::xml_node group, const Surroundings& outer, int depth) {
    if (!file_.output.text().MayEnter(depth)) return;
    for (const pugi::xml_node node : group) {
      const std::string_view name = LocalName(node);
      Surroundings within = outer;
      const pugi::xml_node identity = Child(IdentityOf(node), "cNvPr");
      within.hidden |= IsTrue(Attribute(identity, "hidden"));
      within.animated |=
          outer.part == &lineage_.front() && animated_.contains(Attribute(identity, "id"));
      if (name == "AlternateContent") {
        Collect(ChosenBranch(node), outer, depth + 1);
      } else if (name == "grpSp") {
        Collect(node, Inside(TransformOf(node), within), depth + 1);
      } else if (name == "contentPart") {
        file_.output.Remark("its handwriting was not read");
      } else if (base::IsOneOf(name, {"sp", "pic", "graphicFrame"}) &&
                 (outer.part == &lineage_.front() || PlaceholderOf(node).empty())) {
        AddShape(node, within);
      }
    }
  }

  // A group maps the rectangle of its children onto its own.
  static Surroundings Inside(pugi::xml_node transform, Surroundings within) {
    const Box box = within.Place(BoxOf(transform));
    const auto length = [&](std::string_view child, std::string_view name) {
      return NumberIn(Attribute(Child(transform, child), name)) / kEmusPerPoint;
    };
    if (length("chExt", "cx") > 0 && length("chExt", "cy") > 0) {
      within.scale_x = box.width / length("chExt", "cx");
      within.scale_y = box.height / length("chExt", "cy");
      within.shift_x = box.x - length("chOff", "x") * within.scale_x;
      within.shift_y = box.y - length("chOff", "y") * within.scale_y;
    }
    const bool mirrored =
        IsTrue(Attribute(transform, "flipH")) || IsTrue(Attribute(transform, "flipV"));
    if (!within.bounds && (mirrored || RadiansOf(transform) != 0))
      within.bounds = Bounds(box, transform);
    return within;
  }

  void AddShape(pugi::xml_node node, const Surroundings& within) {
    Shape shape{.node = node, .within = within};
    pugi::xml_node transform = TransformOf(node);
    std::optional<Paint> fill = theme_.FillOfShape(node);
    for (size_t i = 1; i < lineage_.size() && !PlaceholderOf(node).empty(); ++i) {
      const pugi::xml_node ancestor =
          FindPlaceholder(lineage_[i], PlaceholderOf(node), i + 1 < lineage_.size());
      shape.ancestors.push_back(ancestor);
      if (transform.empty()) transform = TransformOf(ancestor);
      if (!fill) fill = theme_.FillOfShape(ancestor);
    }
    if (IsTrue(Attribute(node, "useBgFill"))) fill = Solid(Background());
    if (LocalName(node) == "graphicFrame") fill = {.color = kUnknownColor};
    if (LocalName(node) == "pic") {
      const pugi::xml_node blip = Descend(node, {"blipFill", "blip"});
      const bool see_through =
          !Child(blip, "alphaModFix").empty() || !Child(blip, "clrChange").empty();
      fill = {
          .color = kUnknownColor,
          .opaque = !see_through && IsOpaquePicture(PictureBytes(file_, within.part->name, blip))};
    }
    shape.box = within.Place(BoxOf(transform));
    const pugi::xml_node properties = Child(node, "spPr");
    Canvas::Layer layer{
        .fill = within.hidden ? Paint() : fill.value_or(Paint()),
        .fills_box = !within.bounds && RadiansOf(transform) == 0 &&
                     Child(properties, "custGeom").empty() &&
                     base::IsOneOf(Attribute(Child(properties, "prstGeom"), "prst"), {"", "rect"}),
        .animated = within.animated};
    if (!transform.empty()) layer.box = within.bounds.value_or(Bounds(shape.box, transform));
    // A table is drawn on what lies behind it, and its cells have fills of their own.
    if (!Descend(node, {"graphic", "graphicData", "tbl"}).empty()) {
      shape.layer = canvas_.Add({.box = layer.box, .animated = layer.animated});
      canvas_.Add(layer);
    } else {
      shape.layer = canvas_.Add(layer);
    }
    shapes_.push_back(std::move(shape));
  }

  ShapeText TextOf(const Shape& shape, pugi::xml_node content) {
    constexpr double kDefaultPoints = 18;
    ShapeText text{.base = {.ink = theme_.Named("tx1"),
                            .points = kDefaultPoints,
                            .vanished = shape.within.hidden}};
    const pugi::xml_node master = lineage_.back().root;
    const pugi::xml_node placeholder = PlaceholderOf(shape.node);
    const std::string_view kind = placeholder.empty() ? "" : KindOf(placeholder);
    text.inherited = {Child(presentation_, "defaultTextStyle")};
    if (LocalName(shape.node) == "sp" && (kind == "title" || kind == "body")) {
      text.inherited.push_back(is_notes_
                                   ? Child(master, "notesStyle")
                                   : Descend(master, {"txStyles", std::string(kind) + "Style"}));
    }
    for (auto ancestor = shape.ancestors.rbegin(); ancestor != shape.ancestors.rend(); ++ancestor) {
      text.inherited.push_back(Descend(*ancestor, {"txBody", "lstStyle"}));
    }
    std::vector<pugi::xml_node> styled = {shape.node};
    styled.insert(styled.end(), shape.ancestors.begin(), shape.ancestors.end());
    for (const pugi::xml_node node : styled) {
      const std::optional<Paint> ink = theme_.ColorIn(Descend(node, {"style", "fontRef"}));
      if (ink && !text.of_shape.ink) text.of_shape.ink = ink->color;
    }
    const size_t letters = base::CountCodePoints(base::Trim(TextBelow(content)));
    text.judge = [this, &shape, letters](const TextStyle& style) {
      // Honest slides keep their titles and spare labels off the slide or under a picture.
      const bool aside = canvas_.IsOutOfView(shape.layer, style, letters);
      file_.output.text().SetPurpose(aside ? Purpose::kPanel : Purpose::kUnknown);
      return canvas_.SightOf(shape.layer, style, letters);
    };
    // The pane of the notes shows them in black, whatever their colour and place on a printed page.
    if (is_notes_ && kind == "body") {
      text.judge = [&shape](const TextStyle&) {
        return shape.within.hidden ? Sight::kGone : Sight::kSeen;
      };
    }
    return text;
  }

  void Write(const Shape& shape) {
    Output& output = file_.output;
    const std::string& part = shape.within.part->name;
    if (const pugi::xml_node body = Child(shape.node, "txBody")) {
      WriteTextBody(body, TextOf(shape, body), theme_, output.text());
    }
    const bool hidden = shape.within.hidden || canvas_.IsOutOfView(shape.layer, {}, 0);
    bool wants_picture = !hidden;
    Walk(shape.node, [&](pugi::xml_node node) {
      const std::string_view name = LocalName(node);
      if (name == "cNvPr") output.AddDescription(Attribute(node, "descr"));
      if (name == "tbl") WriteTable(shape, node);
      if (name == "oleObj" && !hidden && AddLinkedObject(file_, part, node)) wants_picture = false;
      if (name == "blip" && wants_picture) {
        output.AddPicture(PictureBytes(file_, part, node), shape.box.width, shape.box.height);
      }
      WriteChartOrDiagram(file_, part, node, theme_, hidden);
      return name != "tbl" && name != "txBody";
    });
    output.text().SetPurpose(Purpose::kUnknown);
  }

  // What one region of a table's style sets.
  TextStyle RegionStyle(pugi::xml_node region) const {
    TextStyle style;
    if (const auto ink = theme_.ColorIn(Child(region, "tcTxStyle"))) style.ink = ink->color;
    std::optional<Paint> fill = theme_.FillIn(Descend(region, {"tcStyle", "fill"}));
    if (!fill) fill = theme_.ReferredFill(Descend(region, {"tcStyle", "fillRef"}));
    if (fill) style.paper = PaperOf(*fill);
    return style;
  }

  static Color PaperOf(const Paint& fill) {
    return fill.opaque || fill.color == kTransparent ? fill.color : kUnknownColor;
  }

  void WriteTable(const Shape& shape, pugi::xml_node table) {
    TextBuilder& text = file_.output.text();
    const pugi::xml_node properties = Child(table, "tblPr");
    const auto has = [&](std::string_view name) { return IsTrue(Attribute(properties, name)); };
    const TableLook look = {has("firstRow"), has("lastRow"), has("firstCol"),
                            has("lastCol"),  has("bandRow"), has("bandCol")};
    const std::string_view id = Child(properties, "tableStyleId").child_value();
    const pugi::xml_node style = table_styles_.find_child(
        [&](pugi::xml_node node) { return !id.empty() && Attribute(node, "styleId") == id; });
    TextStyle whole = RegionStyle(Child(style, "wholeTbl"));
    // PowerPoint knows its own styles without their definitions.
    if (!id.empty() && style.empty()) whole = {.ink = kUnknownColor, .paper = kUnknownColor};
    if (!Child(style, "tblBg").empty()) whole.paper = kUnknownColor;

    ShapeText cell_text = TextOf(shape, table);
    Rank row_rank;
    for (const pugi::xml_node row : table) {
      if (LocalName(row) != "tr") continue;
      row_rank.is_last = IsLastOfItsKind(row);
      Rank cell_rank;
      for (const pugi::xml_node cell : row) {
        if (LocalName(cell) != "tc") continue;
        cell_rank.is_last = IsLastOfItsKind(cell);
        TextStyle& own = cell_text.of_shape = whole;
        for (const std::string_view region : RegionsOf(look, row_rank, cell_rank)) {
          own.Add(RegionStyle(Child(style, region)));
        }
        if (const auto fill = theme_.FillIn(Child(cell, "tcPr"))) own.paper = PaperOf(*fill);
        if (IsTrue(Attribute(cell, "hMerge")) || IsTrue(Attribute(cell, "vMerge")))
          own.vanished = true;
        WriteTextBody(Child(cell, "txBody"), cell_text, theme_, text);
        text.EndCell();
        ++cell_rank.index;
      }
      text.EndRow();
      ++row_rank.index;
    }
    text.EndTable();
  }

  OfficeFile& file_;
  pugi::xml_node presentation_;
  pugi::xml_node table_styles_;
  std::vector<SlidePart> lineage_;
  bool is_notes_;
  Theme theme_;
  Canvas canvas_;
  std::set<std::string_view> animated_;  // The ids of shapes.
  std::vector<Shape> shapes_;
};

// A part, and those that it inherits from by relationships of these types.
std::vector<SlidePart> Lineage(OfficeFile& file, const std::string& name,
                               std::initializer_list<std::string_view> types) {
  std::vector<SlidePart> lineage = {{name, file.parts.Take(name)}};
  for (const std::string_view type : types) {
    const std::string parent = file.Linked(lineage.back().name, type);
    lineage.push_back({parent, file.parts.OptionalRoot(parent)});
  }
  return lineage;
}

}  // namespace

absl::StatusOr<Extract> ExtractPptx(OfficeFile& file, const std::string& main) {
  Output& output = file.output;
  const pugi::xml_node presentation = file.parts.Root(main);
  const pugi::xml_node table_styles = file.parts.OptionalRoot(file.Linked(main, "tableStyles"));
  for (const pugi::xml_node entry : Child(presentation, "sldIdLst")) {
    if (LocalName(entry) != "sldId") continue;
    const std::string name = file.Target(main, LinkId(entry));
    output.text().StartPage();
    std::vector<SlidePart> lineage = Lineage(file, name, {"slideLayout", "slideMaster"});
    const pugi::xml_node slide = lineage.front().root;
    if (slide.empty()) continue;
    const bool hidden = IsFalse(Attribute(slide, "show"));
    if (const pugi::xml_node blip = Descend(slide, {"cSld", "bg", "bgPr", "blipFill", "blip"})) {
      if (!hidden) output.AddPicture(PictureBytes(file, name, blip), 0, 0);
    }
    SlideReader(file, presentation, table_styles, std::move(lineage)).Read(hidden);
    if (const std::string notes = file.Linked(name, "notesSlide"); !notes.empty()) {
      output.text().BeginNote();
      SlideReader(file, presentation, table_styles, Lineage(file, notes, {"notesMaster"}))
          .Read(hidden);
      output.text().EndNote();
    }
    for (const std::string& comments : file.AllLinked(name, "comments")) {
      for (const pugi::xml_node comment : file.parts.Take(comments)) {
        const Diversion diversion(output, Place::kComment);
        output.text().Append(TextBelow(comment));
      }
    }
  }
  return std::move(output).Finish();
}

}  // namespace reprise::io::office::ooxml
