#ifndef REPRISE_INDEX_IO_MARKUP_XML_ENTITIES_H_
#define REPRISE_INDEX_IO_MARKUP_XML_ENTITIES_H_

#include <string>
#include <string_view>

#include "index/io/formats/text_builder.h"

namespace reprise::io::markup {

// `xml`, which is UTF-8, with the values of the entities that it declares or that HTML has in the
// place of their names, and with the "&" of no entity escaped. The others become spaces, with a
// remark to `text`. Fails if it would grow beyond all measure.
absl::StatusOr<std::string> ExpandEntities(std::string_view xml, formats::TextBuilder& text);

}  // namespace reprise::io::markup

#endif  // REPRISE_INDEX_IO_MARKUP_XML_ENTITIES_H_
