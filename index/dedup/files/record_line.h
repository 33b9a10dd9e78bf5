#ifndef REPRISE_INDEX_DEDUP_FILES_RECORD_LINE_H_
#define REPRISE_INDEX_DEDUP_FILES_RECORD_LINE_H_

#include <string>

#include "index/read/document.h"
#include "index/read/options.h"

namespace reprise {

// Appends a line of JSON with the document's id and text, in the fields that `options` names, and
// its metadata.
void AppendJsonRecord(const Document& document, const ReadOptions& options, std::string& out);

}  // namespace reprise

#endif  // REPRISE_INDEX_DEDUP_FILES_RECORD_LINE_H_
