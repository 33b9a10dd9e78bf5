#ifndef REPRISE_INDEX_SKETCH_STOP_WORDS_H_
#define REPRISE_INDEX_SKETCH_STOP_WORDS_H_

#include <string_view>

namespace reprise {

// Words too common to say anything about where a passage comes from, with spaces between them and
// not yet folded. Part of the stored format.
std::string_view StopWords();

}  // namespace reprise

#endif  // REPRISE_INDEX_SKETCH_STOP_WORDS_H_
