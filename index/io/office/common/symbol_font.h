#ifndef REPRISE_INDEX_IO_OFFICE_COMMON_SYMBOL_FONT_H_
#define REPRISE_INDEX_IO_OFFICE_COMMON_SYMBOL_FONT_H_

#include <cstdint>
#include <string>

namespace reprise::io::office {
inline namespace common {

// The character at `code` in the font Symbol. Of the fonts with codes of their own, only this has
// letters and signs; the others have ornaments.
std::string SymbolCharacter(uint32_t code);

}  // namespace common
}  // namespace reprise::io::office

#endif  // REPRISE_INDEX_IO_OFFICE_COMMON_SYMBOL_FONT_H_
