#include "index/io/parsers/attachments.h"

#include <algorithm>

#include "index/base/ascii.h"
#include "index/base/quote.h"
#include "index/base/utf8.h"
#include "index/io/encoding/encoding.h"
#include "index/io/formats/archive.h"
#include "index/io/formats/concatenate.h"
#include "index/io/markup_signs.h"
#include "index/io/parsers/by_format.h"
#include "index/io/stream/decompress.h"
#include "index/io/stream/walk.h"

namespace reprise::io::parsers {
namespace {

constexpr int kDeepestAttachment = 8;

bool IsLitterPath(std::string_view path) {
  while (!path.empty()) {
    if (stream::IsLitter(base::TakeUntil(path, "/\\"))) return true;
  }
  return false;
}

class AttachmentReader {
 public:
  AttachmentReader(formats::Extract& document, const ParseContext& context)
      : document_(document), context_(context), room_(context.max_file_bytes) {}

  void ReadAll(std::vector<formats::Attachment> files, const std::string& outer, int depth) {
    for (formats::Attachment& file : files) {
      const std::string name = outer + file.name;
      Note(name, Read(name, std::move(file.bytes), depth));
    }
  }

  // The first remark about an attachment that was not read, or nothing.
  const std::string& first_failure() const { return first_failure_; }

 private:
  static std::string Label(const std::string& name) {
    return absl::StrCat("the attachment ", base::Quoted(name));
  }

  void Note(const std::string& name, const absl::Status& status) {
    constexpr int kMostRemarks = 20;
    if (status.ok() || ++failures_ > kMostRemarks + 1) return;
    document_.remarks.push_back(
        failures_ > kMostRemarks ? "further attachments were not read either"
                                 : absl::StrCat(Label(name), " was not read: ", status.message()));
    if (first_failure_.empty()) first_failure_ = document_.remarks.back();
  }

  absl::StatusOr<std::string> Unpack(stream::ByteSource& packed) {
    absl::StatusOr<std::string> bytes = stream::ReadAll(packed, room_, TooMuch());
    if (bytes.status() == TooMuch()) room_ = 0;
    if (bytes.ok()) room_ -= bytes->size();
    return bytes;
  }

  absl::Status TooMuch() const {
    return stream::TooLarge("what the attachments unpack to", context_.max_file_bytes);
  }

  absl::Status Read(const std::string& name, std::string bytes, int depth) {
    if (depth > kDeepestAttachment) {
      return absl::InvalidArgumentError(absl::StrCat("it is nested deeper than the limit of ",
                                                     kDeepestAttachment, "; save it as a file"));
    }
    if (document_.text.size() > base::kMaxTextBytes)
      return absl::OkStatus();  // The document fails.
    if (stream::IsCompressed(bytes)) {
      absl::Status damage;
      auto packed = std::make_unique<stream::PeekableSource>(stream::ViewSource(bytes));
      ASSIGN_OR_RETURN(std::string plain, Unpack(*stream::Decompress(std::move(packed), damage)));
      return Read(name, std::move(plain), depth + 1);
    }
    if (bytes.empty()) return stream::EmptyFile();
    const std::string head = bytes.substr(0, 16 << 10);
    const Format format = DetectFormat(name, head, {.encoding = context_.encoding});
    switch (format) {
      case Format::kUnreadable:
        return WhyUnreadable(name, head);
      case Format::kWarc:
        return absl::InvalidArgumentError("a web archive; save it as a file");
      case Format::kImage:
        formats::Concatenate(document_, {.pictures = {{.bytes = std::move(bytes)}}});
        return absl::OkStatus();
      case Format::kMailbox:
        for (std::string_view rest = bytes; !rest.empty();) {
          const std::string_view message = rest.substr(0, NextMailboxEntry(rest));
          Note(name, Parse(name, Format::kMail, message, depth));
          rest.remove_prefix(message.size());
        }
        return absl::OkStatus();
      case Format::kText:
      case Format::kCsv:
      case Format::kJson:
        ReadPlain(name, std::move(bytes),
                  format == Format::kJson ? "it is JSON, and is compared as it stands"
                                          : RawMarkupRemark(name, head, {}));
        return absl::OkStatus();
      default:
        return Parse(name, format, bytes, depth);
    }
  }

  void ReadPlain(const std::string& name, std::string bytes, std::string markup_remark) {
    formats::Extract plain{.remarks = {std::move(markup_remark), ""}};
    plain.text =
        encoding::DecodeText(std::move(bytes), context_.encoding, "", plain.remarks.back());
    std::erase(plain.remarks, "");
    formats::Concatenate(document_, std::move(plain), Label(name) + ": ");
  }

  absl::Status Parse(const std::string& name, Format format, std::string_view bytes, int depth) {
    ParseContext context = context_;
    context.extension = Extension(name);
    const std::unique_ptr<stream::ByteSource> file = stream::ViewSource(bytes);
    ASSIGN_OR_RETURN(std::optional<formats::Extract> extract,
                     ParseByFormat(format, *file, context));
    if (!extract)
      return ReadArchive(name, *stream::ViewSource(bytes), format == Format::kZip, depth);
    std::vector<formats::Attachment> inner = std::exchange(extract->attachments, {});
    formats::Concatenate(document_, *std::move(extract), Label(name) + ": ");
    ReadAll(std::move(inner), name + "/", depth + 1);
    return absl::OkStatus();
  }

  absl::Status ReadArchive(const std::string& name, stream::ByteSource& file, bool is_zip,
                           int depth) {
    formats::Archive archive(file, is_zip);
    while (room_ > 0) {
      ASSIGN_OR_RETURN(const std::optional<formats::Archive::Member> member, archive.Next());
      if (!member) return absl::OkStatus();
      if (IsLitterPath(member->name)) continue;
      const std::string path = absl::StrCat(name, "/", base::EscapeBadBytes(member->name));
      absl::StatusOr<std::string> bytes = member->refusal.ok() ? Unpack(archive) : member->refusal;
      Note(path, bytes.ok() ? Read(path, *std::move(bytes), depth + 1) : bytes.status());
    }
    return TooMuch();
  }

  formats::Extract& document_;
  const ParseContext& context_;
  uint64_t room_;  // For what is unpacked.
  int failures_ = 0;
  std::string first_failure_;
};

}  // namespace

absl::Status ReadAttachments(formats::Extract& document, const ParseContext& context) {
  if (document.attachments.empty()) return absl::OkStatus();
  AttachmentReader reader(document, context);
  reader.ReadAll(std::exchange(document.attachments, {}), "", 1);
  if (document.text.size() > base::kMaxTextBytes)
    return stream::TooLarge("the text", base::kMaxTextBytes);
  if (!document.text.empty() || !document.pictures.empty() || reader.first_failure().empty())
    return absl::OkStatus();
  return absl::InvalidArgumentError("no text of its own, and " + reader.first_failure());
}

}  // namespace reprise::io::parsers
