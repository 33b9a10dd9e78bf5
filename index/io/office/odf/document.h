// One OpenDocument document, which may be embedded in another, and the writers of each kind.
#include <string>

#include "index/io/office/common/parts.h"
#include "index/io/office/common/sheet_writer.h"

#ifndef REPRISE_INDEX_IO_OFFICE_ODF_DOCUMENT_H_
#define REPRISE_INDEX_IO_OFFICE_ODF_DOCUMENT_H_

#include "index/io/office/odf/styles.h"

namespace reprise::io::office::odf {

struct Document {
  // In a flat file, the root of the content is also that of the styles.
  Document(Parts& package, Output& to, std::string in_folder, pugi::xml_node content,
           pugi::xml_node style_root);

  Parts& parts;
  Output& output;
  std::string folder;  // Of its parts: empty, or with a slash at the end.
  pugi::xml_node body;
  pugi::xml_node masters;  // Headers, footers, and what lies behind slides.
  Styles styles;
  Styles master_styles;  // These use the same names for other automatic styles.
};

// `depth` is that of the markup around an embedded document.
void WriteDocument(const Document& document, int depth);
void WriteText(const Document& document, int depth);
void WriteSlides(const Document& document, int depth);
void WriteSheets(const Document& document, SheetWriter& sheets, int depth);

// Writes what a frame holds other than text: a picture, or an object such as a chart or a formula.
void WriteFrameObject(const Document& document, pugi::xml_node frame, bool vanished, int depth);
// The bytes of a draw:image. Empty if the file lacks them.
std::string ImageBytes(const Document& document, pugi::xml_node image);
// The letters, numbers and signs of a formula in MathML.
void WriteFormula(pugi::xml_node math, Sight sight, TextBuilder& text);

}  // namespace reprise::io::office::odf

#endif  // REPRISE_INDEX_IO_OFFICE_ODF_DOCUMENT_H_
