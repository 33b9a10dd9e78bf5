// The formatting of a .doc file. It comes as lists of properties, which [MS-DOC] calls sprms.
#include <optional>
#include <string_view>
#include <vector>

#include "index/io/formats/style_table.h"
#include "index/io/office/common/text_style.h"

#ifndef REPRISE_INDEX_IO_OFFICE_LEGACY_DOC_PROPERTIES_H_
#define REPRISE_INDEX_IO_OFFICE_LEGACY_DOC_PROPERTIES_H_

#include "index/io/office/legacy/doc_file.h"

namespace reprise::io::office::legacy {

struct DocCharacters {
  TextStyle style;
  bool deleted = false;
  bool is_object = false;
  bool is_form_data = false;
  std::optional<uint32_t> data;       // The offset of a picture, or the number of an object.
  std::optional<std::string> symbol;  // A character that is given by its code in a font.
};

struct DocParagraph {
  TextStyle style;
  ParagraphFormat format;
  size_t table_depth = 0;
  bool ends_inner_cell = false;
  bool ends_row = false;
  // Of a paragraph that ends a row.
  std::vector<Color> cell_papers;
  std::optional<double> row_height;
};

class DocStyles {
 public:
  // `file` must outlive this.
  explicit DocStyles(const DocFile& file);

  DocParagraph ParagraphOf(const DocFile::Formatting& formatting) const;
  // `paragraph` is what holds around the characters.
  DocCharacters CharactersOf(const DocFile::Formatting& formatting,
                             const TextStyle& paragraph) const;

 private:
  void Define(size_t number, std::string_view definition, size_t name_at);
  void Apply(std::string_view list, DocParagraph& paragraph, bool may_refer) const;
  void Apply(std::string_view list, DocCharacters& characters) const;

  const DocFile& file_;
  formats::StyleTable<TextStyle> styles_;
  formats::StyleTable<ParagraphFormat> formats_;
};

}  // namespace reprise::io::office::legacy

#endif  // REPRISE_INDEX_IO_OFFICE_LEGACY_DOC_PROPERTIES_H_
