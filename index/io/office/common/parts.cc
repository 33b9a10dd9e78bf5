#include "index/io/office/common/parts.h"

#include "index/base/quote.h"

namespace reprise::io::office {
inline namespace common {

std::string_view Parts::Bytes(std::string_view name) const {
  const auto part = package_.find(name);
  return part == package_.end() ? std::string_view() : part->second;
}

pugi::xml_node Parts::Parse(const std::string& name, bool essential) {
  if (!Has(name)) return {};
  const auto [entry, is_new] = parsed_.try_emplace(name);
  pugi::xml_document& xml = entry->second;
  const absl::Status status = is_new ? formats::ParsePart(package_, name, xml) : absl::OkStatus();
  if (!status.ok()) {
    xml.reset();
    essential ? output_.Fail(status) : output_.Remark(base::Message(status));
  }
  return xml.document_element();
}

pugi::xml_node Parts::Take(const std::string& name) {
  if (!IsFirstUse(name)) return {};
  if (!Has(name)) output_.Remark(base::Message(formats::MissingPart(name)));
  return OptionalRoot(name);
}

}  // namespace common
}  // namespace reprise::io::office
