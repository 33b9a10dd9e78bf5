#include "services/web/site.h"

#include <functional>
#include <map>

#include "absl/strings/match.h"
#include "index/base/utf8.h"
#include "index/plagiarism/report/html_report.h"
#include "reprise/v1/admin.pb.h"
#include "reprise/v1/ingest.pb.h"
#include "services/contract/methods.h"
#include "services/core/json.h"
#include "services/service.h"
#include "services/web/guard.h"
#include "services/web/request_message.h"
#include "services/web/uploads.h"

namespace reprise::services::web {

extern const plagiarism::report::Asset kPageHtml;
extern const plagiarism::report::Asset kPageScript;
extern const plagiarism::report::Asset kPageStyle;

namespace {

constexpr char kHtmlType[] = "text/html; charset=utf-8";
constexpr char kPagePolicy[] =
    "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; img-src data:; "
    "base-uri 'none'; form-action 'none'; require-trusted-types-for 'script'";
constexpr size_t kLargeUploadBytes = size_t{8} << 20;

HttpResponse JsonResponse(const google::protobuf::Message& message) {
  return {.body = core::ToJson(message) + "\n"};
}

// The body, if ?file=NAME says that it is a file and not JSON.
struct UploadedFile {
  std::string name;
  std::string bytes;
  v1::ExtractRequest reading;
};

// Fills in `message` from the body, which it uses up, and from the parameters.
absl::StatusOr<std::optional<UploadedFile>> ReadRequest(HttpRequest& request,
                                                        google::protobuf::Message& message) {
  std::string body = std::move(request.body);
  std::optional<UploadedFile> file;
  for (const auto& [name, value] : request.parameters) {
    if (name == "file") file = {base::RepairUtf8(value)};
  }
  if (absl::StartsWithIgnoreCase(request.Header("content-type"), "multipart/")) {
    return absl::InvalidArgumentError(
        "send a file as the whole body, as curl --data-binary does, and add ?file=NAME");
  }
  if (file.has_value()) {
    file->bytes = std::move(body);
  } else if (!body.empty()) {
    RETURN_IF_ERROR(MergeJson(body, message));
  }
  for (const auto& [name, value] : request.parameters) {
    if (name == "file" || name.empty()) continue;
    const bool of_file = file.has_value() &&
                         message.GetDescriptor()->FindFieldByName(name) == nullptr &&
                         v1::ExtractRequest::descriptor()->FindFieldByName(name) != nullptr;
    RETURN_IF_ERROR(MergeParameter(name, value, of_file ? file->reading : message));
  }
  return file;
}

// Makes the file the request's `document`.
absl::Status AttachFile(UploadedFile file, google::protobuf::Message& request) {
  const google::protobuf::FieldDescriptor* field =
      request.GetDescriptor()->FindFieldByName("document");
  if (field == nullptr) return absl::InvalidArgumentError("this call takes JSON, and no ?file=");
  if (!file.reading.id_field().empty() || !file.reading.text_field().empty()) {
    return absl::InvalidArgumentError(
        "only Extract, PutDocuments and Report take id_field and text_field");
  }
  if (file.reading.unit() != v1::UNIT_UNSPECIFIED) {
    return absl::InvalidArgumentError("this call takes its unit from the collection");
  }
  auto& document =
      dynamic_cast<v1::Document&>(*request.GetReflection()->MutableMessage(&request, field));
  if (document.id().empty()) document.set_id(file.name);
  document.set_file(std::move(file.bytes));
  if (!file.reading.encoding().empty()) document.set_encoding(file.reading.encoding());
  if (file.reading.ocr() != v1::OCR_MODE_UNSPECIFIED) document.set_ocr(file.reading.ocr());
  if (!file.reading.ocr_language().empty()) document.set_ocr_language(file.reading.ocr_language());
  return absl::OkStatus();
}

class Site : public HttpHandler {
 public:
  Site(Service& service, core::Listener listener, std::vector<std::string> more_hosts)
      : service_(service),
        listener_(std::move(listener)),
        more_hosts_(std::move(more_hosts)),
        uploads_(service.options().admission.value_or(core::AdmissionOptions())) {
    AddFile("/", kHtmlType, kPageHtml.text);
    AddFile("/page.js", "text/javascript; charset=utf-8",
            absl::StrCat(plagiarism::report::kReportScript.text, kPageScript.text));
    AddFile("/page.css", "text/css; charset=utf-8",
            absl::StrCat(plagiarism::report::kReportStyle.text, kPageStyle.text));
    paths_["/healthz"] = {Access::kPublic, [this](HttpRequest&) { return Health(); }};
    paths_["/metrics"] = {Access::kGetOrPost, std::bind_front(&Site::Scrape, this)};
    paths_["/v1/Extract"] = {Access::kPost, std::bind_front(&Site::Extract, this)};
    paths_["/v1/Report"] = {Access::kPost, std::bind_front(&Site::Report, this)};
    for (const google::protobuf::MethodDescriptor* method : contract::AllMethods()) {
      const std::string& name = method->name();
      const bool looks_up =
          name.starts_with("Get") || name.starts_with("List") || name == "FindPhrase";
      paths_["/v1/" + name] = {looks_up ? Access::kGetOrPost : Access::kPost,
                               std::bind_front(&Site::Call, this, method)};
    }
    paths_["/v1/PutDocuments"].answer = std::bind_front(&Site::PutMany, this);
  }

  std::optional<HttpResponse> Screen(HttpRequest& request) override {
    if (const absl::Status ours = CheckHost(request, listener_, more_hosts_); !ours.ok()) {
      return ErrorResponse(ours);
    }
    const auto path = paths_.find(request.path);
    if (path == paths_.end()) return ErrorResponse(absl::NotFoundError("there is no such page"));
    const Access access = path->second.access;
    const bool gets = request.method == "GET" || request.method == "HEAD";
    if (gets ? access == Access::kPost : (request.method != "POST" || access == Access::kPublic)) {
      const char* allowed = access == Access::kPublic ? "GET, HEAD"
                            : access == Access::kPost ? "POST"
                                                      : "GET, HEAD, POST";
      HttpResponse response =
          ErrorResponse(absl::InvalidArgumentError(absl::StrCat("this path takes ", allowed)), 405);
      response.headers.emplace_back("Allow", allowed);
      return response;
    }
    request.caller.authorization = request.Header("authorization");
    const absl::Status known = service_.Authenticate(request.caller);
    absl::Status admitted;
    if (access != Access::kPublic) {
      admitted = CheckSameOrigin(request);
      admitted.Update(known);
    }
    // Otherwise a caller without a token could make the server hold a body, on a public path.
    const std::string length = request.Header("content-length");
    if (gets &&
        (!request.Header("transfer-encoding").empty() || !(length.empty() || length == "0"))) {
      admitted.Update(absl::InvalidArgumentError("a request with a body must be a POST"));
    }
    if (!admitted.ok()) return ErrorResponse(admitted);
    return std::nullopt;
  }

  HttpResponse Answer(HttpRequest& request) override {
    absl::StatusOr<HttpResponse> response = paths_.at(request.path).answer(request);
    return response.ok() ? *std::move(response) : ErrorResponse(response.status());
  }

 private:
  // All but the public ones need a token, if the service has tokens.
  enum class Access : uint8_t { kPublic, kGetOrPost, kPost };
  using Reply = absl::StatusOr<HttpResponse>;
  struct Path {
    Access access = Access::kPost;
    std::function<Reply(HttpRequest&)> answer;
  };

  void AddFile(const char* path, const char* type, std::string text) {
    const HttpResponse file{.type = type, .body = std::move(text), .security_policy = kPagePolicy};
    paths_[path] = {Access::kPublic, [file](HttpRequest&) { return HttpResponse(file); }};
  }

  // Anyone may ask, so it does not say what is wrong; the log does.
  HttpResponse Health() const {
    if (service_.Health().ok()) return {.body = "{\"status\": \"serving\"}\n"};
    return {.status = 503, .body = "{\"status\": \"not_serving\"}\n"};
  }

  Reply Scrape(HttpRequest& request) {
    ASSIGN_OR_RETURN(std::string text, service_.RenderMetrics(request.caller));
    return HttpResponse{.type = "text/plain; version=0.0.4; charset=utf-8",
                        .body = std::move(text)};
  }

  Reply Call(const google::protobuf::MethodDescriptor* method, HttpRequest& request) {
    const auto input = contract::NewMessage(*method->input_type());
    const auto output = contract::NewMessage(*method->output_type());
    ASSIGN_OR_RETURN(std::optional<UploadedFile> file, ReadRequest(request, *input));
    if (file.has_value()) RETURN_IF_ERROR(AttachFile(*std::move(file), *input));
    RETURN_IF_ERROR(service_.Call(request.caller, *input, *output));
    return JsonResponse(*output);
  }

  Reply Extract(HttpRequest& request) {
    v1::ExtractRequest reading;
    ASSIGN_OR_RETURN(std::optional<UploadedFile> file, ReadRequest(request, reading));
    if (!file.has_value()) return absl::InvalidArgumentError("name the file with ?file=NAME");
    file->reading.MergeFrom(reading);
    ASSIGN_OR_RETURN(const v1::ExtractResponse found, Unpack(*file, request));
    return JsonResponse(found);
  }

  Reply PutMany(HttpRequest& request) {
    v1::PutDocumentsRequest put;
    ASSIGN_OR_RETURN(const auto skipped, ReadDocuments(request, put));
    v1::PutDocumentsResponse response;
    RETURN_IF_ERROR(service_.Call(request.caller, put, response));
    for (int i = 0; i < skipped.size(); ++i) {
      v1::Rejection& rejection = *response.add_rejected();
      rejection.set_index(put.documents_size() + i);
      rejection.set_reason(skipped[i]);
    }
    return JsonResponse(response);
  }

  Reply Report(HttpRequest& request) {
    v1::ReportRequest wanted;
    ASSIGN_OR_RETURN(const auto skipped, ReadDocuments(request, wanted));
    wanted.mutable_skipped()->MergeFrom(skipped);
    HttpResponse response{.type = kHtmlType,
                          .security_policy = plagiarism::report::ReportSecurityPolicy()};
    RETURN_IF_ERROR(InTurn(
        core::AdmissionQueue::kSearch, wanted.ByteSizeLong(), request, [&]() -> absl::Status {
          ASSIGN_OR_RETURN(response.body, ReportOnUploads(service_, request.caller, wanted));
          return absl::OkStatus();
        }));
    return response;
  }

  // ReadRequest for a message with `documents`, which a file may supply. Returns what was skipped.
  template <typename Batch>
  absl::StatusOr<google::protobuf::RepeatedPtrField<std::string>> ReadDocuments(
      HttpRequest& request, Batch& batch) {
    ASSIGN_OR_RETURN(const std::optional<UploadedFile> file, ReadRequest(request, batch));
    v1::ExtractResponse found;
    if (file.has_value()) {
      ASSIGN_OR_RETURN(found, Unpack(*file, request, IsForPrograms(batch, request)));
      batch.mutable_documents()->Swap(found.mutable_documents());
    }
    return found.skipped();
  }

  // Whether the batch, or the collection that it is meant for, has the unit code.
  template <typename Batch>
  bool IsForPrograms(const Batch& batch, const HttpRequest& request) {
    if constexpr (requires { batch.unit(); }) {
      if (batch.unit() != v1::UNIT_UNSPECIFIED) return batch.unit() == v1::UNIT_CODE;
      if (batch.each_other() && !batch.use_collection()) return false;
    }
    v1::GetStatsRequest wanted;
    wanted.set_collection(batch.collection());
    v1::Stats stats;
    return service_.Call(request.caller, wanted, stats).ok() &&
           stats.settings().unit() == v1::UNIT_CODE;
  }

  absl::StatusOr<v1::ExtractResponse> Unpack(const UploadedFile& file, const HttpRequest& request,
                                             bool programs = false) {
    io::ReadOptions options = service_.options().handlers.read;
    options.programs = programs;
    options.cancellation = request.caller.cancellation;
    v1::ExtractResponse found;
    RETURN_IF_ERROR(
        InTurn(core::AdmissionQueue::kWrite, file.bytes.size(), request, [&]() -> absl::Status {
          ASSIGN_OR_RETURN(found, ExtractUpload(file.name, file.bytes, file.reading, options));
          return absl::OkStatus();
        }));
    return found;
  }

  absl::Status InTurn(core::AdmissionQueue queue, size_t bytes, const HttpRequest& request,
                      const std::function<absl::Status()>& work) {
    return uploads_.Run(bytes > kLargeUploadBytes ? core::AdmissionQueue::kLarge : queue, bytes,
                        request.caller.cancellation, work);
  }

  Service& service_;
  const core::Listener listener_;
  const std::vector<std::string> more_hosts_;
  // Separate from the service's admission queues, since a report holds its turn while its checks
  // wait for theirs.
  core::Admission uploads_;
  std::map<std::string, Path> paths_;
};

}  // namespace

std::unique_ptr<HttpHandler> MakeSite(Service& service, core::Listener listener,
                                      std::vector<std::string> more_hosts) {
  return std::make_unique<Site>(service, std::move(listener), std::move(more_hosts));
}

}  // namespace reprise::services::web
