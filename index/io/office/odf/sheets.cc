// Spreadsheets. A cell holds its value as it is shown, and equal neighbours are written once.
#include "index/base/ascii.h"
#include "index/io/office/odf/text_reader.h"

namespace reprise::io::office::odf {
namespace {

size_t Repeats(pugi::xml_node node, std::string_view attribute) {
  return std::max<size_t>(CountIn(Attribute(node, attribute), 1), 1);
}

// Calls `visit` for the rows or the columns of a table, which may stand in groups.
template <typename Visitor>
void ForEachInTable(pugi::xml_node table, std::string_view kind, Visitor visit) {
  Walk(table, [&](pugi::xml_node node) {
    const std::string_view name = LocalName(node);
    if (name == kind) visit(node);
    return name.ends_with("-group") || name.ends_with("-rows") || name.ends_with("-columns");
  });
}

class SheetReader {
 public:
  SheetReader(const Document& document, SheetWriter& sheets, int depth)
      : document_(document), styles_(document.styles), sheets_(sheets), depth_(depth) {}

  void Read(pugi::xml_node table) {
    hidden_ = styles_.Property(Styles::Of(table), "display") == "false";
    ForEachInTable(table, "table-column", [&](pugi::xml_node node) {
      const size_t count =
          std::min(Repeats(node, "number-columns-repeated"), kMaxSheetColumns - columns_.size());
      columns_.insert(columns_.end(), count,
                      {Attribute(node, "default-cell-style-name"), IsFolded(node, "column-width")});
    });
    sheets_.BeginSheet(Attribute(table, "name"));
    ForEachInTable(table, "table-row", [&](pugi::xml_node row) { ReadRow(row); });
    sheets_.EndSheet();
    ReadShapes(Child(table, "shapes"));
  }

 private:
  struct Column {
    std::string_view cell_style;
    bool folded = false;
  };

  // A row that a filter leaves out for now has the visibility "filter".
  bool IsFolded(pugi::xml_node node, std::string_view size) const {
    const TextStyle room{.line_height = Length(styles_.Property(Styles::Of(node), size))};
    return Attribute(node, "visibility") == "collapse" || room.sight() == Sight::kGone;
  }

  void ReadShapes(pugi::xml_node parent) {
    TextReader(document_, styles_)
        .ReadShapes(parent, {.paper = kUnknownColor, .vanished = hidden_}, depth_);
  }

  void ReadRow(pugi::xml_node row) {
    struct Filled {
      size_t column = 0;
      size_t count = 0;
      Cell cell;
    };
    std::vector<Filled> filled;
    size_t column = 0;
    for (const pugi::xml_node node : row) {
      if (!LocalName(node).ends_with("table-cell")) continue;
      const size_t count = Repeats(node, "number-columns-repeated");
      if (!node.first_child().empty() || !Attribute(node, "value-type").empty()) {
        Cell cell = ReadCell(node, row, column);
        if (!cell.runs.empty()) filled.push_back({column, count, std::move(cell)});
        ReadShapes(node);
      }
      column += count;
    }
    const size_t first = std::exchange(row_, row_ + Repeats(row, "number-rows-repeated"));
    if (filled.empty()) return;
    const size_t width = std::min(filled.back().column + filled.back().count, kMaxSheetColumns);
    full_ = !sheets_.HasRoomFor((row_ - first) * width);
    for (size_t number = first; number < row_ && !full_; ++number) {
      for (const Filled& cells : filled) {
        for (size_t i = 0; i < cells.count && !full_; ++i)
          full_ = !sheets_.Add(number, cells.column + i, cells.cell);
      }
    }
  }

  Cell ReadCell(pugi::xml_node node, pugi::xml_node row, size_t index) {
    const Column column = index < columns_.size() ? columns_[index] : Column();
    Styles::Name name = Styles::Of(node);
    if (name.name.empty()) name.name = Attribute(row, "default-cell-style-name");
    if (name.name.empty()) name.name = column.cell_style;
    TextStyle style = styles_.TextOf(name);
    const Color fill = styles_.FillOf(name).color;
    // A map gives the cell another style under some condition.
    style.paper = !Child(styles_.Find(name), "map").empty() ? kUnknownColor
                  : fill == kTransparent                    ? kWhite
                                                            : fill;
    // A format for text that has no place for the text shows none.
    const pugi::xml_node format = styles_.NumberFormatOf(name.name);
    const bool is_text = base::IsOneOf(Attribute(node, "value-type"), {"", "string"});
    if (is_text && LocalName(format) == "text-style") {
      if (Child(format, "text-content").empty()) style.vanished = true;
      if (const auto ink = ParseHexColor(Attribute(Child(format, "text-properties"), "color")))
        style.ink = ink;
    }
    Cell cell{.folded = hidden_ || LocalName(node) == "covered-table-cell" ||
                        (column.folded && Repeats(node, "number-columns-spanned") == 1) ||
                        (IsFolded(row, "row-height") && Repeats(node, "number-rows-spanned") == 1)};
    bool has_paragraph = false;
    for (const pugi::xml_node paragraph : node) {
      if (LocalName(paragraph) != "p" && LocalName(paragraph) != "h") continue;
      if (std::exchange(has_paragraph, true)) cell.runs.push_back({"\n"});
      AddRuns(paragraph, style, cell, depth_);
    }
    if (!cell.runs.empty()) return cell;
    // Without a paragraph, the program that wrote it left the showing to others.
    for (const char* attribute :
         {"string-value", "value", "date-value", "boolean-value", "time-value"}) {
      const std::string_view value = Attribute(node, attribute);
      if (value.empty() || (has_paragraph && value == "0") || !cell.runs.empty()) continue;
      cell.runs.push_back({std::string(value), has_paragraph ? Sight::kGone : style.sight()});
    }
    return cell;
  }

  void AddRuns(pugi::xml_node parent, const TextStyle& style, Cell& cell, int depth) {
    constexpr size_t kMostSpaces = 256;
    if (!document_.output.text().MayEnter(depth)) return;
    for (const pugi::xml_node node : parent) {
      const std::string_view name = LocalName(node);
      if (IsText(node)) {
        if (*node.value() != '\0') cell.runs.push_back({node.value(), style.sight()});
      } else if (name == "s") {
        cell.runs.push_back(
            {std::string(std::min(Repeats(node, "c"), kMostSpaces), ' '), style.sight()});
      } else if (name == "tab" || name == "line-break") {
        cell.runs.push_back({name == "tab" ? "\t" : "\n"});
      } else if (name != "ruby-text") {
        AddRuns(node, style.With(styles_.TextOf(Styles::Of(node))), cell, depth + 1);
      }
    }
  }

  const Document& document_;
  const Styles& styles_;
  SheetWriter& sheets_;
  int depth_;
  bool hidden_ = false;
  bool full_ = false;
  std::vector<Column> columns_;
  size_t row_ = 0;
};

}  // namespace

void WriteSheets(const Document& document, SheetWriter& sheets, int depth) {
  for (const pugi::xml_node table : Child(document.body, "spreadsheet")) {
    if (LocalName(table) == "table") SheetReader(document, sheets, depth).Read(table);
  }
  TextReader::ReadMargins(document, depth);
}

}  // namespace reprise::io::office::odf
