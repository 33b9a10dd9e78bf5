#include "services/handlers/document_message.h"

namespace reprise::services::handlers {

v1::Document ToMessage(io::Document document) {
  v1::Document message;
  message.set_id(std::move(document.id));
  message.set_text(std::move(document.text));
  SetDetails(document.metadata, document.layout, message);
  for (std::string& warning : document.warnings) message.add_warnings(std::move(warning));
  return message;
}

absl::Status ApplyOcrFields(v1::OcrMode mode, const std::string& language,
                            io::OcrOptions& options) {
  if (!v1::OcrMode_IsValid(mode)) return absl::InvalidArgumentError("`ocr` has an unknown value");
  if (!language.empty()) options.language = language;
  if (options.mode == io::OcrMode::kOff || mode == v1::OCR_MODE_UNSPECIFIED) {
    return absl::OkStatus();
  }
  options.mode = mode == v1::OCR_MODE_OFF     ? io::OcrMode::kOff
                 : mode == v1::OCR_MODE_FORCE ? io::OcrMode::kForce
                                              : io::OcrMode::kAuto;
  return absl::OkStatus();
}

void SetDetails(const std::map<std::string, std::string>& metadata, const io::Layout& layout,
                v1::Document& message) {
  for (const auto& [name, value] : metadata) (*message.mutable_metadata())[name] = value;
  for (const uint32_t start : layout.page_starts) message.mutable_layout()->add_page_starts(start);
  // A document without a layout keeps the field unset.
  const auto copy = [&](const std::vector<io::Layout::Range>& ranges, auto add) {
    for (const auto [start, end] : ranges) {
      v1::Range& range = *(message.mutable_layout()->*add)();
      range.set_start(start);
      range.set_end(end);
    }
  };
  copy(layout.hidden, &v1::Layout::add_hidden);
  copy(layout.quotations, &v1::Layout::add_quotations);
  copy(layout.harmless, &v1::Layout::add_harmless);
  copy(layout.ocr, &v1::Layout::add_ocr);
}

}  // namespace reprise::services::handlers
