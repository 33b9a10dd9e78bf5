#ifndef REPRISE_SERVICES_HANDLERS_DOCUMENT_MESSAGE_H_
#define REPRISE_SERVICES_HANDLERS_DOCUMENT_MESSAGE_H_

#include "index/base/status.h"
#include "index/io/document.h"
#include "index/io/options.h"
#include "reprise/v1/document.pb.h"

namespace reprise::services::handlers {

// A document that was read, as the calls take it.
v1::Document ToMessage(io::Document document);

// Changes a server's `options` as far as a request asks for it, and the server allows it.
absl::Status ApplyOcrFields(v1::OcrMode mode, const std::string& language, io::OcrOptions& options);

// Sets the metadata and the layout of a message that has neither.
void SetDetails(const std::map<std::string, std::string>& metadata, const io::Layout& layout,
                v1::Document& message);

}  // namespace reprise::services::handlers

#endif  // REPRISE_SERVICES_HANDLERS_DOCUMENT_MESSAGE_H_
