#ifndef REPRISE_INDEX_IO_FORMATS_PROSE_H_
#define REPRISE_INDEX_IO_FORMATS_PROSE_H_

#include <cstddef>
#include <string_view>

namespace reprise::io::formats {

// Whether a value of unknown meaning is running text, and no name, key or list of settings: it has
// `fewest_words`, by default enough for a shingle, and few other things.
bool IsProse(std::string_view value, size_t fewest_words = 5);

// The words from which text that is left out is worth a warning. Labels and captions have fewer.
inline constexpr size_t kWordsOfAParagraph = 40;

}  // namespace reprise::io::formats

#endif  // REPRISE_INDEX_IO_FORMATS_PROSE_H_
