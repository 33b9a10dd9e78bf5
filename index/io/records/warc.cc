#include "index/io/records/warc.h"

#include <algorithm>

#include "absl/strings/numbers.h"
#include "index/base/ascii.h"
#include "index/base/utf8.h"
#include "index/io/records/record.h"

namespace reprise::io::records {
namespace {

constexpr size_t kWarcWindowBytes = 256 << 10;
constexpr size_t kWarcVersionBytes = 10;  // "WARC/1.0\r\n"

constexpr std::pair<std::string_view, std::string_view> kMetadataOfFields[] = {
    {"url", "WARC-Target-URI"},
    {"date", "WARC-Date"},
    {"language", "WARC-Identified-Content-Language"},
    {"truncated", "WARC-Truncated"},
};

// Nothing for a type that is no document. Without a type, the content tells.
std::optional<Format> FormatOfMedia(const std::string& type, std::string_view body) {
  if (type == "text/plain" || type == "text/markdown") return Format::kText;
  if (type == "text/html" || type == "application/xhtml+xml") return Format::kHtml;
  if (type == "application/pdf") return Format::kPdf;
  if (!type.empty()) return std::nullopt;
  const Format format = DetectFormat("", body.substr(0, 16 << 10), {});
  if (format == Format::kHtml || format == Format::kPdf) return format;
  const bool binary = format == Format::kUnreadable || format == Format::kImage ||
                      format == Format::kCompoundFile || format == Format::kZip ||
                      format == Format::kTar;
  return binary ? std::nullopt : std::optional(Format::kText);
}

}  // namespace

WarcReader::WarcReader(Input input, const ReadOptions& options)
    : name_(std::move(input.name)),
      source_(std::move(input.bytes)),
      id_field_(options.id_field),
      most_bytes_(std::min<uint64_t>(options.max_file_bytes, kMaxRecordBytes)) {}

std::optional<absl::StatusOr<WarcPage>> WarcReader::Next() {
  while (true) {
    if (std::exchange(lost_, false)) SkipToNextRecord();
    ++number_;
    if (!SkipLineEnds()) {
      if (source_->status().ok() || told_of_source_error_) return std::nullopt;
      return base::At(PlaceOf(name_, number_), CutOff());
    }
    absl::StatusOr<std::optional<WarcPage>> page = ReadRecord();
    if (!page.ok()) return base::At(PlaceOf(name_, number_), page.status());
    if (page->has_value()) return **std::move(page);
  }
}

// At least `size` bytes, unless the file ends first.
std::string_view WarcReader::Ahead(size_t size) {
  // Reading further in proportion keeps the moves within the buffer linear in the file's size.
  if (source_->Peeked().size() < size) source_->Peek(size + size / 8 + kWarcWindowBytes);
  return source_->Peeked();
}

// Returns whether anything follows them.
bool WarcReader::SkipLineEnds() {
  for (std::string_view ahead; !(ahead = Ahead(1)).empty();) {
    const std::string_view rest = base::TrimStart(ahead, "\r\n");
    source_->Skip(ahead.size() - rest.size());
    if (!rest.empty()) return true;
  }
  return false;
}

void WarcReader::SkipToNextRecord() {
  for (std::string_view ahead; !(ahead = Ahead(kWarcVersionBytes)).empty();) {
    if (StartsWarcRecord(ahead)) return;
    // The last bytes may be the start of a record, and are looked at again.
    const size_t searched = ahead.size() - std::min(ahead.size() - 1, kWarcVersionBytes);
    source_->Skip(std::min(ahead.find("WARC/", 1), searched));
  }
}

absl::Status WarcReader::CutOff() {
  if (!source_->status().ok() && !std::exchange(told_of_source_error_, true)) {
    return source_->status();
  }
  return absl::InvalidArgumentError(
      "the file ends inside the record, or its Content-Length is wrong; get a new copy");
}

absl::StatusOr<HeaderFields> WarcReader::ReadHeader() {
  std::string_view ahead = Ahead(kMaxHeaderBytes);
  if (!StartsWarcRecord(ahead)) {
    if (ahead.size() < kWarcVersionBytes && ahead.starts_with('W')) return CutOff();
    return absl::InvalidArgumentError(
        "no WARC record starts here, so all up to the next one was not read; get a new copy");
  }
  const size_t size = ahead.size();
  std::optional<HeaderFields> header = HeaderFields::Take(ahead);
  if (!header) {
    source_->Skip(1);
    if (size < kMaxHeaderBytes) return CutOff();
    return stream::TooLarge("the record's header", kMaxHeaderBytes);
  }
  // A header that was cut off runs into that of the next record, and must not lend it its fields.
  const std::string_view bytes = source_->Peeked().substr(0, size - ahead.size());
  for (size_t at = 0; (at = bytes.find("WARC/", at + 1)) != std::string_view::npos;) {
    if (!StartsWarcRecord(bytes.substr(at)) || header->Count("WARC-Type") < 2) continue;
    source_->Skip(at);
    return absl::InvalidArgumentError("the record's header is cut off; get a new copy");
  }
  source_->Skip(bytes.size());
  return *std::move(header);
}

// Consumes nothing, so that a length that is too large does not swallow the records after it.
absl::StatusOr<std::string_view> WarcReader::PeekBlock(size_t length) {
  constexpr size_t kTrailerBytes = 32;
  const std::string_view ahead = Ahead(length + kTrailerBytes);
  if (ahead.size() < length) return CutOff();
  const std::string_view trailer = ahead.substr(length, kTrailerBytes);
  const std::string_view next = base::TrimStart(trailer, "\r\n");
  if (trailer.starts_with("\r\n\r\n") || next.empty() || StartsWarcRecord(next)) {
    return ahead.substr(0, length);
  }
  return absl::InvalidArgumentError(
      "the record does not end where its Content-Length says; get a new copy");
}

absl::Status WarcReader::SkipBlock(uint64_t length) {
  while (length > 0) {
    const size_t size = std::min<uint64_t>(Ahead(1).size(), length);
    if (size == 0) return CutOff();
    source_->Skip(size);
    length -= size;
  }
  return absl::OkStatus();
}

absl::StatusOr<std::optional<WarcPage>> WarcReader::ReadRecord() {
  lost_ = true;
  ASSIGN_OR_RETURN(const HeaderFields header, ReadHeader());
  uint64_t length = 0;
  if (!absl::SimpleAtoi(header.Get("Content-Length"), &length)) {
    return absl::InvalidArgumentError("the record has no valid Content-Length; get a new copy");
  }
  // Of a block that is too large, the start tells whether it is a page at all.
  std::string_view block = Ahead(kMaxHeaderBytes).substr(0, length);
  if (length <= most_bytes_) {
    ASSIGN_OR_RETURN(block, PeekBlock(length));
  }
  absl::StatusOr<std::optional<WarcPage>> page = PageOf(header, block, length);
  RETURN_IF_ERROR(SkipBlock(length));
  lost_ = false;
  return page;
}

absl::StatusOr<std::optional<WarcPage>> WarcReader::PageOf(const HeaderFields& header,
                                                           std::string_view block,
                                                           uint64_t length) {
  const std::string type = base::LowerAscii(header.Get("WARC-Type"));
  if (type.empty()) return absl::InvalidArgumentError("the record has no WARC-Type");
  if (!base::IsOneOf(type, {"conversion", "resource", "response"})) return std::nullopt;
  MediaType media = ParseMediaType(header.Get("Content-Type"));
  std::optional<HttpResponse> response;
  if (media.type == "application/http" || (type == "response" && block.starts_with("HTTP/"))) {
    ASSIGN_OR_RETURN(response, ParseHttpResponse(block));
    media = ParseMediaType(response->header.Get("Content-Type"));
  }
  // Crawlers put their own logs into resource records.
  const bool is_page = (!response || response->status / 100 == 2) &&
                       !header.Get("WARC-Target-URI").starts_with("metadata:") &&
                       !header.Get("WARC-Target-URI").starts_with("<metadata:") &&
                       FormatOfMedia(media.type, "");
  if (!is_page) {
    ++passed_over_;
    return std::nullopt;
  }
  if (length > most_bytes_) return stream::TooLarge("the record", most_bytes_);
  if (header.Count("WARC-Segment-Number") > 0) {
    return absl::InvalidArgumentError("the record is split into segments; join them first");
  }
  WarcPage page{.origin = PlaceOf(name_, number_), .charset = media.charset};
  if (response) {
    ASSIGN_OR_RETURN(page.body,
                     DecodeHttpBody(*response, header.Count("WARC-Truncated") > 0, most_bytes_));
  } else {
    page.body = block;
  }
  const std::optional<Format> format = FormatOfMedia(media.type, page.body);
  if (!format || base::TrimStart(page.body).empty()) {
    ++passed_over_;
    return std::nullopt;
  }
  page.format = *format;
  Describe(header, page);
  return page;
}

void WarcReader::Describe(const HeaderFields& header, WarcPage& page) {
  for (const auto& [name, field] : kMetadataOfFields) {
    // WARC 1.0 can be read as putting the address in angle brackets, and wget does.
    const std::string value = header.Get(field);
    if (!value.empty()) page.metadata.emplace(name, base::Trim(value, "<>"));
  }
  if (const auto named = page.metadata.find(id_field_); named != page.metadata.end()) {
    page.id = named->second;
  } else {
    page.id = header.Get(id_field_ == ReadOptions().id_field ? "WARC-Record-ID" : id_field_);
  }
  if (!page.id.empty()) return;
  page.id = page.origin;
  if (!std::exchange(told_of_missing_id_, true)) {
    page.warning = MissingIdRemark(id_field_, page.origin);
  }
}

}  // namespace reprise::io::records
