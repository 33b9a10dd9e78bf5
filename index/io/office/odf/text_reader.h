#ifndef REPRISE_INDEX_IO_OFFICE_ODF_TEXT_READER_H_
#define REPRISE_INDEX_IO_OFFICE_ODF_TEXT_READER_H_

#include <functional>
#include <string_view>

#include "index/io/office/odf/document.h"

namespace reprise::io::office::odf {

// Reads paragraphs, lists, tables and frames, wherever they stand.
class TextReader {
 public:
  using Judge = std::function<Sight(const TextStyle&)>;

  // `styles` is one of the document's two sets.
  TextReader(const Document& document, const Styles& styles)
      : document_(document), styles_(styles) {}

  // Reads the body of a text document, with regard to the shapes that float behind it.
  void ReadBody(pugi::xml_node body, int depth);
  // Reads the children of `node`. On a slide, `judge` says what is seen.
  void Read(pugi::xml_node node, const TextStyle& style, int depth, Judge judge = nullptr);
  // Reads the shapes that are children of `node`, as text boxes.
  void ReadShapes(pugi::xml_node node, const TextStyle& style, int depth);
  // Reads the headers and footers of the document's master pages.
  static void ReadMargins(const Document& document, int depth);

 private:
  TextBuilder& text() { return document_.output.text(); }

  void VisitChildren(pugi::xml_node node, const TextStyle& style, bool in_paragraph, int depth);
  void Visit(pugi::xml_node node, const TextStyle& outer, bool in_paragraph, int depth);
  void VisitParagraph(pugi::xml_node node, TextStyle style, int depth);
  void VisitShape(pugi::xml_node node, TextStyle style, bool as_note, int depth);
  void VisitForms(pugi::xml_node forms);
  TextStyle StyleOf(pugi::xml_node node, const TextStyle& outer) const;
  void AddFloatingShapes(pugi::xml_node block);

  const Document& document_;
  const Styles& styles_;
  Judge judge_;
  FloatingShapes floating_;
  bool in_list_or_table_ = false;
  bool in_text_box_ = false;
};

// Whether it is a frame or a drawn shape, which may have a fill and text.
bool IsShape(pugi::xml_node node);

}  // namespace reprise::io::office::odf

#endif  // REPRISE_INDEX_IO_OFFICE_ODF_TEXT_READER_H_
