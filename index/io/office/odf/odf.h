// OpenDocument (ISO 26300): the texts, presentations, drawings and spreadsheets of LibreOffice.
#include <pugixml.hpp>

#ifndef REPRISE_INDEX_IO_OFFICE_ODF_ODF_H_
#define REPRISE_INDEX_IO_OFFICE_ODF_ODF_H_

#include "index/io/office/common/names.h"

namespace reprise::io::office::odf {

// Parses the parts in place, which spoils them.
absl::StatusOr<Extract> ExtractPackage(Package& package);

// A file that is one XML document.
absl::StatusOr<Extract> ExtractFlat(pugi::xml_node root);

}  // namespace reprise::io::office::odf

#endif  // REPRISE_INDEX_IO_OFFICE_ODF_ODF_H_
