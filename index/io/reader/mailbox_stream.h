#ifndef REPRISE_INDEX_IO_READER_MAILBOX_STREAM_H_
#define REPRISE_INDEX_IO_READER_MAILBOX_STREAM_H_

#include <memory>

#include "index/io/reader/document_stream.h"

namespace reprise::io::reader {

// The messages of an mbox file, which may be of any size. Each has the id FILE:LINE.
std::unique_ptr<DocumentStream> OpenMailbox(Input input, const ReadContext& context);

}  // namespace reprise::io::reader

#endif  // REPRISE_INDEX_IO_READER_MAILBOX_STREAM_H_
