// The Rich Text Format, version 1.9.1.

#include "index/io/office/legacy/rtf.h"

#include <algorithm>
#include <charconv>
#include <map>

#include "index/base/ascii.h"
#include "index/base/utf8.h"
#include "index/io/encoding/encoding.h"
#include "index/io/formats/style_table.h"
#include "index/io/office/common/field.h"
#include "index/io/office/legacy/code_pages.h"
#include "index/io/office/legacy/rtf_looks.h"
#include "index/io/office/legacy/rtf_shapes.h"

namespace reprise::io::office::legacy {
namespace {

std::string_view RtfSymbol(std::string_view word) {
  constexpr std::pair<std::string_view, std::string_view> kSymbols[] = {
      {"emdash", "—"},    {"endash", "–"},    {"lquote", "‘"}, {"rquote", "’"},
      {"ldblquote", "“"}, {"rdblquote", "”"}, {"bullet", "•"}, {"emspace", " "},
      {"enspace", " "},   {"qmspace", " "},   {"~", "\u00A0"}, {"_", "-"},
      {"zwnj", "\u200C"}, {"zwj", "\u200D"},
  };
  for (const auto& [known, symbol] : kSymbols) {
    if (known == word) return symbol;
  }
  return {};
}

class RtfReader {
 public:
  explicit RtfReader(std::string_view bytes) : rest_(bytes) {}

  absl::StatusOr<Extract> Read() && {
    while (!rest_.empty() && text().MayEnter(static_cast<int>(outer_.size()))) {
      const char c = rest_[0];
      rest_.remove_prefix(1);
      if (c == '{') {
        Open();
      } else if (c == '}') {
        if (!outer_.empty()) Close();
      } else if (c == '\\') {
        ReadControl();
      } else if (c != '\r' && c != '\n' && c != '\0' && !outer_.empty()) {
        TakeByte(c);
      }
      // A stray brace may close the document early, and its text still counts.
      if (outer_.empty() && base::Contains(rest_.substr(0, 64), "\\")) outer_.push_back(group_);
    }
    Flush();
    if (outer_.size() > 1) output_.Remark("the file is cut off; text may be missing");
    while (outer_.size() > 1) Close();
    return std::move(output_).Finish();
  }

 private:
  // What the characters of a group are.
  enum class Destination : uint8_t {
    kText,
    kSkipped,
    kFonts,
    kColors,
    kStyles,
    kContainer,  // None of its own count, but groups in it may have text.
    kFieldCode,
    kPropertyName,
    kPropertyValue,
    kPicture,
    kObjectData,
  };

  // What a group has begun, and ends with.
  struct Opened {
    bool note = false;
    bool diversion = false;
    bool shape = false;
    bool property = false;
    bool field_code = false;
    bool picture = false;
    bool object = false;
    bool object_data = false;
  };

  struct Group {
    Destination destination = Destination::kText;
    Opened opened;
    bool deleted = false;
    bool in_equation = false;
    bool in_background = false;
    int font = -1;
    int fallback_length = 1;  // The characters that follow each \u for older readers.
    RtfLook look;
    std::optional<Color> box_paper;  // Set in a text box.
    bool in_hidden_box = false;
    int style = -1;             // Of the paragraph.
    int parent_style = -1;      // In the style sheet, what `style` is based on.
    ParagraphFormat paragraph;  // What it sets beyond its style.
  };

  TextBuilder& text() { return output_.text(); }

  void Open() {
    Flush();
    outer_.push_back(group_);
    group_.opened = {};
    fallback_left_ = 0;
  }

  void Close() {
    Flush();
    const Opened& opened = group_.opened;
    const bool shown =
        !group_.deleted && group_.look.letters.vanished != true && !group_.in_hidden_box;
    if (opened.property && !shapes_.empty())
      shapes_.back().SetProperty(property_name_, property_value_);
    if (opened.field_code && shown) AddOldField(field_code_, output_);
    if (opened.picture && shown && !object_is_read_) picture_.AddTo(output_);
    if (opened.object_data && shown)
      object_is_read_ = AddRtfObject(picture_.data().bytes(), output_);
    if (opened.object) object_is_read_ = false;
    if (opened.shape) {
      const Color fill = shapes_.back().Fill().color;
      if (group_.in_background && fill != kTransparent) page_paper_ = fill;
      if (shown) shapes_.back().AddTo(output_, floating_, page_size_);
      shapes_.pop_back();
    }
    if (opened.note) text().EndNote();
    if (opened.diversion) output_.End();
    group_ = outer_.back();
    outer_.pop_back();
    fallback_left_ = 0;
    optional_ = false;
  }

  void ReadControl() {
    if (rest_.empty()) return;
    size_t size = 0;
    while (size < rest_.size() && absl::ascii_isalpha(rest_[size])) ++size;
    const std::string_view word = rest_.substr(0, std::max<size_t>(size, 1));
    rest_.remove_prefix(word.size());
    std::optional<int> number;
    if (word == "'") {
      const std::string_view hex = rest_.substr(0, 2);
      uint8_t byte = '?';
      rest_.remove_prefix(std::from_chars(hex.begin(), hex.end(), byte, 16).ptr - hex.begin());
      return TakeByte(static_cast<char>(byte));
    }
    if (base::IsOneOf(word, {"\\", "{", "}"})) return TakeByte(word[0]);
    if (size > 0) {
      int value = 0;
      const char* end = std::from_chars(rest_.begin(), rest_.end(), value).ptr;
      if (end != rest_.begin()) number = value;
      rest_.remove_prefix(end - rest_.begin());
      if (rest_.starts_with(' ')) rest_.remove_prefix(1);
    }
    Flush();
    fallback_left_ = 0;
    if (word == "bin") {
      const std::string_view bytes = rest_.substr(0, std::max(number.value_or(0), 0));
      if (IsBinary()) picture_.data().AddBytes(bytes);
      rest_.remove_prefix(bytes.size());
    } else if (word == "*") {
      optional_ = true;
    } else if (group_.destination != Destination::kSkipped && !EnterDestination(word)) {
      Define(word, number.value_or(0));
      if (group_.destination == Destination::kStyles && word == "u") {
        base::AppendUtf8(number.value_or(0) & 0xFFFF, style_name_);
        fallback_left_ = group_.fallback_length;
      }
      SetParagraph(word, number.value_or(0));
      if (group_.destination == Destination::kPicture) picture_.Set(word, number.value_or(0));
      if (!shapes_.empty()) shapes_.back().Set(word, number.value_or(0));
      if (group_.destination == Destination::kText) SetLook(word, number.value_or(1));
      if (HasCharacters()) WriteCharacter(word, number.value_or(0));
      if (group_.destination == Destination::kText) WriteGap(word);
    }
    if (word != "*") optional_ = false;
  }

  bool IsBinary() const {
    return group_.destination == Destination::kPicture ||
           group_.destination == Destination::kObjectData;
  }

  bool HasCharacters() const {
    return group_.destination == Destination::kText ||
           group_.destination == Destination::kFieldCode ||
           group_.destination == Destination::kPropertyName ||
           group_.destination == Destination::kPropertyValue;
  }

  // Whether `word` is one that says what its group holds.
  bool EnterDestination(std::string_view word) {
    if (EnterAside(word) || EnterDrawing(word)) return true;
    if (word == "fonttbl") {
      group_.destination = Destination::kFonts;
    } else if (word == "colortbl") {
      group_.destination = Destination::kColors;
    } else if (word == "stylesheet") {
      group_.destination = Destination::kStyles;
    } else if (word == "upr") {
      group_.destination = Destination::kContainer;
    } else if (word == "ud") {
      group_.destination =
          outer_.size() > 1 ? outer_[outer_.size() - 2].destination : Destination::kText;
    } else if (word == "fldinst" && group_.destination != Destination::kFieldCode) {
      group_.destination = Destination::kFieldCode;
      group_.opened.field_code = true;
      field_code_.clear();
    } else if (optional_ || base::IsOneOf(word, {"info", "listtext", "pntext", "listtable",
                                                 "revtbl", "shprslt", "nonshppict", "nonesttables",
                                                 "xe", "tc", "NeXTGraphic", "mmathPict"})) {
      group_.destination = Destination::kSkipped;
    } else {
      return false;
    }
    return true;
  }

  // Text that stands apart from the body.
  bool EnterAside(std::string_view word) {
    const auto divert = [&](Place place, Destination destination) {
      if (!group_.opened.note && !std::exchange(group_.opened.diversion, true))
        output_.Begin(place);
      group_.destination = destination;
    };
    if (group_.destination == Destination::kFieldCode) return false;
    if (word == "footnote" || word == "shptxt") {
      if (!std::exchange(group_.opened.note, true)) text().BeginNote();
      group_.destination = Destination::kText;
      if (word == "shptxt") EnterTextBox();
    } else if (base::IsOneOf(word, {"header", "headerl", "headerr", "headerf", "footer", "footerl",
                                    "footerr", "footerf"})) {
      divert(Place::kMargin, Destination::kText);
    } else if (word == "annotation") {
      divert(Place::kComment, Destination::kText);
    } else if (word == "dptxbxtext") {
      divert(Place::kAppendix, Destination::kText);
      group_.box_paper = kUnknownColor;
    } else if ((word == "moMath" || word == "moMathPara") && (optional_ || group_.in_equation)) {
      if (!std::exchange(group_.in_equation, true))
        divert(Place::kAppendix, Destination::kContainer);
    } else if (word == "mr" && group_.in_equation) {
      group_.destination = Destination::kText;
    } else {
      return false;
    }
    return true;
  }

  void EnterTextBox() {
    const Paint fill = shapes_.empty() ? Paint{.color = kUnknownColor} : shapes_.back().Fill();
    group_.box_paper = fill.opaque                  ? fill.color
                       : fill.color == kTransparent ? page_paper_
                                                    : kUnknownColor;
    // The shapes of a group lie on each other, in units of their own.
    if (shapes_.size() > 1 && !fill.opaque) group_.box_paper = kUnknownColor;
    group_.look.line_height = 0;
    group_.look.table_depth = 0;
    floating_.EndParagraph();
    if (shapes_.empty()) return;
    shapes_.back().MarkText();
    group_.in_hidden_box |= shapes_.back().IsHidden(page_size_);
  }

  // Shapes, pictures and objects.
  bool EnterDrawing(std::string_view word) {
    if (group_.destination == Destination::kFieldCode) return false;
    if (word == "shpinst") {
      if (!std::exchange(group_.opened.shape, true)) shapes_.emplace_back();
      group_.destination = Destination::kContainer;
    } else if (base::IsOneOf(word, {"sp", "shppict", "do", "background"})) {
      group_.opened.property = word == "sp";
      group_.in_background |= word == "background";
      group_.destination = Destination::kContainer;
    } else if (word == "sn" || word == "sv") {
      (word == "sn" ? property_name_ : property_value_).clear();
      group_.destination = word == "sn" ? Destination::kPropertyName : Destination::kPropertyValue;
    } else if (word == "pict" || word == "objdata") {
      picture_ = {};
      (word == "pict" ? group_.opened.picture : group_.opened.object_data) = true;
      group_.destination = word == "pict" ? Destination::kPicture : Destination::kObjectData;
    } else if (word == "object") {
      group_.opened.object = true;
    } else {
      return false;
    }
    return true;
  }

  // Words that fill the tables of fonts and colours, or choose a code page or a size of paper.
  void Define(std::string_view word, int number) {
    if (word == "f") group_.font = number;
    if (word == "deff") default_font_ = number;
    if (word == "ansicpg") encoding_ = EncodingOfCodePage(number);
    if (word == "mac" || word == "pc" || word == "pca") {
      encoding_ = EncodingOfCodePage(word == "mac" ? 10000 : word == "pc" ? 437 : 850);
    }
    if (group_.destination == Destination::kFonts && (word == "fcharset" || word == "cpg")) {
      const int page = word == "cpg" ? number : CodePageOfCharset(number);
      if (page != 0) font_encodings_[group_.font] = EncodingOfCodePage(page);
    }
    if (group_.destination == Destination::kColors) looks_.DefineColor(word, number);
    if (base::IsOneOf(word, {"paperw", "paperh", "pgwsxn", "pghsxn"})) {
      page_size_ = std::max(page_size_, number / 20.0);
    }
  }

  // Words that format a paragraph, in the text or in the style sheet. Lengths are in twips.
  void SetParagraph(std::string_view word, int number) {
    constexpr double kTwipsPerPoint = 20;
    if (word == "pard") {
      group_.style = -1;
      group_.paragraph = {};
    }
    if (word == "s") group_.style = number;
    if (word == "sbasedon") group_.parent_style = number;
    if (word == "li" || word == "lin") group_.paragraph.indent = number / kTwipsPerPoint;
    if (word == "fi") group_.paragraph.first_line = number / kTwipsPerPoint;
    if (word == "intbl" || (word == "ls" && number > 0)) group_.paragraph.in_list_or_table = true;
  }

  // An entry of the style sheet ends with its name and a semicolon.
  void DefineStyle() {
    ParagraphFormat format = group_.paragraph;
    format.role = formats::RoleOfStyle(
        base::IsValidUtf8(style_name_) ? style_name_ : encoding::Decode(style_name_, encoding_));
    if (group_.style >= 0) {
      styles_.Define(std::to_string(group_.style), std::to_string(group_.parent_style), format);
    }
    style_name_.clear();
  }

  void SetLook(std::string_view word, int number) {
    if (word == "plain") {
      group_.font = -1;
      group_.deleted = false;
    }
    if (word == "deleted") group_.deleted = number != 0;
    looks_.Set(word, number, group_.look);
  }

  void WriteCharacter(std::string_view word, int number) {
    if (word == "uc") group_.fallback_length = number;
    if (word == "u") {
      WriteUnit(number < 0 ? number & 0xFFFF : number);
      fallback_left_ = group_.fallback_length;
    } else if (const std::string_view symbol = RtfSymbol(word); !symbol.empty()) {
      Append(symbol);
    }
  }

  void WriteGap(std::string_view word) {
    if (word == "cell" || word == "nestcell") {
      text().EndCell();
    } else if (word == "row") {
      text().EndRow();
    } else if (!group_.deleted) {
      if (base::IsOneOf(word, {"par", "sect", "page", "\n", "\r"})) text().Add(Gap::kParagraph);
      if (word == "line" || word == "column") text().Add(Gap::kLine);
      if (word == "tab") text().Add(Gap::kTab);
    }
    if (word == "par" || word == "cell") floating_.EndParagraph();
    if (word == "page") floating_.EndPage();
  }

  void WriteUnit(char32_t unit) {
    const char32_t high = std::exchange(high_surrogate_, (unit & ~0x3FF) == 0xD800 ? unit : 0);
    if (high_surrogate_ != 0) return;
    if (high != 0 && (unit & ~0x3FF) == 0xDC00) {
      unit = 0x10000 + ((high & 0x3FF) << 10) + (unit & 0x3FF);
    }
    std::string character;
    base::AppendUtf8(unit, character);
    Append(character);
  }

  void TakeByte(char byte) {
    if (fallback_left_ > 0) {
      --fallback_left_;
    } else if (HasCharacters()) {
      bytes_ += byte;
    } else if (IsBinary()) {
      picture_.data().AddDigit(byte);
    } else if (group_.destination == Destination::kColors && byte == ';') {
      looks_.EndColor();
    } else if (group_.destination == Destination::kStyles && byte == ';') {
      DefineStyle();
    } else if (group_.destination == Destination::kStyles) {
      style_name_ += byte;
    }
  }

  // Bytes wait to be decoded together, as a character may take two.
  void Flush() {
    if (bytes_.empty()) return;
    const auto font = font_encodings_.find(group_.font < 0 ? default_font_ : group_.font);
    const std::string& encoding = font == font_encodings_.end() ? encoding_ : font->second;
    const bool ascii = std::all_of(bytes_.begin(), bytes_.end(), absl::ascii_isascii);
    Append(ascii || (encoding == "CP1252" && base::IsValidUtf8(bytes_))
               ? bytes_
               : encoding::Decode(bytes_, encoding));
    bytes_.clear();
  }

  void Append(std::string_view piece) {
    if (group_.deleted) return;
    if (group_.destination == Destination::kFieldCode) field_code_ += piece;
    if (group_.destination == Destination::kPropertyName) property_name_ += piece;
    if (group_.destination == Destination::kPropertyValue) property_value_ += piece;
    if (group_.destination != Destination::kText) return;
    TextStyle style = looks_.StyleOf(group_.look, group_.box_paper.value_or(page_paper_));
    if (group_.in_hidden_box || IsOffPage(group_.paragraph.indent.value_or(0), page_size_))
      style.vanished = true;
    ParagraphFormat format = group_.paragraph;
    // A paragraph repeats the indents of its style, so only the style's role is taken.
    if (group_.style >= 0) format.role = styles_.Find(std::to_string(group_.style)).role;
    text().SetParagraph(format);
    text().Append(piece, floating_.SightOf(piece, style, style.paper == page_paper_,
                                           group_.box_paper.has_value()));
  }

  std::string_view rest_;
  Group group_;
  std::vector<Group> outer_;
  bool optional_ = false;  // After \*: a reader that does not know the next word skips its group.
  int fallback_left_ = 0;
  char32_t high_surrogate_ = 0;
  std::string bytes_;

  std::string encoding_ = "CP1252";
  int default_font_ = 0;
  std::map<int, std::string> font_encodings_;
  formats::StyleTable<ParagraphFormat> styles_;
  std::string style_name_;
  RtfLooks looks_;
  Color page_paper_ = kWhite;
  double page_size_ = kUsualPageSize;

  std::string field_code_;
  std::vector<RtfShape> shapes_;  // Those that are open.
  std::string property_name_;
  std::string property_value_;
  RtfPicture picture_;           // Or the data of an object.
  bool object_is_read_ = false;  // So the picture that stands for it has nothing to add.
  FloatingShapes floating_;
  Output output_;
};

}  // namespace

absl::StatusOr<Extract> ExtractRtf(std::string_view bytes) {
  // An editor may have saved it again as Unicode text, with a byte-order mark.
  if (!bytes.starts_with('{') || bytes.starts_with(std::string_view("{\0", 2))) {
    const std::string decoded = encoding::DecodeHead(bytes, "");
    return RtfReader(decoded).Read();
  }
  return RtfReader(bytes).Read();
}

}  // namespace reprise::io::office::legacy
