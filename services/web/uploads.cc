#include "services/web/uploads.h"

#include <set>

#include "index/engine/limits.h"
#include "index/engine/settings.h"
#include "index/read/reader.h"
#include "index/report/html_report.h"
#include "index/text/quote.h"
#include "index/text/utf8.h"
#include "reprise/v1/ingest.pb.h"
#include "services/document_message.h"

namespace reprise {
namespace {

constexpr int kMaxUploadWarnings = 100;
constexpr size_t kMaxReportBytes = size_t{256} << 20;
constexpr char kScratchCollection[] = "each-other";

absl::StatusOr<std::string> CheckEach(Service& service, const Caller& caller,
                                      const std::string& collection,
                                      const v1::ReportRequest& request) {
  HtmlReport report;
  for (const std::string& message : request.skipped()) report.AddSkipped(message);
  v1::CheckPlagiarismRequest check;
  check.set_collection(collection);
  check.set_include_text(true);
  *check.mutable_exclusions() = request.exclusions();
  int checked = 0;
  absl::Status refusal = absl::InvalidArgumentError(
      request.skipped().empty() ? "there is no document to check" : request.skipped(0));
  for (const v1::Document& document : request.documents()) {
    *check.mutable_document() = document;
    v1::CheckPlagiarismResponse result;
    const absl::Status status = service.Call(caller, check, result);
    if (absl::IsInvalidArgument(status)) {
      refusal = At(document.id(), status);
      report.AddSkipped(Message(refusal));
      continue;
    }
    RETURN_IF_ERROR(status);
    report.Add(result, !request.each_other() && result.namesake());
    ++checked;
    if (report.bytes() > kMaxReportBytes) {
      return absl::InvalidArgumentError(absl::StrCat(
          "the report would be over ", kMaxReportBytes >> 20, " MiB; check fewer at a time"));
    }
  }
  if (checked == 0) return refusal;
  return report.Render(request.each_other() ? "each other"
                                            : "the collection " + CollectionName(collection));
}

absl::StatusOr<std::string> CheckEachOther(const HandlerOptions& options, const Caller& caller,
                                           const v1::ReportRequest& request) {
  std::set<std::string_view> ids;
  for (const v1::Document& document : request.documents()) {
    if (document.id().empty() || !ids.insert(document.id()).second) {
      return absl::InvalidArgumentError("each document needs an id of its own, unlike " +
                                        Quoted(document.id()));
    }
  }
  ASSIGN_OR_RETURN(std::unique_ptr<Index> in_memory, Index::Open({}));
  Service scratch(std::move(in_memory), {.handlers = options});
  v1::PutDocumentsRequest put;
  put.set_collection(kScratchCollection);
  *put.mutable_documents() = request.documents();
  // A document that is rejected here is refused again, and listed, when it is checked.
  v1::PutDocumentsResponse stored;
  RETURN_IF_ERROR(scratch.Call(caller, put, stored));
  return CheckEach(scratch, caller, kScratchCollection, request);
}

}  // namespace

absl::StatusOr<v1::ExtractResponse> ExtractUpload(const std::string& name, std::string_view bytes,
                                                  const v1::ExtractRequest& request,
                                                  ReadOptions options) {
  options.encoding = request.encoding();
  if (!request.id_field().empty()) options.id_field = request.id_field();
  if (!request.text_field().empty()) options.text_field = request.text_field();
  RETURN_IF_ERROR(CheckReadOptions(options));

  v1::ExtractResponse response;
  DocumentReader reader(name, bytes, options, [&](const std::string& warning) {
    if (response.warnings_size() < kMaxUploadWarnings) response.add_warnings(RepairUtf8(warning));
  });
  size_t extracted = 0;
  while (std::optional<absl::StatusOr<Document>> document = reader.Next()) {
    RETURN_IF_ERROR(options.cancellation.Check());
    if (document->ok()) {
      v1::Document& added = *response.add_documents() = ToMessage(**std::move(document));
      extracted += added.ByteSizeLong();
    } else {
      response.add_skipped(RepairUtf8(Message(document->status())));
    }
    if (response.documents_size() + response.skipped_size() > kMaxBatchSize ||
        extracted > kMaxTextBytes + kMaxMetadataBytes) {
      return absl::InvalidArgumentError(
          absl::StrCat(name, ": it holds over ", kMaxBatchSize, " documents or ",
                       kMaxTextBytes >> 20, " MiB of text; split it, or use the command line"));
    }
  }
  return response;
}

absl::StatusOr<std::string> ReportOnUploads(Service& service, const Caller& caller,
                                            const v1::ReportRequest& request) {
  RETURN_IF_ERROR(CheckBatchSize(request.documents_size()));
  return request.each_other() ? CheckEachOther(service.options().handlers, caller, request)
                              : CheckEach(service, caller, request.collection(), request);
}

}  // namespace reprise
