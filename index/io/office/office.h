// The entries to the parsers of office files: those of word processors, presentations and
// spreadsheets. Like the other parsers they run in the sandbox.

#ifndef REPRISE_INDEX_IO_OFFICE_OFFICE_H_
#define REPRISE_INDEX_IO_OFFICE_OFFICE_H_

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "index/io/formats/extract.h"
#include "index/io/stream/byte_source.h"

namespace reprise::io::office {

// The text of a ZIP file that is a document (Office Open XML, OpenDocument or EPUB), or nothing if
// it is an archive. The parts that are read may unpack to `max_bytes`.
absl::StatusOr<std::optional<formats::Extract>> ExtractIfPackage(stream::ByteSource& zip,
                                                                 uint64_t max_bytes);

// An office document that is one XML file: flat OpenDocument (.fodt, .fodp, .fods), whose root is
// <office:document>, or Word's flat package, whose root is <pkg:package>.
absl::StatusOr<formats::Extract> ExtractFlatDocument(std::string bytes);

// An OLE compound file. Word's .doc is read; any other kind is refused under its name.
absl::StatusOr<formats::Extract> ExtractCompoundFile(std::string_view bytes);

absl::StatusOr<formats::Extract> ExtractRtf(std::string_view bytes);

}  // namespace reprise::io::office

#endif  // REPRISE_INDEX_IO_OFFICE_OFFICE_H_
