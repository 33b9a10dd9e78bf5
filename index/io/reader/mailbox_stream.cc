#include "index/io/reader/mailbox_stream.h"

#include <algorithm>

#include "index/io/markup_signs.h"
#include "index/io/reader/parse_in_sandbox.h"
#include "index/io/records/record.h"

namespace reprise::io::reader {
namespace {

class MailboxStream final : public DocumentStream {
 public:
  MailboxStream(Input input, const ReadContext& context)
      : input_(std::move(input)), context_(context) {
    const std::string_view head = input_.bytes->Peek(16 << 10);
    const std::string_view before = head.substr(0, head.find("From "));
    line_ += std::ranges::count(before, '\n');
    if (before.size() < head.size())
      input_.bytes->Skip(before.size());  // Empty lines, or a byte-order mark.
  }

  std::optional<absl::StatusOr<Document>> Next() override {
    if (ended_) return std::nullopt;
    const std::string origin = records::PlaceOf(input_.name, line_);
    const uint64_t limit = context_.options.max_file_bytes;
    const std::string message = TakeMessage(limit);
    if (ended_) RETURN_IF_ERROR(base::At(origin, input_.bytes->status()));
    if (message.size() > limit) return base::At(origin, stream::TooLarge("the message", limit));
    absl::StatusOr<formats::Extract> extract =
        ParseInSandbox(origin, Format::kMail, message, context_.options);
    if (!extract.ok()) return base::At(origin, extract.status());
    for (const std::string& remark : extract->remarks)
      context_.warn(absl::StrCat(origin, ": ", remark));
    return Document{.id = WithPrefix(origin, input_.name, context_.options),
                    .text = std::move(extract->text),
                    .layout = std::move(extract->layout),
                    .origin = origin};
  }

 private:
  // Of a message that is longer than `limit`, only a little more than that is kept.
  std::string TakeMessage(uint64_t limit) {
    constexpr size_t kWindow = 64 << 10;
    constexpr size_t kOverlap = 4 << 10;  // Enough to know the start of a message by.
    std::string message;
    for (bool whole = false; !whole;) {
      const std::string_view ahead = input_.bytes->Peek(kWindow);
      const size_t sure = ahead.size() < kWindow ? ahead.size() : kWindow - kOverlap;
      const size_t end = NextMailboxEntry(ahead);
      ended_ = ahead.size() < kWindow && end > sure;
      whole = ended_ || end <= sure;
      const std::string_view piece = ahead.substr(0, std::min(end, sure));
      if (message.size() <= limit) message += piece;
      line_ += std::ranges::count(piece, '\n');
      input_.bytes->Skip(piece.size());
    }
    return message;
  }

  Input input_;
  const ReadContext& context_;
  uint64_t line_ = 1;
  bool ended_ = false;
};

}  // namespace

std::unique_ptr<DocumentStream> OpenMailbox(Input input, const ReadContext& context) {
  return std::make_unique<MailboxStream>(std::move(input), context);
}

}  // namespace reprise::io::reader
