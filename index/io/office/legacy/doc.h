#ifndef REPRISE_INDEX_IO_OFFICE_LEGACY_DOC_H_
#define REPRISE_INDEX_IO_OFFICE_LEGACY_DOC_H_

#include "index/io/office/common/compound_file.h"
#include "index/io/office/common/names.h"

namespace reprise::io::office::legacy {

// A document or a template of Word 6 to 2003, whose main stream lies at the root of `file`.
absl::StatusOr<Extract> ExtractDoc(CompoundFile& file);

}  // namespace reprise::io::office::legacy

#endif  // REPRISE_INDEX_IO_OFFICE_LEGACY_DOC_H_
