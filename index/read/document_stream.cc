#include "index/read/document_stream.h"

#include "index/read/encoding.h"
#include "index/read/json_lines.h"

namespace reprise {
namespace {

class JsonStream final : public DocumentStream {
 public:
  JsonStream(Input input, ReadContext& context)
      : context_(context),
        chunker_(std::move(input), context.options),
        parser_(context.options, true) {}

  std::optional<absl::StatusOr<Document>> Next() override {
    const Record* record = nullptr;
    while ((record = parser_.Next()) == nullptr) {
      if (!chunker_.Next(block_)) return std::nullopt;
      parser_.Start(block_);
    }
    if (!record->status.ok()) return record->status;
    if (!record->warning.empty()) context_.warn(record->warning);
    return Document{.id = std::string(record->id),
                    .text = std::string(record->text),
                    .metadata = record->metadata,
                    .origin = PlaceOf(block_.name, record->line)};
  }

 private:
  ReadContext& context_;
  JsonLinesChunker chunker_;
  JsonBlock block_;
  RecordParser parser_;
};

class OneDocument final : public DocumentStream {
 public:
  explicit OneDocument(absl::StatusOr<Document> item) : item_(std::move(item)) {}
  std::optional<absl::StatusOr<Document>> Next() override { return std::exchange(item_, {}); }

 private:
  std::optional<absl::StatusOr<Document>> item_;
};

absl::StatusOr<Document> ReadPlainText(Input& input, ReadContext& context) {
  if (input.format == Format::kUnreadable)
    return WhyUnreadable(input.name, input.bytes->Peek(4096));
  ASSIGN_OR_RETURN(std::string bytes, ReadAll(*input.bytes, kMaxTextBytes));
  std::string remark;
  std::string text = DecodeText(std::move(bytes), context.options.encoding, "", remark);
  if (text.empty()) return absl::InvalidArgumentError("the file is empty");
  if (!remark.empty()) context.warn(absl::StrCat(input.name, ": ", remark));
  return Document{.id = input.name, .text = std::move(text), .origin = input.name};
}

}  // namespace

std::unique_ptr<DocumentStream> OpenDocuments(Input input, ReadContext& context) {
  if (IsJsonLines(input)) return std::make_unique<JsonStream>(std::move(input), context);
  absl::StatusOr<Document> document = ReadPlainText(input, context);
  if (!document.ok()) document = At(input.name, document.status());
  return std::make_unique<OneDocument>(std::move(document));
}

}  // namespace reprise
