#include "services/handlers/context.h"

#include "index/collection/limits.h"
#include "index/collection/settings.h"
#include "index/engine/index.h"
#include "index/io/input.h"
#include "index/io/reader/file.h"
#include "services/handlers/document_message.h"

namespace reprise::services::handlers {
namespace {

// A small request can hold files that unpack to a great deal of text.
constexpr size_t kMaxExtractedBytes = 2 * base::kMaxTextBytes;

absl::StatusOr<std::shared_ptr<collection::Collection>> EmptyCollection() {
  static const auto* const catalog = new absl::StatusOr(engine::NewScratchCatalog());
  RETURN_IF_ERROR(catalog->status());
  return (**catalog)->FindOrCreate(collection::kDefaultCollection);
}

}  // namespace

absl::StatusOr<engine::Index*> Context::index() const {
  if (index_ == nullptr) return absl::FailedPreconditionError("this call needs an index");
  return index_;
}

absl::StatusOr<collection::Catalog*> Context::Hold(bool for_writing) {
  RETURN_IF_ERROR(index().status());
  if (catalog_ == nullptr) {
    ASSIGN_OR_RETURN(catalog_,
                     for_writing ? index_->ForWriting(cancellation_) : index_->ForReading());
  }
  return catalog_.get();
}

absl::StatusOr<collection::CollectionView> Context::View(const std::string& collection) {
  ASSIGN_OR_RETURN(collection::Catalog* const catalog, ForReading());
  absl::StatusOr<std::shared_ptr<collection::Collection>> found =
      catalog->Find(collection, cancellation_);
  if (absl::IsNotFound(found.status()) &&
      collection::CollectionName(collection) == collection::kDefaultCollection) {
    found = EmptyCollection();
  }
  ASSIGN_OR_RETURN(viewed_, std::move(found));
  return viewed_->View();
}

void Context::ReadAsFor(const std::string& collection, const v1::Document& document,
                        bool for_writing) {
  if (!document.has_file()) return;
  reads_programs_ = [&]() -> absl::StatusOr<bool> {
    ASSIGN_OR_RETURN(collection::Catalog* const catalog, Hold(for_writing));
    const auto found = catalog->Find(collection, cancellation_);
    if (absl::IsNotFound(found.status())) return false;
    RETURN_IF_ERROR(found.status());
    return (*found)->fingerprinter().shingler().analyzer().traits().programs;
  }();
}

absl::StatusOr<const v1::Document*> Context::WithText(const v1::Document& document) {
  RETURN_IF_ERROR(collection::CheckQuery(document));
  // Or a forgotten field would erase a stored text, or pass a check.
  if (document.content_case() == v1::Document::CONTENT_NOT_SET) {
    return absl::InvalidArgumentError("the document has neither `text` nor `file`");
  }
  if (!document.has_file()) return &document;
  if (extracted_bytes_ > kMaxExtractedBytes) {
    return absl::InvalidArgumentError(absl::StrCat("the files before this one hold over ",
                                                   kMaxExtractedBytes,
                                                   " bytes of text; send fewer at a time"));
  }
  io::ReadOptions options = options_.read;
  options.encoding = document.encoding();
  ASSIGN_OR_RETURN(options.programs, reads_programs_);
  options.cancellation = cancellation_;
  RETURN_IF_ERROR(ApplyOcrFields(document.ocr(), document.ocr_language(), options.ocr));
  RETURN_IF_ERROR(io::CheckReadOptions(options));
  absl::StatusOr<io::Document> read = io::reader::ReadFile(document.id(), document.file(), options);
  RETURN_IF_ERROR(cancellation_.Check());
  if (absl::IsUnavailable(read.status())) return read.status();  // The file is not at fault.
  if (!read.ok()) return absl::InvalidArgumentError(read.status().message());

  v1::Document& extracted = extracted_.emplace_back(ToMessage(*std::move(read)));
  extracted_bytes_ += extracted.text().size();
  extracted.set_id(document.id());
  for (const auto& [name, value] : document.metadata()) {
    (*extracted.mutable_metadata())[name] = value;
  }
  RETURN_IF_ERROR(collection::CheckQuery(extracted));
  return &extracted;
}

}  // namespace reprise::services::handlers
