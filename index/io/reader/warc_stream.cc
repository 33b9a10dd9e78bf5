#include "index/io/reader/warc_stream.h"

#include "index/base/utf8.h"
#include "index/io/encoding/encoding.h"
#include "index/io/reader/parse_in_sandbox.h"
#include "index/io/records/warc.h"

namespace reprise::io::reader {
namespace {

absl::StatusOr<formats::Extract> ExtractPage(records::WarcPage& page, const ReadOptions& options) {
  std::string remark;
  // The server's word on a legacy encoding goes before the page's own, as in a browser.
  const bool server_knows = page.format == Format::kHtml && options.encoding.empty() &&
                            !page.charset.empty() && !page.charset.starts_with("utf") &&
                            encoding::IsKnownEncoding(page.charset);
  if (page.format == Format::kText || server_knows) {
    page.body = encoding::DecodeText(std::move(page.body), options.encoding, page.charset, remark);
  }
  std::optional<formats::Extract> extract;
  if (page.format == Format::kText) {
    if (page.body.size() > base::kMaxTextBytes) {
      return stream::TooLarge("the text", base::kMaxTextBytes);
    }
    extract = {.text = std::move(page.body)};
  } else {
    ASSIGN_OR_RETURN(extract, ParseInSandbox(page.origin, page.format, page.body, options));
  }
  if (!remark.empty()) extract->remarks.push_back(std::move(remark));
  return *std::move(extract);
}

class WarcStream final : public DocumentStream {
 public:
  WarcStream(Input input, const ReadContext& context)
      : name_(input.name), context_(context), records_(std::move(input), context.options) {}

  std::optional<absl::StatusOr<Document>> Next() override {
    while (std::optional<absl::StatusOr<records::WarcPage>> next = records_.Next()) {
      if (!next->ok()) return Give(next->status());
      records::WarcPage& page = **next;
      if (!page.warning.empty()) context_.warn(page.warning);
      absl::StatusOr<formats::Extract> extract = ExtractPage(page, context_.options);
      // Any crawl has pages that are all script or pictures.
      if (extract.status() == formats::NoText()) {
        ++without_text_;
        continue;
      }
      if (!extract.ok()) return Give(base::At(page.origin, extract.status()));
      for (const std::string& remark : extract->remarks) {
        if (++remarks_ <= kMostRemarks) context_.warn(absl::StrCat(page.origin, ": ", remark));
      }
      return Give(Document{.id = WithPrefix(page.id, name_, context_.options),
                           .text = std::move(extract->text),
                           .metadata = std::move(page.metadata),
                           .layout = std::move(extract->layout),
                           .origin = std::move(page.origin)});
    }
    if (std::exchange(ended_, true)) return std::nullopt;
    WarnOfTheRest();
    if (gave_any_) return std::nullopt;
    return base::At(name_, absl::InvalidArgumentError(
                               "no record holds a page with text; use the crawl's WARC or WET "
                               "files, and not its WAT files or indexes"));
  }

 private:
  // The web has hidden text and wrong encodings everywhere, so a file's first few must do.
  static constexpr uint64_t kMostRemarks = 10;

  absl::StatusOr<Document> Give(absl::StatusOr<Document> item) {
    gave_any_ = true;
    return item;
  }

  void WarnOfTheRest() const {
    if (const uint64_t count = records_.passed_over() + without_text_; count > 0) {
      context_.warn(absl::StrCat(name_, ": passed over ", count,
                                 count == 1 ? " record" : " records",
                                 " without a page of text, such as images, scripts, redirects "
                                 "and error pages"));
    }
    if (remarks_ > kMostRemarks) {
      context_.warn(absl::StrCat(name_, ": of ", remarks_, " warnings about its pages, the first ",
                                 kMostRemarks, " are shown"));
    }
  }

  std::string name_;
  const ReadContext& context_;
  records::WarcReader records_;
  uint64_t without_text_ = 0;
  uint64_t remarks_ = 0;
  bool gave_any_ = false;
  bool ended_ = false;
};

}  // namespace

std::unique_ptr<DocumentStream> OpenWarc(Input input, const ReadContext& context) {
  return std::make_unique<WarcStream>(std::move(input), context);
}

}  // namespace reprise::io::reader
