#include "services/web/uploads.h"

#include "absl/strings/str_join.h"
#include "index/base/utf8.h"
#include "index/collection/limits.h"
#include "index/collection/settings.h"
#include "index/io/reader/reader.h"
#include "index/plagiarism/programs/intake.h"
#include "index/plagiarism/report/html_report.h"
#include "reprise/v1/ingest.pb.h"
#include "services/handlers/document_message.h"

namespace reprise::services::web {
namespace {

constexpr int kMaxUploadWarnings = 100;

// Among programs, a binary that could not be read is passed over and is no failure.
void AddSkippedUploads(const v1::ReportRequest& request, v1::CheckClassResponse& checked) {
  plagiarism::programs::ProgramFilter filter(!request.language().empty());
  for (const std::string& message : request.skipped()) {
    const auto [name, cause] = plagiarism::report::SplitComplaint(message);
    if (!checked.has_programs() || !filter.Excuses(name, name.find('/') + 1, cause))
      checked.add_skipped(message);
  }
  for (std::string& line : filter.PassedOver()) {
    auto& listed = *checked.mutable_programs()->mutable_passed_over();
    if (std::find(listed.begin(), listed.end(), line) == listed.end()) listed.Add(std::move(line));
  }
}

}  // namespace

absl::StatusOr<v1::ExtractResponse> ExtractUpload(const std::string& name, std::string_view bytes,
                                                  const v1::ExtractRequest& request,
                                                  io::ReadOptions options) {
  options.encoding = request.encoding();
  if (!request.id_field().empty()) options.id_field = request.id_field();
  if (!request.text_field().empty()) options.text_field = request.text_field();
  options.programs |= request.unit() == v1::UNIT_CODE;
  RETURN_IF_ERROR(handlers::ApplyOcrFields(request.ocr(), request.ocr_language(), options.ocr));
  RETURN_IF_ERROR(io::CheckReadOptions(options));

  v1::ExtractResponse response;
  io::reader::DocumentReader reader(name, bytes, options, [&](const std::string& warning) {
    if (response.warnings_size() < kMaxUploadWarnings)
      response.add_warnings(base::RepairUtf8(warning));
  });
  size_t extracted = 0;
  while (std::optional<absl::StatusOr<io::Document>> document = reader.Next()) {
    RETURN_IF_ERROR(options.cancellation.Check());
    if (document->ok()) {
      v1::Document& added = *response.add_documents() = handlers::ToMessage(**std::move(document));
      extracted += added.ByteSizeLong();
    } else if (absl::IsUnavailable(document->status())) {
      return document->status();  // The file is not at fault.
    } else {
      response.add_skipped(base::RepairUtf8(base::Message(document->status())));
    }
    if (response.documents_size() + response.skipped_size() > collection::kMaxBatchSize ||
        extracted > base::kMaxTextBytes + collection::kMaxMetadataBytes) {
      return absl::InvalidArgumentError(absl::StrCat(
          name, ": it holds over ", collection::kMaxBatchSize, " documents or ",
          base::kMaxTextBytes >> 20, " MiB of text; split it, or use the command line"));
    }
  }
  return response;
}

absl::StatusOr<std::string> ReportOnUploads(Service& service, const Caller& caller,
                                            const v1::ReportRequest& request) {
  v1::CheckClassRequest check;
  *check.mutable_documents() = request.documents();
  *check.mutable_against() = request.against();
  *check.mutable_exclusions() = request.exclusions();
  check.set_each_other(request.each_other());
  check.set_submissions(request.submissions());
  check.set_unit(request.unit());
  check.set_language(request.language());
  check.set_include_text(true);
  check.set_use_collection(request.use_collection() ||
                           (!request.each_other() && request.against().empty()));
  if (check.use_collection()) check.set_collection(request.collection());

  // Without a collection there is nothing that the caller needs a right to.
  Service without_index(nullptr, {.handlers = service.options().handlers});
  v1::CheckClassResponse checked;
  RETURN_IF_ERROR((check.use_collection() ? service : without_index).Call(caller, check, checked));

  AddSkippedUploads(request, checked);
  if (checked.results().empty()) {
    return absl::InvalidArgumentError(checked.skipped().empty() ? "there is no document to check"
                                                                : checked.skipped(0));
  }
  plagiarism::report::HtmlReport report;
  for (const std::string& warning : checked.warnings()) report.AddWarning(warning);
  for (const std::string& message : checked.skipped())
    report.AddSkipped(plagiarism::report::SplitComplaint(message));
  if (checked.has_programs()) {
    report.AddPrograms(checked);
  } else {
    for (const v1::CheckPlagiarismResponse& result : checked.results())
      report.Add(result, !request.each_other() && result.namesake());
  }
  std::vector<std::string> against;
  if (!request.against().empty()) against.emplace_back("the given sources");
  if (request.each_other()) against.emplace_back("each other");
  if (check.use_collection())
    against.push_back("the collection " + collection::CollectionName(request.collection()));
  return report.Render(absl::StrJoin(against, " and "));
}

}  // namespace reprise::services::web
