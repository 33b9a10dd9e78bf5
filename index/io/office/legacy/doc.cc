#include "index/io/office/legacy/doc.h"

#include <map>
#include <set>

#include "index/io/office/common/binary.h"
#include "index/io/office/common/embedded.h"
#include "index/io/office/common/field.h"
#include "index/io/office/common/floating_shapes.h"
#include "index/io/office/common/pictures.h"
#include "index/io/office/legacy/doc_properties.h"
#include "index/io/office/legacy/office_art.h"

namespace reprise::io::office::legacy {
namespace {

// The control characters of the text.
enum DocMark : char16_t {
  kPictureMark = 1,
  kCellMark = 7,
  kShapeMark = 8,
  kTabMark = 9,
  kLineMark = 11,
  kPageMark = 12,
  kParagraphMark = 13,
  kColumnMark = 14,
  kFieldBegin = 19,
  kFieldSeparator = 20,
  kFieldEnd = 21,
  kHardHyphen = 30,
};

class DocReader {
 public:
  DocReader(CompoundFile& container, const CompoundFile::Storage& storage, const DocFile& file,
            Output& output, int depth)
      : container_(container),
        objects_(container.List(storage, "objectpool")),
        file_(file),
        output_(output),
        depth_(depth),
        styles_(file),
        drawing_(file.Table(DocTable::kDrawing), file.main_stream()),
        page_{.paper = drawing_.background()},
        is_read_(file.text().size()) {}

  static absl::Status Read(CompoundFile& container, const CompoundFile::Storage& storage,
                           Output& output, int depth) {
    DocFile file;
    RETURN_IF_ERROR(file.Open(container, storage));
    if (file.is_old()) {
      output.Remark(
          "it is from Word 6 or 95, so its pictures were not read, and hidden or deleted text "
          "counts as seen; save it as DOCX");
    }
    DocReader(container, storage, file, output, depth).ReadStories();
    return absl::OkStatus();
  }

 private:
  struct Paragraph {
    DocRange range;  // With its mark.
    DocParagraph properties;
    std::optional<Color> cell_paper;
    bool cut_off = false;  // By the height of its row.
  };

  struct Anchor {
    std::vector<ArtShape> shapes;
    double width = 0;
    double height = 0;
    bool behind_text = false;
    bool over_text = false;
    bool off_page = false;
  };

  struct Field {
    bool in_code = true;
    bool hides_picture = false;  // Its object has been read.
    std::string code;
  };

  TextBuilder& text() { return output_.text(); }

  void ReadStories() {
    FindNotes(DocTable::kFootnoteMarks, DocTable::kFootnotes, Story::kFootnotes);
    FindNotes(DocTable::kEndnoteMarks, DocTable::kEndnotes, Story::kEndnotes);
    FindShapes();
    ReadRange(file_.RangeOf(Story::kBody), page_);
    // What no mark in the body led to.
    for (const Story story : {Story::kFootnotes, Story::kEndnotes, Story::kTextBoxes}) {
      ReadAside(file_.RangeOf(story), page_);
    }
    ReadEach(DocTable::kHeaders, Story::kHeaders, Place::kMargin);
    ReadEach(DocTable::kComments, Story::kComments, Place::kComment);
    const Diversion margin(output_, Place::kMargin);
    ReadRange(file_.RangeOf(Story::kHeaderTextBoxes), {.paper = kUnknownColor});
  }

  void ReadEach(DocTable table, Story story, Place place) {
    const PositionTable parts(file_.Table(table), 0);
    for (size_t i = 0; i <= parts.size(); ++i) {
      const Diversion diversion(output_, place);
      ReadRange(i < parts.size() ? file_.RangeOf(story, parts.Range(i)) : file_.RangeOf(story),
                page_);
    }
  }

  void FindNotes(DocTable mark_table, DocTable note_table, Story story) {
    const PositionTable marks(file_.Table(mark_table), 2);
    const PositionTable notes(file_.Table(note_table), 0);
    for (size_t i = 0; i < marks.size(); ++i)
      notes_[marks.Range(i).begin] = file_.RangeOf(story, notes.Range(i));
  }

  void FindShapes() {
    constexpr double kTwips = 20;
    constexpr uint32_t kNoWrapping = 3;
    const PositionTable anchors(file_.Table(DocTable::kShapeAnchors), 26);
    for (size_t i = 0; i < anchors.size(); ++i) {
      const std::string_view record = anchors.Record(i);
      const auto edge = [&](size_t at) { return I32(record, at) / kTwips; };
      const bool behind = (U16(record, 20) & 0x4000) != 0;
      const bool unwrapped = (U16(record, 20) >> 5 & 0xF) == kNoWrapping;
      anchors_[anchors.Range(i).begin] = {
          .shapes = drawing_.TakeShapes(U32(record, 0)),
          .width = edge(12) - edge(4),
          .height = edge(16) - edge(8),
          .behind_text = behind,
          .over_text = unwrapped && !behind,
          .off_page =
              IsOffPage(edge(4) > 0 ? edge(4) : std::min(edge(12), 0.0), 2 * kUsualPageSize)};
    }
    const PositionTable boxes(file_.Table(DocTable::kTextBoxes), 22);
    for (size_t i = 0; i + 1 < boxes.size(); ++i) {
      text_boxes_[U32(boxes.Record(i), 14)] = file_.RangeOf(Story::kTextBoxes, boxes.Range(i));
    }
  }

  // A row's shading is a property of the mark that follows its cells.
  std::vector<Paragraph> ParagraphsOf(DocRange range) {
    constexpr size_t kDeepestTable = 16;
    struct OpenRow {
      std::vector<std::pair<size_t, size_t>> members;  // A paragraph, and its cell.
      size_t cells = 0;
    };
    std::vector<OpenRow> rows;
    std::vector<Paragraph> paragraphs;
    for (size_t at = range.begin, begin = at; at < range.end; ++at) {
      if (is_read_[at]) {
        begin = at + 1;
        continue;
      }
      is_read_[at] = true;
      const char16_t mark = file_.text()[at];
      if (mark != kParagraphMark && mark != kCellMark && mark != kPageMark && at + 1 < range.end)
        continue;
      paragraphs.push_back(
          {{std::exchange(begin, at + 1), at + 1}, styles_.ParagraphOf(file_.ParagraphAt(at))});
      const DocParagraph& properties = paragraphs.back().properties;
      rows.resize(std::min(properties.table_depth, kDeepestTable));
      if (rows.empty()) continue;
      for (OpenRow& row : rows) row.members.emplace_back(paragraphs.size() - 1, row.cells);
      if (mark == kCellMark || properties.ends_inner_cell) ++rows.back().cells;
      if (!properties.ends_row) continue;
      for (const auto& [index, cell] : rows.back().members) {
        Paragraph& member = paragraphs[index];
        member.cut_off |= TextStyle{.line_height = properties.row_height}.sight() == Sight::kGone;
        if (cell < properties.cell_papers.size() &&
            member.cell_paper.value_or(kTransparent) == kTransparent) {
          member.cell_paper = properties.cell_papers[cell];
        }
      }
      rows.pop_back();
    }
    return paragraphs;
  }

  // Each character is read once, whatever the tables say.
  void ReadRange(DocRange range, const TextStyle& outer) {
    std::vector<Field> outer_fields = std::exchange(fields_, {});
    bool in_table = false;
    for (Paragraph& paragraph : ParagraphsOf(range)) {
      DocParagraph& properties = paragraph.properties;
      if (std::exchange(in_table, properties.table_depth > 0) && !in_table) text().EndTable();
      if (in_table) properties.format.in_list_or_table = true;
      TextStyle style = outer.With({.paper = paragraph.cell_paper}).With(properties.style);
      if (paragraph.cut_off || IsOffPage(properties.format.indent.value_or(0), kUsualPageSize))
        style.scale = 0;
      ReadParagraph(paragraph, style);
    }
    // Without this, a lost mark would silently drop the rest of the text.
    for (const Field& field : fields_) {
      if (field.in_code) output_.AddAppendix(field.code);
    }
    fields_ = std::move(outer_fields);
  }

  void ReadParagraph(const Paragraph& paragraph, const TextStyle& style) {
    const DocRange range = paragraph.range;
    for (auto anchor = anchors_.lower_bound(range.begin);
         anchor != anchors_.end() && anchor->first < range.end; ++anchor) {
      const Anchor& frame = anchor->second;
      for (const ArtShape& shape : frame.shapes) {
        floating_.Add(shape.picture != 0 ? kUnknownColor : shape.Fill().color, frame.width,
                      frame.height, frame.behind_text);
      }
    }
    floating_.EndParagraph();
    for (size_t at = range.begin; at < range.end;) {
      const DocFile::Formatting formatting = file_.CharactersAt(at);
      const DocCharacters characters = styles_.CharactersOf(formatting, style);
      for (const size_t end = std::min(formatting.end, range.end); at < end;) {
        text().SetParagraph(paragraph.properties.format);
        at = ReadCharacters({at, end}, characters, paragraph.properties);
      }
    }
  }

  // Reads a mark, or the text up to the next. Returns where it stopped.
  size_t ReadCharacters(DocRange range, const DocCharacters& characters,
                        const DocParagraph& paragraph) {
    const auto note = notes_.lower_bound(range.begin);
    if (note != notes_.end() && note->first == range.begin) {
      // The character here is the note's number.
      const DocRange content = notes_.extract(note).mapped();
      characters.deleted ? Skip(content) : ReadAside(content, page_);
      if (file_.text()[range.begin] < ' ') return range.begin + 1;
    } else if (note != notes_.end()) {
      range.end = std::min(range.end, note->first);
    }
    size_t end = range.begin;
    while (end < range.end && file_.text()[end] >= ' ') ++end;
    if (end == range.begin) {
      ReadMark(range.begin, characters, paragraph);
      return end + 1;
    }
    Append(characters.symbol ? *characters.symbol : file_.Utf8({range.begin, end}), characters);
    return end;
  }

  void Skip(DocRange range) {
    for (size_t at = range.begin; at < range.end && !is_read_[at]; ++at) is_read_[at] = true;
  }

  // The field whose code is being read, or null.
  Field* OpenCode() {
    const auto field = std::ranges::find(fields_, true, &Field::in_code);
    return field == fields_.end() ? nullptr : &*field;
  }

  void Append(std::string_view run, const DocCharacters& characters) {
    if (characters.deleted) return;
    if (Field* field = OpenCode()) {
      field->code += run;
    } else {
      const TextStyle& style = characters.style;
      text().Append(run, floating_.SightOf(run, style, style.paper == page_.paper, asides_ > 0));
    }
  }

  void ReadMark(size_t position, const DocCharacters& characters, const DocParagraph& paragraph) {
    const char16_t mark = file_.text()[position];
    const bool shown = !characters.deleted && characters.style.vanished != true;
    if (mark == kFieldBegin || mark == kFieldSeparator || mark == kFieldEnd) {
      ReadFieldMark(mark, characters);
    } else if (mark == kShapeMark) {
      ReadShapes(position, characters);
    } else if (mark == kHardHyphen) {
      Append("-", characters);
    } else if (mark == kCellMark || (mark == kParagraphMark && paragraph.ends_inner_cell)) {
      paragraph.ends_row ? text().EndRow() : text().EndCell();
    } else if (Field* field = OpenCode()) {
      field->code += ' ';
    } else if (mark == kParagraphMark || mark == kPageMark) {
      if (!characters.deleted) text().Add(Gap::kParagraph);
      if (mark == kPageMark) floating_.EndPage();
    } else if (shown && (mark == kTabMark || mark == kLineMark || mark == kColumnMark)) {
      text().Add(mark == kTabMark ? Gap::kTab : Gap::kLine);
    } else if (shown && mark == kPictureMark && characters.data && !characters.is_form_data &&
               !characters.is_object) {
      if (fields_.empty() || !fields_.back().hides_picture) ReadPicture(*characters.data);
    }
  }

  void ReadFieldMark(char16_t mark, const DocCharacters& characters) {
    if (mark == kFieldBegin) {
      if (text().MayEnter(static_cast<int>(fields_.size()))) fields_.emplace_back();
    } else if (!fields_.empty() && mark == kFieldSeparator) {
      fields_.back().in_code = false;
      if (characters.is_object && characters.data && !characters.deleted) {
        fields_.back().hides_picture = ReadObject(*characters.data);
      }
    } else if (!fields_.empty()) {
      const Field field = std::move(fields_.back());
      fields_.pop_back();
      if (field.in_code && characters.style.sight() == Sight::kSeen)
        AddOldField(field.code, output_);
    }
  }

  bool ReadObject(uint32_t number) {
    constexpr int kDeepestObject = 4;
    const CompoundFile::Storage object =
        container_.List(objects_, absl::StrCat("_", static_cast<int32_t>(number)));
    if (object.empty()) return false;
    if (object.contains("worddocument") && depth_ < kDeepestObject) {
      const Diversion appendix(output_, Place::kAppendix);
      if (Read(container_, object, output_, depth_ + 1).ok()) return true;
    }
    return AddEmbeddedObject(container_, object, output_);
  }

  void ReadPicture(uint32_t offset) {
    constexpr uint32_t kHasFileName = 0x66;
    if (!pictures_read_.insert(offset).second) return;
    const std::string_view picture =
        Slice(file_.data_stream(), offset, U32(file_.data_stream(), offset));
    std::string_view records = Slice(picture, U16(picture, 4));
    if (U16(picture, 6) == kHasFileName) records = Slice(records, 1 + U8(records, 0));
    // Its own size in twips, and a scale in thousandths.
    const auto shown = [&](size_t at) {
      return I16(picture, at) / 20.0 * U16(picture, at + 4) / 1000;
    };
    const std::string image =
        IsVectorPicture(records) ? std::string(records) : InlinePicture(records);
    output_.AddPicture(image, shown(28), shown(30));
  }

  void ReadShapes(size_t position, const DocCharacters& characters) {
    const auto found = anchors_.extract(position);
    if (found.empty()) return;
    const Anchor& anchor = found.mapped();
    for (const ArtShape& shape : anchor.shapes) {
      const bool vanished = shape.hidden || anchor.off_page || characters.style.vanished == true;
      const auto box = text_boxes_.extract(shape.id);
      const Paint fill = shape.Fill();
      if (!box.empty()) {
        const Color paper = fill.opaque || fill.color == kTransparent ? fill.color : kUnknownColor;
        characters.deleted
            ? Skip(box.mapped())
            : ReadAside(box.mapped(), page_.With({.paper = paper, .scale = vanished ? 0 : 1}));
      }
      if (vanished || characters.deleted) continue;
      output_.AddAppendix(shape.word_art);
      const std::optional<std::string> picture = drawing_.TakePicture(shape.picture);
      if (picture) output_.AddPicture(*picture, anchor.width, anchor.height);
      const bool opaque = picture ? IsOpaquePicture(*picture)
                                  : fill.opaque && box.empty() && shape.word_art.empty();
      if (anchor.over_text && opaque && anchor.shapes.size() == 1)
        output_.AddCover(anchor.width, anchor.height);
    }
  }

  void ReadAside(DocRange range, const TextStyle& style) {
    constexpr int kDepthOfAside = 50;  // It takes more of the stack than an element of markup.
    if (!text().MayEnter(kDepthOfAside * asides_)) return;
    ++asides_;
    text().BeginNote();
    ReadRange(range, style);
    text().EndNote();
    --asides_;
  }

  CompoundFile& container_;
  CompoundFile::Storage objects_;
  const DocFile& file_;
  Output& output_;
  int depth_;  // Of this document in others.
  DocStyles styles_;
  ArtDrawing drawing_;
  TextStyle page_;
  std::vector<bool> is_read_;  // For each position.

  // By the positions of their marks.
  std::map<size_t, DocRange> notes_;
  std::map<size_t, Anchor> anchors_;
  std::map<uint32_t, DocRange> text_boxes_;  // By the ids of their shapes.
  std::set<uint32_t> pictures_read_;
  std::vector<Field> fields_;  // Those that are open.
  int asides_ = 0;             // The notes and text boxes that are open.
  FloatingShapes floating_;
};

}  // namespace

absl::StatusOr<Extract> ExtractDoc(CompoundFile& file) {
  Output output;
  RETURN_IF_ERROR(DocReader::Read(file, file.root(), output, 0));
  if (file.is_cut_off()) output.Remark("the file is cut off; text may be missing");
  return std::move(output).Finish();
}

}  // namespace reprise::io::office::legacy
