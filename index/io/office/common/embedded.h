// Objects of other programs that are embedded in a document.
#include <string>
#include <string_view>

#include "index/io/office/common/compound_file.h"

#ifndef REPRISE_INDEX_IO_OFFICE_COMMON_EMBEDDED_H_
#define REPRISE_INDEX_IO_OFFICE_COMMON_EMBEDDED_H_

#include "index/io/office/common/output.h"

namespace reprise::io::office {
inline namespace common {

// Hands over the file that an object holds, to be parsed like any other, or warns that it is not
// read. Returns whether the picture that stands for the object on the page has nothing to add.
// `bytes` are a compound file, or the file itself.
bool AddEmbeddedFile(std::string_view bytes, Output& output);
// The same for an object that is a storage, and not a Word document.
bool AddEmbeddedObject(CompoundFile& file, const CompoundFile::Storage& storage, Output& output);

// The Object Packager wraps any file, which the page shows as an icon. False if `packed` is not
// its.
bool AddPackagedFile(std::string_view packed, Output& output);

// The warning about a document that is only named, and lies elsewhere.
void RemarkOnLinkedFile(Output& output);

}  // namespace common
}  // namespace reprise::io::office

#endif  // REPRISE_INDEX_IO_OFFICE_COMMON_EMBEDDED_H_
