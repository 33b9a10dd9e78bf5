#ifndef REPRISE_INDEX_IO_OFFICE_EPUB_H_
#define REPRISE_INDEX_IO_OFFICE_EPUB_H_

#include "index/io/office/common/names.h"

namespace reprise::io::office {

// Parses the parts in place, which spoils them.
absl::StatusOr<Extract> ExtractEpub(Package& package);

}  // namespace reprise::io::office

#endif  // REPRISE_INDEX_IO_OFFICE_EPUB_H_
