// Presentations and drawings.
#include <set>

#include "index/base/ascii.h"
#include "index/io/office/common/canvas.h"
#include "index/io/office/common/pictures.h"
#include "index/io/office/odf/text_reader.h"

namespace reprise::io::office::odf {
namespace {

// The bounds of a shape, which may be placed by "rotate (1.2) translate (3cm 4cm)".
std::optional<Box> BoundsOf(pugi::xml_node shape) {
  const auto length = [&](std::string_view name) {
    return Length(Attribute(shape, name)).value_or(0);
  };
  if (Attribute(shape, "width").empty()) {
    if (Attribute(shape, "x1").empty()) return std::nullopt;
    return Box{std::min(length("x1"), length("x2")), std::min(length("y1"), length("y2")),
               std::abs(length("x2") - length("x1")), std::abs(length("y2") - length("y1"))};
  }
  Box box = {length("x"), length("y"), length("width"), length("height")};
  for (std::string_view steps = Attribute(shape, "transform"); !steps.empty();) {
    const std::string_view step = base::Trim(base::TakeUntil(steps, "("), " ,");
    std::string_view arguments = base::Trim(base::TakeUntil(steps, ")"));
    if (step == "rotate") {
      box = box.Turned(-NumberIn(arguments), 0, 0);
    } else if (step == "translate") {
      box.x += Length(base::TakeUntil(arguments, " ,")).value_or(0);
      box.y += Length(base::Trim(arguments)).value_or(0);
    } else if (!step.empty() && !step.starts_with("skew")) {
      return std::nullopt;
    }
  }
  return box;
}

bool IsUprightRectangle(pugi::xml_node shape) {
  const std::string_view type = Attribute(Child(shape, "enhanced-geometry"), "type");
  return Attribute(shape, "transform").empty() &&
         (base::IsOneOf(LocalName(shape), {"frame", "rect"}) ||
          base::IsOneOf(type, {"rectangle", "ooxml-rect"}));
}

class PageReader {
 public:
  PageReader(const Document& document, pugi::xml_node page, int depth)
      : document_(document),
        page_(page),
        master_(document.masters.find_child([&](pugi::xml_node master) {
          return LocalName(master) == "master-page" &&
                 Attribute(master, "name") == Attribute(page, "master-page-name");
        })),
        hidden_(document.styles.Property(Styles::Of(page), "visibility") == "hidden"),
        depth_(depth),
        canvas_(PageBox(), Background()) {}

  // `masters_read` has those whose own text has been read.
  void Read(std::set<pugi::xml_node>& masters_read) {
    for (const pugi::xml_node layer : Child(document_.masters, "layer-set")) {
      if (base::IsOneOf(Attribute(layer, "display"), {"none", "printer"}))
        hidden_layers_.insert(Attribute(layer, "name"));
    }
    Walk(page_, [&](pugi::xml_node node) {
      for (const char* name : {"targetElement", "shape-id"})
        animated_.insert(Attribute(node, name));
      return !IsShape(node);
    });
    animated_.erase("");
    if (document_.styles.Property(Styles::Of(page_), "background-objects-visible") != "false") {
      Collect(master_, {.on_master = true}, depth_);
    }
    Collect(page_, {.hidden = hidden_}, depth_);
    const bool is_new_master =
        !shapes_.empty() && shapes_.front().on_master && masters_read.insert(master_).second;
    for (const Shape& shape : shapes_) {
      if (shape.on_master && !is_new_master) continue;
      std::optional<Diversion> margin;
      if (shape.on_master || base::IsOneOf(Attribute(shape.node, "class"),
                                           {"header", "footer", "date-time", "page-number"})) {
        margin.emplace(document_.output, Place::kMargin);
      }
      Write(shape);
    }
    ReadNotes();
  }

 private:
  struct Shape {
    bool on_master = false;
    bool hidden = false;
    bool animated = false;
    pugi::xml_node node;
    size_t layer = 0;
  };

  const Styles& StylesOf(const Shape& shape) const {
    return shape.on_master ? document_.master_styles : document_.styles;
  }

  Box PageBox() const {
    constexpr double kLargestPage = 17'000;
    const auto side = [&](std::string_view name) {
      const Styles::Name layout = {"page-layout", Attribute(master_, "page-layout-name")};
      return Length(document_.master_styles.Property(layout, name)).value_or(kLargestPage);
    };
    return {.width = side("page-width"), .height = side("page-height")};
  }

  Color Background() const {
    Paint fill = document_.styles.FillOf(Styles::Of(page_));
    if (fill.color == kTransparent &&
        document_.styles.Property(Styles::Of(page_), "background-visible") != "false") {
      fill = document_.master_styles.FillOf(Styles::Of(master_));
    }
    return fill.color == kTransparent ? kWhite : fill.opaque ? fill.color : kUnknownColor;
  }

  void Collect(pugi::xml_node group, const Shape& outer, int depth) {
    if (!document_.output.text().MayEnter(depth)) return;
    for (const pugi::xml_node node : group) {
      Shape shape = outer;
      shape.node = node;
      shape.hidden |= base::IsOneOf(Attribute(node, "display"), {"none", "printer"}) ||
                      hidden_layers_.contains(Attribute(node, "layer"));
      shape.animated |= animated_.contains(Attribute(node, "id"));
      if (LocalName(node) == "g" || LocalName(node) == "a") Collect(node, shape, depth + 1);
      // A placeholder is not shown until it is filled, and those of a master never are.
      if (!IsShape(node) || (shape.on_master && !Attribute(node, "class").empty()) ||
          (Attribute(node, "placeholder") == "true" && formats::IsAllSpace(TextBelow(node)))) {
        continue;
      }
      Canvas::Layer layer{
          .box = BoundsOf(node), .fills_box = IsUprightRectangle(node), .animated = shape.animated};
      const Styles::Name style = Styles::Of(node);
      const bool is_line =
          base::IsOneOf(LocalName(node), {"line", "polyline", "connector", "measure"});
      const bool is_table = !Child(node, "table").empty();
      if (!is_line && !is_table)
        layer.fill = StylesOf(shape).FillOf(style, LocalName(node) != "frame");
      if (const pugi::xml_node image = Child(node, "image"); !image.empty() && !is_table) {
        layer.fill = {
            .color = kUnknownColor,
            .opaque = NumberIn(StylesOf(shape).Property(style, "image-opacity"), 100) == 100 &&
                      IsOpaquePicture(ImageBytes(document_, image))};
      }
      if (!Child(node, "object").empty()) layer.fill = {.color = kUnknownColor};
      if (shape.hidden) layer.fill = {};
      shape.layer = canvas_.Add(layer);
      // A table is drawn on what lies behind it, and its cells have fills of their own.
      if (is_table && !shape.hidden)
        canvas_.Add({.box = layer.box, .fill = {.color = kUnknownColor}});
      shapes_.push_back(shape);
    }
  }

  void Write(const Shape& shape) {
    const Styles& styles = StylesOf(shape);
    TextStyle style = styles.TextOf(Styles::Of(shape.node));
    style.paper.reset();
    if (shape.hidden) style.vanished = true;
    // A table's template may fill any cell.
    if (!Attribute(Child(shape.node, "table"), "template-name").empty() ||
        !Attribute(Descend(shape.node, {"table", "table-row"}), "default-cell-style-name")
             .empty()) {
      style.paper = kUnknownColor;
    }
    size_t letters = 0;
    Walk(shape.node, [&](pugi::xml_node node) {
      if (LocalName(node) == "p") letters += base::CountCodePoints(TextBelow(node));
      return LocalName(node) != "p";
    });
    TextReader(document_, styles).Read(shape.node, style, depth_, [&](const TextStyle& run) {
      // Honest slides keep their titles and spare labels off the slide or under a picture.
      const bool aside = canvas_.IsOutOfView(shape.layer, run, letters);
      document_.output.text().SetPurpose(aside ? Purpose::kPanel : Purpose::kUnknown);
      return canvas_.SightOf(shape.layer, run, letters);
    });
    document_.output.text().SetPurpose(Purpose::kUnknown);
    WriteFrameObject(document_, shape.node, shape.hidden || canvas_.IsOutOfView(shape.layer, {}, 0),
                     depth_);
  }

  void ReadNotes() {
    Output& output = document_.output;
    for (const pugi::xml_node comment : page_) {
      if (LocalName(comment) != "annotation") continue;
      const Diversion diversion(output, Place::kComment);
      output.text().Append(TextBelow(Child(comment, "p")));
    }
    output.text().BeginNote();
    for (const pugi::xml_node shape : Child(page_, "notes")) {
      if (!base::IsOneOf(Attribute(shape, "class"), {"", "notes"})) continue;
      TextReader(document_, document_.styles)
          .Read(shape, {.vanished = hidden_}, depth_,
                [](const TextStyle& run) { return run.sight(); });
    }
    output.text().EndNote();
  }

  const Document& document_;
  pugi::xml_node page_;
  pugi::xml_node master_;
  bool hidden_;
  int depth_;
  Canvas canvas_;
  std::set<std::string_view> hidden_layers_;
  std::set<std::string_view> animated_;  // The ids of shapes.
  std::vector<Shape> shapes_;
};

}  // namespace

void WriteSlides(const Document& document, int depth) {
  std::set<pugi::xml_node> masters_read;
  for (const pugi::xml_node pages : document.body) {
    for (const pugi::xml_node node : pages) {
      if (LocalName(node) == "page") {
        document.output.text().StartPage();
        PageReader(document, node, depth).Read(masters_read);
      } else if (LocalName(node) == "header-decl" || LocalName(node) == "footer-decl") {
        const Diversion margin(document.output, Place::kMargin);
        document.output.text().AppendWords(TextBelow(node), Sight::kSeen);
      }
    }
  }
}

}  // namespace reprise::io::office::odf
