#include "index/collection/limits.h"

#include <algorithm>

#include "absl/strings/ascii.h"
#include "index/base/quote.h"

namespace reprise::collection {
namespace {

absl::Status CheckBytes(const char* what, size_t bytes, size_t limit) {
  if (bytes <= limit) return absl::OkStatus();
  return absl::InvalidArgumentError(
      absl::StrCat(what, " has ", bytes, " bytes, and the limit is ", limit));
}

}  // namespace

absl::Status CheckQuery(const v1::Document& document) {
  RETURN_IF_ERROR(CheckBytes("the id", document.id().size(), kMaxIdBytes));
  RETURN_IF_ERROR(CheckBytes("the text", document.text().size(), base::kMaxTextBytes));
  size_t metadata_bytes = 0;
  for (const auto& [name, value] : document.metadata()) {
    metadata_bytes += name.size() + value.size();
  }
  RETURN_IF_ERROR(CheckBytes("the metadata", metadata_bytes, kMaxMetadataBytes));

  const v1::Layout& layout = document.layout();
  bool ordered = std::ranges::is_sorted(layout.page_starts());
  for (const auto* ranges :
       {&layout.hidden(), &layout.quotations(), &layout.harmless(), &layout.ocr()}) {
    uint32_t reached = 0;
    for (const v1::Range& range : *ranges) {
      ordered &= reached <= range.start() && range.start() <= range.end();
      reached = range.end();
    }
  }
  if (!ordered) return absl::InvalidArgumentError("the layout's offsets are not in order");
  return absl::OkStatus();
}

absl::Status CheckStorable(const v1::Document& document) {
  if (document.id().empty()) {
    return absl::InvalidArgumentError("a document needs an id to be stored");
  }
  return CheckQuery(document);
}

absl::Status CheckBatchSize(int size) {
  if (size <= kMaxBatchSize) return absl::OkStatus();
  return absl::InvalidArgumentError(
      absl::StrCat("the batch has ", size, " documents, and the limit is ", kMaxBatchSize));
}

absl::Status CheckName(std::string_view kind, std::string_view name) {
  const auto allowed = [](char c) {
    return absl::ascii_isalnum(c) || c == '.' || c == '-' || c == '_';
  };
  if (!name.empty() && name.size() <= 128 && absl::ascii_isalnum(name[0]) &&
      std::ranges::all_of(name, allowed)) {
    return absl::OkStatus();
  }
  return absl::InvalidArgumentError(absl::StrCat(
      base::Quoted(name), " cannot name a ", base::Absl(kind),
      ": use 1 to 128 ASCII letters, digits, dots, hyphens and underscores, starting with a "
      "letter or digit"));
}

size_t PageSize(uint32_t page_size) {
  return page_size == 0 ? 1000 : std::min<size_t>(page_size, 10'000);
}

}  // namespace reprise::collection
