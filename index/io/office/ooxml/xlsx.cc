// Excel's files.
#include <charconv>
#include <set>

#include "index/base/ascii.h"
#include "index/base/quote.h"
#include "index/io/office/common/binary.h"
#include "index/io/office/common/number_format.h"
#include "index/io/office/common/sheet_writer.h"
#include "index/io/office/ooxml/cell_styles.h"
#include "index/io/office/ooxml/drawing.h"

namespace reprise::io::office::ooxml {
namespace {

// Rows and columns count from 0.
struct CellPlace {
  size_t row = 0;
  size_t column = 0;
};

// "B7". What the reference lacks is taken from `otherwise`.
CellPlace PlaceOf(std::string_view reference, CellPlace otherwise) {
  size_t column = 0;
  for (; !reference.empty() && !absl::ascii_isdigit(reference[0]); reference.remove_prefix(1)) {
    if (!absl::ascii_isalpha(reference[0])) continue;
    column = std::min<size_t>(column * 26 + (absl::ascii_toupper(reference[0]) - 'A' + 1), 1 << 30);
  }
  const size_t row = CountIn(reference);
  return {.row = row > 0 ? row - 1 : otherwise.row,
          .column = column > 0 ? column - 1 : otherwise.column};
}

struct CellRange {
  // "B7:D9" or "B7".
  explicit CellRange(std::string_view reference)
      : first(PlaceOf(reference.substr(0, reference.find(':')), {})),
        last(PlaceOf(reference.substr(reference.find(':') + 1),
                     {kMaxSheetRows, kMaxSheetColumns})) {}
  bool Contains(CellPlace at) const {
    return at.row >= first.row && at.row <= last.row && at.column >= first.column &&
           at.column <= last.column;
  }

  CellPlace first;
  CellPlace last;
};

// The ranges that reach each row, for rows that are asked for from the top down.
class RangeSweep {
 public:
  void Add(const CellRange& range) { waiting_.emplace(range.first.row, range); }
  void MoveTo(size_t row) {
    for (; !waiting_.empty() && waiting_.begin()->first <= row; waiting_.erase(waiting_.begin())) {
      open_.push_back(waiting_.begin()->second);
    }
    std::erase_if(open_, [&](const CellRange& range) { return range.last.row < row; });
  }
  const CellRange* Find(CellPlace place) const {
    const auto found =
        std::ranges::find_if(open_, [&](const CellRange& range) { return range.Contains(place); });
    return found == open_.end() ? nullptr : &*found;
  }

 private:
  std::multimap<size_t, CellRange> waiting_;
  std::vector<CellRange> open_;
};

// Excel writes a control character as "_x000D_".
std::string Unescaped(std::string text) {
  constexpr size_t kLength = 7;
  if (!base::Contains(text, "_x")) return text;
  std::string plain;
  std::string units;  // UTF-16, as a character may take two escapes.
  for (std::string_view rest = text; !rest.empty();) {
    uint16_t unit = 0;
    if (rest.starts_with("_x") && rest.size() >= kLength && rest[kLength - 1] == '_' &&
        std::from_chars(&rest[2], &rest[kLength - 1], unit, 16).ptr == &rest[kLength - 1]) {
      if (unit != 0) units += {static_cast<char>(unit), static_cast<char>(unit >> 8)};
      rest.remove_prefix(kLength);
    } else {
      plain += FromUtf16(std::exchange(units, ""));
      plain += rest[0];
      rest.remove_prefix(1);
    }
  }
  return plain + FromUtf16(units);
}

// The words of a header or footer, without codes such as &P, &12 and &"Arial,Bold".
std::string WithoutCodes(std::string_view header) {
  std::string text;
  while (!header.empty()) {
    text.append(base::TakeUntil(header, "&")).append(" ");
    const char code = header.empty() ? '&' : header[0];
    header = Slice(header, code == 'K' ? sizeof("RRGGBB") : 1);
    if (code == '"') base::TakeUntil(header, "\"");
    if (absl::ascii_isdigit(code)) header = base::TrimStart(header, "0123456789");
  }
  return text;
}

class WorkbookReader {
 public:
  WorkbookReader(OfficeFile& file, const std::string& main)
      : file_(file),
        main_(main),
        theme_(file.parts.OptionalRoot(file.Linked(main, "theme"))),
        styles_(file.parts.OptionalRoot(LinkedPart("styles")), theme_),
        sheets_(file.output) {}

  absl::StatusOr<Extract> Read() && {
    const pugi::xml_node workbook = file_.parts.Root(main_);
    from_1904_ = IsTrue(Attribute(Child(workbook, "workbookPr"), "date1904"));
    for (const pugi::xml_node item : file_.parts.Root(LinkedPart("sharedStrings"))) {
      if (LocalName(item) == "si") strings_.push_back(item);
    }
    for (const pugi::xml_node entry : Child(workbook, "sheets")) {
      if (LocalName(entry) != "sheet") continue;
      const std::string name = file_.Target(main_, LinkId(entry));
      if (!file_.parts.Has(name)) {
        file_.output.Remark("its sheet " +
                            base::Quoted(base::RepairUtf8(Attribute(entry, "name"))) +
                            " is missing");
      }
      if (!file_.parts.IsFirstUse(name)) continue;
      sheets_.BeginSheet(Attribute(entry, "name"));
      const bool hidden = base::IsOneOf(Attribute(entry, "state"), {"hidden", "veryHidden"});
      ReadCells(name, hidden);
      sheets_.EndSheet();
      ReadAsides(name, hidden);
    }
    return std::move(sheets_).Finish();
  }

 private:
  // What a sheet says about its cells beyond their own styles.
  struct Sheet {
    bool filtered = false;  // Its hidden rows are only those that a filter leaves out for now.
    bool has_backdrop = false;
    std::vector<bool> hidden_columns = std::vector<bool>(kMaxSheetColumns);
    RangeSweep merged;
    RangeSweep recolored;  // By a table's style or a condition.
  };

  std::string LinkedPart(const std::string& type) const {
    const std::string name = file_.Linked(main_, type);
    return name.empty() ? ResolvePart(main_, type + ".xml") : name;
  }

  Sheet Survey(const std::string& name, pugi::xml_node root) {
    constexpr double kNarrowestColumn = 0.3;  // In letters.
    Sheet sheet{.filtered = !Descend(root, {"autoFilter", "filterColumn"}).empty(),
                .has_backdrop = !Child(root, "picture").empty()};
    for (const pugi::xml_node node : root) {
      if (LocalName(node) != "conditionalFormatting") continue;
      for (std::string_view ranges = Attribute(node, "sqref"); !ranges.empty();) {
        sheet.recolored.Add(CellRange(base::TakeUntil(ranges, " ")));
      }
    }
    for (const pugi::xml_node columns : Child(root, "cols")) {
      if (!IsTrue(Attribute(columns, "hidden")) &&
          NumberIn(Attribute(columns, "width"), 1) >= kNarrowestColumn) {
        continue;
      }
      const size_t last = std::min(CountIn(Attribute(columns, "max")), kMaxSheetColumns);
      for (size_t i = std::max<size_t>(CountIn(Attribute(columns, "min")), 1); i <= last; ++i) {
        sheet.hidden_columns[i - 1] = true;
      }
    }
    for (const pugi::xml_node merge : Child(root, "mergeCells")) {
      if (LocalName(merge) == "mergeCell") sheet.merged.Add(CellRange(Attribute(merge, "ref")));
    }
    for (const std::string& part : file_.AllLinked(name, "table")) {
      const pugi::xml_node table = file_.parts.OptionalRoot(part);
      sheet.filtered |= !Descend(table, {"autoFilter", "filterColumn"}).empty();
      const std::string_view style = Attribute(Child(table, "tableStyleInfo"), "name");
      CellRange range(Attribute(table, "ref"));
      // The light styles fill no more than the heading with a strong colour.
      if (style.starts_with("TableStyleLight")) range.last.row = range.first.row;
      if (!style.empty()) sheet.recolored.Add(range);
    }
    return sheet;
  }

  void ReadCells(const std::string& name, bool hidden) {
    constexpr double kHighestUnreadable = 2;  // In points.
    const pugi::xml_node root = file_.parts.Root(name);
    Sheet sheet = Survey(name, root);
    CellPlace place;
    for (const pugi::xml_node row : Child(root, "sheetData")) {
      if (LocalName(row) != "row") continue;
      place = PlaceOf(Attribute(row, "r"), {.row = place.row});
      sheet.merged.MoveTo(place.row);
      sheet.recolored.MoveTo(place.row);
      const bool low = NumberIn(Attribute(row, "ht"), kHighestUnreadable + 1) <= kHighestUnreadable;
      const bool row_hidden = IsTrue(Attribute(row, "hidden")) ? !sheet.filtered : low;
      for (const pugi::xml_node node : row) {
        if (LocalName(node) != "c") continue;
        place.column = PlaceOf(Attribute(node, "r"), place).column;
        if (!node.first_child().empty()) {
          Cell cell = ReadCell(node, sheet.has_backdrop || sheet.recolored.Find(place) != nullptr);
          // Merged cells show the first of them, even if its own row or column is hidden.
          const CellRange* merged = sheet.merged.Find(place);
          const bool covered = merged != nullptr && (merged->first.row != place.row ||
                                                     merged->first.column != place.column);
          const bool column_hidden =
              place.column < kMaxSheetColumns && sheet.hidden_columns[place.column];
          const bool spans_rows = merged != nullptr && merged->last.row > place.row;
          const bool spans_columns = merged != nullptr && merged->last.column > place.column;
          cell.folded =
              hidden || covered || (row_hidden && !spans_rows) || (column_hidden && !spans_columns);
          if (!sheets_.Add(place.row, place.column, cell)) return;
        }
        ++place.column;
      }
      ++place.row;
    }
  }

  Cell ReadCell(pugi::xml_node node, bool recolored) {
    const CellStyle& format = styles_.At(CountIn(Attribute(node, "s")));
    const std::string_view type = Attribute(node, "t");
    const pugi::xml_node stored = Child(node, "v");
    const std::string_view value = stored.child_value();
    if (value.empty() && type != "str" && !Child(node, "f").empty()) {
      file_.output.Remark(
          "formulas whose results were never saved were not read; open it in a spreadsheet and "
          "save it again");
    }
    const bool is_number = (type.empty() || type == "n") && !value.empty();
    FormattedValue shown = is_number ? FormatNumber(value, format.number_format, from_1904_)
                                     : FormatText(format.number_format);
    Cell cell;
    const auto add = [&](std::string text, const TextStyle& run) {
      TextStyle style = format.text.With(run).With({.ink = shown.ink, .vanished = !shown.shown});
      if (recolored) style.paper = kUnknownColor;
      cell.runs.push_back({std::move(text), style.sight()});
    };
    pugi::xml_node item = Child(node, "is");
    if (type == "s" && !value.empty()) {
      const size_t index = CountIn(value);
      if (index >= strings_.size())
        file_.output.Fail(formats::MissingPart(LinkedPart("sharedStrings")));
      if (index < strings_.size()) item = strings_[index];
    } else if (is_number) {
      add(std::move(shown.text), {});
    } else if (type == "b") {
      add(IsTrue(value) ? "TRUE" : "FALSE", {});
    } else if (item.empty()) {
      add(Unescaped(std::string(value)), {});
    }
    // The others are guides to pronunciation.
    for (const pugi::xml_node piece : item) {
      if (LocalName(piece) == "t") add(Unescaped(TextBelow(piece)), {});
      if (LocalName(piece) != "r") continue;
      add(Unescaped(TextBelow(Child(piece, "t"))), styles_.OfFont(Child(piece, "rPr")));
    }
    return cell;
  }

  // All that a sheet has beside its cells.
  void ReadAsides(const std::string& name, bool hidden) {
    Output& output = file_.output;
    const pugi::xml_node root = file_.parts.Root(name);
    // Some writers list a drawing among the relationships of a sheet that has none.
    if (const pugi::xml_node drawing = Child(root, "drawing")) {
      output.text().BeginNote();
      ReadDrawing(file_.Target(name, LinkId(drawing)), hidden);
      output.text().EndNote();
    }
    for (const pugi::xml_node header : Child(root, "headerFooter")) {
      const Diversion margin(output, Place::kMargin);
      output.text().AppendWords(WithoutCodes(header.child_value()), Sight::kSeen);
    }
    for (const std::string& comments : file_.AllLinked(name, "comments")) {
      for (const pugi::xml_node comment : Child(file_.parts.Take(comments), "commentList")) {
        const Diversion diversion(output, Place::kComment);
        output.text().Append(TextBelow(comment));
      }
    }
    Walk(Child(root, "oleObjects"), [&](pugi::xml_node node) {
      if (LocalName(node) == "oleObject" && !hidden) AddLinkedObject(file_, name, node);
      return true;
    });
  }

  void ReadDrawing(const std::string& name, bool hidden) {
    // A shape without a fill may lie on any cell or other shape.
    Walk(file_.parts.Take(name), [&](pugi::xml_node node) {
      const std::string_view kind = LocalName(node);
      if (kind == "cNvPr") file_.output.AddDescription(Attribute(node, "descr"));
      if (kind == "sp") {
        const Paint fill = theme_.FillOfShape(node).value_or(Paint());
        const std::optional<Paint> ink = theme_.ColorIn(Descend(node, {"style", "fontRef"}));
        const bool vanished =
            hidden || IsTrue(Attribute(Descend(node, {"nvSpPr", "cNvPr"}), "hidden"));
        const TextStyle base{.ink = ink ? ink->color : kUnknownColor,
                             .paper = fill.opaque ? fill.color : kUnknownColor,
                             .vanished = vanished};
        WriteTextBody(Child(node, "txBody"), {.base = base}, theme_, file_.output.text());
      } else if (kind == "pic" && !hidden) {
        const Box box = BoxOf(Descend(node, {"spPr", "xfrm"}));
        file_.output.AddPicture(PictureBytes(file_, name, Descend(node, {"blipFill", "blip"})),
                                box.width, box.height);
      }
      WriteChartOrDiagram(file_, name, node, theme_, hidden);
      return kind != "txBody" && kind != "Fallback";
    });
  }

  OfficeFile& file_;
  std::string main_;
  Theme theme_;
  CellStyles styles_;
  SheetWriter sheets_;
  std::vector<pugi::xml_node> strings_;
  bool from_1904_ = false;
};

}  // namespace

absl::StatusOr<Extract> ExtractXlsx(OfficeFile& file, const std::string& main) {
  return WorkbookReader(file, main).Read();
}

}  // namespace reprise::io::office::ooxml
