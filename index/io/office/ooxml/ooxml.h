// Office Open XML (ECMA-376): the files of Word, PowerPoint and Excel since 2007.

#ifndef REPRISE_INDEX_IO_OFFICE_OOXML_OOXML_H_
#define REPRISE_INDEX_IO_OFFICE_OOXML_OOXML_H_

#include "index/io/office/common/names.h"

namespace reprise::io::office::ooxml {

// Parses the parts in place, which spoils them.
absl::StatusOr<Extract> ExtractPackage(Package& package);

}  // namespace reprise::io::office::ooxml

#endif  // REPRISE_INDEX_IO_OFFICE_OOXML_OOXML_H_
