// The kinds of file that are known by their first bytes, or by their name alone.

#ifndef REPRISE_INDEX_IO_SIGNATURES_H_
#define REPRISE_INDEX_IO_SIGNATURES_H_

#include <string_view>

namespace reprise::io {

bool IsTar(std::string_view head);
bool IsCompoundFile(std::string_view head);
// Whether it is an image of a kind that OCR reads.
bool IsReadableImage(std::string_view head);
// Whether it is of a kind that no parser reads, and that WhyUnreadable() can name.
bool IsKnownUnreadable(std::string_view extension, std::string_view head);

}  // namespace reprise::io

#endif  // REPRISE_INDEX_IO_SIGNATURES_H_
