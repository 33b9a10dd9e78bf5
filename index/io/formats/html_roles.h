// What an HTML element is for, as far as its tag, role, id and classes tell.

#ifndef REPRISE_INDEX_IO_FORMATS_HTML_ROLES_H_
#define REPRISE_INDEX_IO_FORMATS_HTML_ROLES_H_

#include <string_view>

#include "index/io/formats/css_selector.h"

namespace reprise::io::formats {

// Whether it belongs to the page's controls: a menu, a dialog, a label for screen readers.
// `role` is its ARIA role, in lower case.
bool IsInterfaceElement(const CssElement& element, std::string_view role);

// Whether it is a block quotation, given that it is a block.
bool IsQuotationElement(const CssElement& element, std::string_view role);

}  // namespace reprise::io::formats

#endif  // REPRISE_INDEX_IO_FORMATS_HTML_ROLES_H_
