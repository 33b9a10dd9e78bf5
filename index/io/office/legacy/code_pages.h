// The encodings of Windows and the Macintosh, by the names that Decode() takes.
#include <cstdint>

#ifndef REPRISE_INDEX_IO_OFFICE_LEGACY_CODE_PAGES_H_
#define REPRISE_INDEX_IO_OFFICE_LEGACY_CODE_PAGES_H_

#include <string>

namespace reprise::io::office::legacy {

// The code page that goes with a font's character set, or 0 for that of the document.
int CodePageOfCharset(int charset);
// The code page that goes with a language id of Windows.
int CodePageOfLanguage(uint32_t language);
std::string EncodingOfCodePage(int page);

}  // namespace reprise::io::office::legacy

#endif  // REPRISE_INDEX_IO_OFFICE_LEGACY_CODE_PAGES_H_
