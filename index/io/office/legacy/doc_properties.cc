#include "index/io/office/legacy/doc_properties.h"

#include "index/io/office/common/binary.h"
#include "index/io/office/common/symbol_font.h"

namespace reprise::io::office::legacy {
namespace {

// Those that matter here, under the names of [MS-DOC].
enum Sprm : uint32_t {
  kCFRMarkDel = 0x0800,
  kCFData = 0x0806,
  kCFOle2 = 0x080A,
  kCFVanish = 0x083C,
  kCFImprint = 0x0854,
  kCFEmboss = 0x0858,
  kCHighlight = 0x2A0C,
  kCIco = 0x2A42,
  kCCharScale = 0x4852,
  kCShd80 = 0x4866,
  kCIstd = 0x4A30,
  kCHps = 0x4A43,
  kCCv = 0x6870,
  kCPicLocation = 0x6A03,
  kCSymbol = 0x6A09,
  kCDxaSpace = 0x8840,
  kCShd = 0xCA71,
  kPFInTable = 0x2416,
  kPFTtp = 0x2417,
  kPFInnerTableCell = 0x244B,
  kPFInnerTtp = 0x244C,
  kPShd80 = 0x442D,
  kPIlfo = 0x460B,
  kPDyaLine = 0x6412,
  kPTableProps = 0x646B,
  kPHugePapx = 0x6646,
  kPItap = 0x6649,
  kPDxaLeft80 = 0x840F,
  kPDxaLeft180 = 0x8411,
  kPDxaLeft = 0x845E,
  kPDxaLeft1 = 0x8460,
  kPShd = 0xC64D,
  kTDyaRowHeight = 0x9407,
  kTDefTable = 0xD608,
  kTDefTableShd80 = 0xD609,
  kTDefTableShd = 0xD612,
};

constexpr double kDocTwipsPerPoint = 20;

struct DocProperty {
  uint32_t sprm = 0;
  std::string_view value;
};

DocProperty TakeProperty(std::string_view& list) {
  // The top three bits give the size of the value, or say that it starts with its size.
  constexpr size_t kSizes[] = {1, 1, 2, 4, 2, 2, 0, 3};
  const uint32_t sprm = U16(list, 0);
  size_t start = 2;
  size_t size = kSizes[sprm >> 13];
  if (size == 0) {
    start = 3;
    size = sprm == kTDefTable ? U16(list, 2) : U8(list, 2);
  }
  const DocProperty property = {sprm, Slice(list, start, size)};
  list = Slice(list, start + size);
  return property;
}

Color PaletteColor(uint32_t index, Color automatic) {
  constexpr Color kPalette[] = {0x000000, 0x0000FF, 0x00FFFF, 0x00FF00, 0xFF00FF, 0xFF0000,
                                0xFFFF00, 0xFFFFFF, 0x000080, 0x008080, 0x008000, 0x800080,
                                0x800000, 0x808000, 0x808080, 0xC0C0C0};
  return index - 1 < std::size(kPalette) ? kPalette[index - 1] : automatic;
}

Color FullColor(uint32_t value, Color automatic) {
  return value >> 24 != 0 ? automatic : FromBgr(value);
}

Color PatternColor(uint32_t pattern, Color front, Color back) {
  constexpr uint32_t kSolid = 1;
  return pattern == 0 ? back : pattern == kSolid ? front : kUnknownColor;
}

// Word 97's form, in two bytes.
Color ShortShading(uint32_t value) {
  if (value == 0xFFFF) return kTransparent;
  return PatternColor(value >> 10, PaletteColor(value & 0x1F, kBlack),
                      PaletteColor(value >> 5 & 0x1F, kTransparent));
}

Color LongShading(std::string_view value) {
  if (U16(value, 8) == 0xFFFF) return kTransparent;
  return PatternColor(U16(value, 8), FullColor(U32(value, 0), kBlack),
                      FullColor(U32(value, 4), kTransparent));
}

// 0x80 stands for what the style has, and 0x81 for the opposite.
bool Toggled(std::string_view value, bool before) {
  return U8(value, 0) >= 0x80 ? before != (U8(value, 0) == 0x81) : U8(value, 0) != 0;
}

}  // namespace

DocStyles::DocStyles(const DocFile& file) : file_(file) {
  std::string_view sheet = file.Table(DocTable::kStyles);
  const size_t count = U16(sheet, 2);
  const size_t name_at = U16(sheet, 4);
  sheet = Slice(sheet, 2 + U16(sheet, 0));
  for (size_t number = 0; number < count && !sheet.empty(); ++number) {
    Define(number, Slice(sheet, 2, U16(sheet, 0)), name_at);
    sheet = Slice(sheet, 2 + U16(sheet, 0));
  }
}

void DocStyles::Define(size_t number, std::string_view definition, size_t name_at) {
  constexpr uint32_t kOfParagraphs = 1;
  constexpr uint32_t kOfCharacters = 2;
  const uint32_t kind = U16(definition, 2) & 0xF;
  if (kind != kOfParagraphs && kind != kOfCharacters) return;
  const std::string_view name =
      Slice(definition, name_at + 2, size_t{2} * U16(definition, name_at));
  std::string_view lists = Slice(definition, name_at + name.size() + 4);
  DocParagraph paragraph;
  if (kind == kOfParagraphs) {
    Apply(Slice(Slice(lists, 2, U16(lists, 0)), 2), paragraph, false);
    lists = Slice(lists, 2 + U16(lists, 0) + U16(lists, 0) % 2);
  }
  DocCharacters characters{.style = paragraph.style};
  Apply(Slice(lists, 2, U16(lists, 0)), characters);
  paragraph.format.role = formats::RoleOfStyle(FromUtf16(name));
  const std::string parent = std::to_string(U16(definition, 2) >> 4);
  styles_.Define(std::to_string(number), parent, characters.style);
  formats_.Define(std::to_string(number), parent, paragraph.format);
}

DocParagraph DocStyles::ParagraphOf(const DocFile::Formatting& formatting) const {
  const std::string style = std::to_string(U16(formatting.own, 0));
  DocParagraph paragraph{.style = styles_.Find(style), .format = formats_.Find(style)};
  Apply(Slice(formatting.own, 2), paragraph, true);
  Apply(formatting.added, paragraph, true);
  return paragraph;
}

DocCharacters DocStyles::CharactersOf(const DocFile::Formatting& formatting,
                                      const TextStyle& paragraph) const {
  DocCharacters characters{.style = {.vanished = paragraph.vanished}};
  Apply(formatting.own, characters);
  Apply(formatting.added, characters);
  characters.style = paragraph.With(characters.style);
  return characters;
}

void DocStyles::Apply(std::string_view list, DocParagraph& paragraph, bool may_refer) const {
  constexpr size_t kLongShadingBytes = 10;
  while (!list.empty()) {
    const auto [sprm, value] = TakeProperty(list);
    const double points = I16(value, 0) / kDocTwipsPerPoint;
    switch (sprm) {
      case kPFInTable:
        paragraph.table_depth = std::max<size_t>(paragraph.table_depth, U8(value, 0));
        break;
      case kPItap:
        paragraph.table_depth = U32(value, 0);
        break;
      case kPFTtp:
      case kPFInnerTtp:
        paragraph.ends_row = U8(value, 0) != 0;
        break;
      case kPFInnerTableCell:
        paragraph.ends_inner_cell = U8(value, 0) != 0;
        break;
      case kPShd80:
      case kPShd:
        paragraph.style.paper = sprm == kPShd ? LongShading(value) : ShortShading(U16(value, 0));
        break;
      case kPIlfo:
        paragraph.format.in_list_or_table = U16(value, 0) != 0;
        break;
      case kPDyaLine:  // A negative height is exact, here and for a row.
        paragraph.style.line_height = std::max(-points, 0.0);
        break;
      case kTDyaRowHeight:
        paragraph.row_height = std::max(-points, 0.0);
        break;
      case kPDxaLeft80:
      case kPDxaLeft:
        paragraph.format.indent = points;
        break;
      case kPDxaLeft180:
      case kPDxaLeft1:
        paragraph.format.first_line = points;
        break;
      case kTDefTableShd80:
      case kTDefTableShd: {
        const size_t size = sprm == kTDefTableShd ? kLongShadingBytes : 2;
        std::vector<Color>& papers = paragraph.cell_papers;
        papers.resize(std::max(papers.size(), value.size() / size));
        for (size_t i = 0; i < value.size() / size; ++i) {
          papers[i] =
              size == 2 ? ShortShading(U16(value, 2 * i)) : LongShading(Slice(value, i * size));
        }
        break;
      }
      case kPHugePapx:
      case kPTableProps: {
        // A long list lies in another stream.
        const std::string_view data = Slice(file_.data_stream(), U32(value, 0));
        if (may_refer) Apply(Slice(data, 2, U16(data, 0)), paragraph, false);
        break;
      }
      default:
        break;
    }
  }
}

void DocStyles::Apply(std::string_view list, DocCharacters& characters) const {
  TextStyle& style = characters.style;
  std::optional<Color> highlight;
  while (!list.empty()) {
    const auto [sprm, value] = TakeProperty(list);
    const uint32_t number = U32(value, 0);
    if (sprm == kCIstd) style.Add(styles_.Find(std::to_string(number)));
    if (sprm == kCFRMarkDel) characters.deleted = Toggled(value, false);
    if (sprm == kCFData) characters.is_form_data = number != 0;
    if (sprm == kCFOle2) characters.is_object = number != 0;
    if (sprm == kCPicLocation) characters.data = number;
    if (sprm == kCSymbol) {
      constexpr uint32_t kSymbolFont = 1;  // Word always lists it second.
      characters.symbol = U16(value, 0) == kSymbolFont ? SymbolCharacter(U16(value, 2))
                                                       : FromUtf16(Slice(value, 2));
    }
    if (sprm == kCFVanish) style.vanished = Toggled(value, style.vanished == true);
    if ((sprm == kCFEmboss || sprm == kCFImprint) && Toggled(value, false))
      style.edge = kUnknownColor;
    if (sprm == kCIco) style.ink = PaletteColor(number, kUnknownColor);
    if (sprm == kCCv) style.ink = FullColor(number, kUnknownColor);
    if (sprm == kCHighlight && number != 0) highlight = PaletteColor(number, kUnknownColor);
    if (sprm == kCShd80) style.paper = ShortShading(number);
    if (sprm == kCShd) style.paper = LongShading(value);
    if (sprm == kCHps && number > 0) style.points = number / 2.0;
    if (sprm == kCCharScale && number > 0) style.width = number / 100.0;
    if (sprm == kCDxaSpace) style.spacing = I16(value, 0) / kDocTwipsPerPoint;
  }
  if (highlight) style.paper = highlight;
}

}  // namespace reprise::io::office::legacy
