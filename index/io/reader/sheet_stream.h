#ifndef REPRISE_INDEX_IO_READER_SHEET_STREAM_H_
#define REPRISE_INDEX_IO_READER_SHEET_STREAM_H_

#include <memory>
#include <string>

#include "index/io/formats/extract.h"
#include "index/io/reader/document_stream.h"

namespace reprise::io::reader {

// The rows of the sheets that have the text field, as records; they are taken from `workbook`.
// Null if no sheet has it, and the file `name` is one document.
std::unique_ptr<DocumentStream> OpenSheets(const std::string& name, formats::Extract& workbook,
                                           const ReadContext& context);

}  // namespace reprise::io::reader

#endif  // REPRISE_INDEX_IO_READER_SHEET_STREAM_H_
