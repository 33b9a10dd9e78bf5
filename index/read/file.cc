#include "index/read/file.h"

#include "index/read/reader.h"
#include "index/text/quote.h"

namespace reprise {

absl::StatusOr<Document> ReadFile(std::string_view name, std::string_view bytes,
                                  const ReadOptions& options, const Warn& warn) {
  const std::string shown = name.empty() ? "file" : EscapeBadBytes(name);
  DocumentReader reader(shown, bytes, options, warn);
  ASSIGN_OR_RETURN(Document document,
                   reader.Next().value_or(At(shown, absl::InvalidArgumentError("no document"))));
  if (reader.Next()) {
    return At(shown, absl::InvalidArgumentError(
                         "holds several documents where one is wanted; send each on its own"));
  }
  if (name.empty() && document.id == shown) document.id.clear();
  return document;
}

}  // namespace reprise
