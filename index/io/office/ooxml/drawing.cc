#include "index/io/office/ooxml/drawing.h"

#include <algorithm>
#include <set>

#include "index/base/ascii.h"
#include "index/io/office/common/embedded.h"

namespace reprise::io::office::ooxml {
namespace {

TextStyle DrawingRunStyle(pugi::xml_node properties, const Theme& theme) {
  TextStyle style;
  if (properties.empty()) return style;
  if (const std::optional<Paint> fill = theme.FillIn(properties)) style.ink = fill->color;
  if (!Child(properties, "hlinkClick").empty()) style.ink = kUnknownColor;
  style.edge = theme.EdgeIn(properties);
  if (const auto highlight = theme.ColorIn(Child(properties, "highlight"))) {
    style.paper = highlight->color;
  }
  if (const double size = NumberIn(Attribute(properties, "sz")); size > 0)
    style.points = size / 100;
  if (const std::string_view spacing = Attribute(properties, "spc"); !spacing.empty()) {
    style.spacing = NumberIn(spacing) / 100;
  }
  return style;
}

TextStyle LevelStyle(pugi::xml_node body, size_t level, const ShapeText& shape,
                     const Theme& theme) {
  const std::string name = absl::StrCat("lvl", level + 1, "pPr");
  TextStyle style = shape.base;
  const auto follow = [&](pugi::xml_node list) {
    style = style.With(DrawingRunStyle(Descend(list, {name, "defRPr"}), theme));
  };
  for (const pugi::xml_node list : shape.inherited) follow(list);
  style = style.With(shape.of_shape);
  follow(Child(body, "lstStyle"));
  const std::string_view scale = Attribute(Descend(body, {"bodyPr", "normAutofit"}), "fontScale");
  if (!scale.empty()) style.scale = NumberIn(scale) / (scale.ends_with('%') ? 100 : 1e5);
  return style;
}

// The colours of a chart or of SmartArt come from many places, so only its sizes are judged.
ShapeText OnUnknownPaper(bool vanished) {
  return {.base = {.paper = kUnknownColor, .vanished = vanished}};
}

void WriteChartPart(pugi::xml_node root, const Theme& theme, bool vanished, TextBuilder& text) {
  // Each series repeats the categories.
  std::set<std::string> written;
  Walk(root, [&](pugi::xml_node node) {
    const std::string_view name = LocalName(node);
    if (name == "rich" || name == "txBody") {
      WriteTextBody(node, OnUnknownPaper(vanished), theme, text);
      return false;
    }
    if (name == "v" || (name == "pt" && Child(node, "v").empty())) {
      if (const auto [label, is_new] = written.insert(TextBelow(node)); is_new) {
        AppendLines(*label, vanished ? Sight::kGone : Sight::kSeen, text);
        text.Add(Gap::kLine);
      }
      return false;
    }
    return !base::IsOneOf(name, {"numRef", "numLit", "numDim", "txPr", "extLst"});
  });
  text.Add(Gap::kParagraph);
}

// The points of SmartArt form a tree, and are written in the order of its outline.
void WriteDiagram(pugi::xml_node model, const Theme& theme, bool vanished, TextBuilder& text) {
  std::multimap<std::string_view, pugi::xml_node> points;
  std::vector<std::string_view> open;
  for (const pugi::xml_node point : Child(model, "ptLst")) {
    points.emplace(Attribute(point, "modelId"), point);
    open.push_back(Attribute(point, "modelId"));
  }
  std::ranges::reverse(open);
  std::map<std::string_view, std::multimap<double, std::string_view, std::greater<>>> children;
  for (const pugi::xml_node link : Child(model, "cxnLst")) {
    if (!base::IsOneOf(Attribute(link, "type"), {"", "parOf"})) continue;
    children[Attribute(link, "srcId")].emplace(NumberIn(Attribute(link, "srcOrd")),
                                               Attribute(link, "destId"));
  }
  while (!open.empty()) {
    const auto point = points.extract(open.back());
    open.pop_back();
    if (point.empty()) continue;
    WriteTextBody(Child(point.mapped(), "t"), OnUnknownPaper(vanished), theme, text);
    for (const auto& [order, child] : std::exchange(children[point.key()], {}))
      open.push_back(child);
  }
}

}  // namespace

Box BoxOf(pugi::xml_node transform) {
  const auto length = [&](std::string_view child, std::string_view name) {
    return NumberIn(Attribute(Child(transform, child), name)) / kEmusPerPoint;
  };
  return {length("off", "x"), length("off", "y"), length("ext", "cx"), length("ext", "cy")};
}

void WriteTextBody(pugi::xml_node body, const ShapeText& shape, const Theme& theme,
                   TextBuilder& text) {
  constexpr size_t kDeepestLevel = 8;
  for (const pugi::xml_node paragraph : body) {
    if (LocalName(paragraph) != "p") continue;
    const size_t level =
        std::min(CountIn(Attribute(Child(paragraph, "pPr"), "lvl")), kDeepestLevel);
    const TextStyle inherited = LevelStyle(body, level, shape, theme);
    text.SetParagraph({.role = ParagraphRole::kOther});
    pugi::xml_node skipped;  // What an equation has for older programs.
    Walk(paragraph, [&](pugi::xml_node node) {
      const std::string_view name = LocalName(node);
      if (name == "br") text.Add(Gap::kLine);
      if (name == "AlternateContent") skipped = Child(node, "Fallback");
      if (name != "t") return node != skipped && !name.ends_with("Pr");
      TextStyle style = inherited;
      for (pugi::xml_node before = node.previous_sibling();
           !before.empty() && LocalName(before) != "t"; before = before.previous_sibling()) {
        if (LocalName(before) == "rPr") style = style.With(DrawingRunStyle(before, theme));
      }
      AppendLines(TextBelow(node), shape.judge ? shape.judge(style) : style.sight(), text);
      return false;
    });
    text.Add(Gap::kParagraph);
  }
}

bool WriteChartOrDiagram(OfficeFile& file, const std::string& from, pugi::xml_node node,
                         const Theme& theme, bool vanished) {
  const bool is_chart = LocalName(node) == "chart";
  if (!is_chart && LocalName(node) != "relIds") return false;
  const std::string part = file.Target(from, is_chart ? LinkId(node) : Attribute(node, "dm"));
  if (part.empty()) {
    RemarkOnLinkedFile(file.output);
  } else if (is_chart) {
    WriteChartPart(file.parts.Take(part), theme, vanished, file.output.text());
    for (const std::string& shapes : file.AllLinked(part, "chartUserShapes")) {
      WriteChartPart(file.parts.Take(shapes), theme, vanished, file.output.text());
    }
  } else {
    WriteDiagram(file.parts.Take(part), theme, vanished, file.output.text());
  }
  return true;
}

std::string_view PictureBytes(OfficeFile& file, const std::string& from, pugi::xml_node blip) {
  const std::string_view id = Attribute(blip, "embed");
  return file.parts.Bytes(file.Target(from, id.empty() ? LinkId(blip) : id));
}

bool AddLinkedObject(OfficeFile& file, const std::string& from, pugi::xml_node node) {
  const std::string part = file.Target(from, LinkId(node));
  if (!part.empty() && !file.parts.IsFirstUse(part)) return true;
  return AddEmbeddedFile(file.parts.Bytes(part), file.output);
}

}  // namespace reprise::io::office::ooxml
