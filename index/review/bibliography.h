#ifndef REPRISE_INDEX_REVIEW_BIBLIOGRAPHY_H_
#define REPRISE_INDEX_REVIEW_BIBLIOGRAPHY_H_

#include <string_view>
#include <vector>

#include "index/text/utf8.h"

namespace reprise {

// The lists of references, in order: each a heading such as "References" or "参考文献", and the
// lines after it for as long as they read like a list and not like prose.
std::vector<ByteRange> FindBibliography(std::string_view text);

}  // namespace reprise

#endif  // REPRISE_INDEX_REVIEW_BIBLIOGRAPHY_H_
