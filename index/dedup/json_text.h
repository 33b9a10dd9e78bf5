#ifndef REPRISE_INDEX_DEDUP_JSON_TEXT_H_
#define REPRISE_INDEX_DEDUP_JSON_TEXT_H_

#include <string>
#include <string_view>

#include "index/read/document.h"
#include "index/read/options.h"

namespace reprise {

// Appends valid UTF-8 as a JSON string, with every control character escaped.
void AppendQuotedJson(std::string_view text, std::string& out);

// Appends the shortest number that reads back as `value`, always with a point or an exponent.
void AppendShortestNumber(double value, std::string& out);

// Appends a line of JSON with the document's id and text, in the fields that `options` names, and
// its metadata.
void AppendJsonRecord(const Document& document, const ReadOptions& options, std::string& out);

}  // namespace reprise

#endif  // REPRISE_INDEX_DEDUP_JSON_TEXT_H_
