#include "index/io/office/office.h"

#include "index/io/formats/archive.h"

namespace reprise::io::office {

absl::StatusOr<std::optional<formats::Extract>> ExtractIfPackage(stream::ByteSource& zip,
                                                                 uint64_t max_bytes) {
  return formats::ExtractIfPackage(zip, max_bytes);
}

absl::StatusOr<formats::Extract> ExtractFlatDocument(std::string bytes) {
  return formats::ExtractFlatOdt(std::move(bytes));
}

absl::StatusOr<formats::Extract> ExtractCompoundFile(std::string_view /*bytes*/) {
  return absl::InvalidArgumentError("an old or encrypted Office file; save it as DOCX or PDF");
}

absl::StatusOr<formats::Extract> ExtractRtf(std::string_view bytes) {
  return formats::ExtractRtf(bytes);
}

}  // namespace reprise::io::office
