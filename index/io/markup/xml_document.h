#ifndef REPRISE_INDEX_IO_MARKUP_XML_DOCUMENT_H_
#define REPRISE_INDEX_IO_MARKUP_XML_DOCUMENT_H_

#include <string>

#include "index/io/formats/extract.h"

namespace reprise::io::markup {

// The text of an XML file in any vocabulary. Those of JATS, TEI and DocBook are known well enough
// to tell notes, quotations and data about the document from its body. Nothing that the file points
// to is opened. `encoding` is the user's choice, or empty.
absl::StatusOr<formats::Extract> ExtractXml(std::string bytes, const std::string& encoding);

}  // namespace reprise::io::markup

#endif  // REPRISE_INDEX_IO_MARKUP_XML_DOCUMENT_H_
