#include "index/io/markup/mail.h"

#include <algorithm>
#include <unordered_set>

#include "absl/strings/numbers.h"
#include "absl/strings/str_replace.h"
#include "index/base/ascii.h"
#include "index/base/utf8.h"
#include "index/io/encoding/encoding.h"
#include "index/io/format.h"
#include "index/io/formats/html.h"
#include "index/io/formats/prose.h"
#include "index/io/markup/mime.h"

namespace reprise::io::markup {
namespace {

using formats::Gap;

// The words of `text` in lower case, without the addresses that plain text has in the place of
// links.
std::vector<std::string> WordsOfMail(std::string_view text) {
  std::vector<std::string> words;
  while (!text.empty()) {
    const std::string_view piece = base::TakeUntil(text, base::kAsciiSpace);
    if (piece.find_first_of("/@") != std::string_view::npos) continue;
    std::string word;
    for (const char c : piece) {
      if (absl::ascii_isalnum(c)) word += absl::ascii_tolower(c);
    }
    // Quotation marks differ between the forms, so other characters count only where they are all.
    if (word.empty() && piece.size() > 3 && !absl::ascii_isascii(piece[0])) word = piece;
    if (!word.empty()) words.push_back(std::move(word));
  }
  return words;
}

// Whether `other` is more than another form of `shown`: over a third of its words are its own.
bool SaysMore(std::string_view other, std::string_view shown) {
  constexpr size_t kFewestOwnWords = 20;  // More than "To view this message, use ...".
  const std::vector<std::string> shown_words = WordsOfMail(shown);
  const std::unordered_set<std::string> known(shown_words.begin(), shown_words.end());
  const std::vector<std::string> words = WordsOfMail(other);
  const auto own = static_cast<size_t>(
      std::ranges::count_if(words, [&](const std::string& word) { return !known.contains(word); }));
  return own >= kFewestOwnWords && 3 * own > words.size();
}

bool IsBodyText(const MimePart& part) {
  return (part.type == "text/plain" || part.type == "text/html") && !part.attached &&
         (part.name.empty() || part.of_web_page);
}

class MailReader {
 public:
  MailReader(const std::string& encoding, formats::TextBuilder& text)
      : encoding_(encoding), text_(text) {}

  void Read(MimePart& part) {
    if (part.type == "message/rfc822") return ReadMessage(part);
    if (part.type == "multipart/encrypted" || (base::Contains(part.type, "pkcs7-mime"))) {
      return text_.Fail(
          absl::InvalidArgumentError("an encrypted or sealed message (S/MIME or PGP); save its "
                                     "text and attachments from your mail program"));
    }
    if (part.type.starts_with("multipart/")) return ReadMultipart(part);
    if (IsBodyText(part)) return ReadBody(part);
    // Signatures and the like are for programs.
    if (part.content.empty() || part.type.ends_with("-signature") ||
        base::IsOneOf(part.type, {"application/pgp-keys", "application/applefile"}))
      return;
    const bool is_resource = part.of_web_page && part.name.empty();
    if (part.type.starts_with("image/") && !part.attached) {
      if (!is_resource || part.type != "image/svg+xml") text_.AddPicture(part.content);
    } else if (!is_resource || part.type == "application/pdf") {
      Attach(part);
    }
  }

 private:
  void ReadMessage(MimePart& message) {
    // The subject of a saved page is its title, which is not on the page.
    const bool is_page = !message.parts.empty() &&
                         (message.parts[0].of_web_page || (!message.parts[0].parts.empty() &&
                                                           message.parts[0].parts[0].of_web_page));
    text_.SetParagraph({.role = formats::ParagraphRole::kOther});
    if (!is_page) text_.AppendWords(message.name, formats::Sight::kSeen);
    text_.Add(Gap::kParagraph);
    for (MimePart& body : message.parts) Read(body);
  }

  void ReadMultipart(MimePart& multipart) {
    std::vector<MimePart>& parts = multipart.parts;
    if (parts.empty()) {
      text_.Remark(
          "its parts could not be told apart, and it is read as it stands; save the mail again");
      return AppendPlain(Decoded(multipart));
    }
    // A few sentences for programs that know no MIME are usual here.
    if (formats::IsProse(multipart.content, 2 * formats::kWordsOfAParagraph))
      AppendUnseen(Decoded(multipart));
    if (multipart.type == "multipart/alternative") return ReadAlternatives(parts);
    // A saved page has its style sheets as parts.
    for (MimePart& part : parts) {
      if (part.type == "text/css" && !part.attached)
        absl::StrAppend(&styles_, "<style>", std::exchange(part.content, ""), "</style>");
    }
    for (MimePart& part : parts) Read(part);
  }

  // A mail program shows the last form that it can. Another that says something else is hidden
  // text.
  void ReadAlternatives(std::vector<MimePart>& forms) {
    std::string shown;
    for (auto form = forms.rbegin(); form != forms.rend(); ++form) {
      if (!IsBodyText(*form) && !form->type.starts_with("multipart/")) {
        // Such as the page for a watch, which repeats the others.
        if (!form->type.starts_with("text/") || !form->name.empty() || forms.size() == 1)
          Read(*form);
        continue;
      }
      formats::TextBuilder own;
      MailReader(encoding_, own).Read(*form);
      absl::StatusOr<formats::Extract> extract = std::move(own).Finish();
      if (!extract.ok()) {
        if (extract.status() != formats::NoText()) text_.Fail(extract.status());
      } else if (shown.empty()) {
        shown = extract->text;
        text_.AppendExtract(*std::move(extract));
      } else {
        if (SaysMore(extract->text, shown)) AppendUnseen(extract->text);
        for (formats::Attachment& file : extract->attachments)
          text_.AddAttachment(file.name, std::move(file.bytes));
      }
    }
  }

  void ReadBody(MimePart& part) {
    if (part.type == "text/html") {
      // The word of the message on a legacy encoding goes before the page's own.
      const std::string html = part.charset.empty()
                                   ? formats::DecodeHtml(std::move(part.content), encoding_, text_)
                                   : Decoded(part);
      formats::AppendHtml(html + std::exchange(styles_, ""), text_);
    } else {
      AppendPlain(Decoded(part), part.flowed);
    }
    text_.Add(Gap::kParagraph);
  }

  void AppendPlain(std::string_view body, bool flowed = false) {
    if (base::TrimStart(body).starts_with("-----BEGIN PGP MESSAGE-----"))
      return text_.Fail(absl::InvalidArgumentError("encrypted with PGP; decrypt it first"));
    while (!body.empty()) {
      std::string_view line = base::Trim(base::TakeUntil(body, "\n"), "\r");
      const bool quoted = line.starts_with('>') && !line.starts_with(">From ");
      if (line.starts_with('>')) line = base::TrimStart(line, "> ");
      const bool goes_on = flowed && line.ends_with(' ');
      if (goes_on) line.remove_suffix(1);
      text_.SetParagraph(
          {.role = quoted ? formats::ParagraphRole::kQuotation : formats::ParagraphRole::kBody});
      text_.Append(line);
      if (!goes_on) text_.Add(base::Trim(line).empty() ? Gap::kParagraph : Gap::kLine);
    }
  }

  void AppendUnseen(std::string_view words) {
    text_.SetPurpose(formats::Purpose::kUnknown);
    text_.AppendWords(words, formats::Sight::kGone);
    text_.EndHidden();
  }

  void Attach(MimePart& part) {
    std::string name = part.name;
    if (name.empty()) {
      const std::string_view subtype = std::string_view(part.type).substr(part.type.find('/') + 1);
      name = absl::StrCat("attachment.", subtype == "plain" ? "txt" : base::Absl(subtype));
    }
    // With a byte-order mark, no other claim or guess about its encoding counts.
    const bool is_text = part.type.starts_with("text/") && !part.charset.empty() &&
                         !base::IsValidUtf8(part.content) &&
                         DetectFormat(name, std::string_view(part.content).substr(0, 16 << 10),
                                      {}) != Format::kZip &&
                         !part.content.starts_with("%PDF");
    text_.AddAttachment(name, is_text ? "\uFEFF" + Decoded(part) : std::move(part.content));
  }

  std::string Decoded(MimePart& part) {
    // Outlook's name for Korean is not known to iconv, and mail in the other two has the characters
    // of their extensions.
    const std::string charset = part.charset == "ks_c_5601-1987" ? "CP949"
                                : part.charset == "gb2312"       ? "GB18030"
                                                                 : part.charset;
    // These look like ASCII, so that nothing but the label tells them.
    const bool is_seven_bit =
        encoding_.empty() && base::IsOneOf(charset, {"utf-7", "unicode-1-1-utf-7"});
    std::string remark;
    std::string decoded =
        encoding::DecodeText(std::move(part.content), is_seven_bit ? "UTF-7" : encoding_,
                             charset == "us-ascii" ? "" : charset, remark);
    text_.Remark(std::move(remark));
    return decoded;
  }

  const std::string& encoding_;
  formats::TextBuilder& text_;
  std::string styles_;  // For the next page.
};

}  // namespace

absl::StatusOr<formats::Extract> ExtractMail(std::string_view bytes, const std::string& encoding) {
  std::string converted;
  if (encoding::IsWideText(bytes.substr(0, 16 << 10), "")) {
    std::string remark;
    bytes = converted = encoding::DecodeText(std::string(bytes), "", "", remark);
  }
  if (!base::Contains(bytes, "\n")) {  // The lines of old Macs end with CR alone.
    converted = absl::StrReplaceAll(base::Absl(bytes), {{"\r", "\n"}});
    bytes = converted;
  }
  if (bytes.starts_with("\uFEFF")) bytes.remove_prefix(3);
  bytes = base::TrimStart(bytes);
  // Apple Mail puts the length of the message before it, and mbox a line of its own.
  std::string_view rest = bytes;
  const std::string_view first_line = base::Trim(base::TakeUntil(rest, "\n"));
  if (size_t size = 0; absl::SimpleAtoi(base::Absl(first_line), &size))
    bytes = rest.substr(0, size);
  if (first_line.starts_with("From ")) bytes = rest;

  ASSIGN_OR_RETURN(MimePart message, ParseMessage(bytes));
  formats::TextBuilder text;
  MailReader(encoding, text).Read(message);
  return std::move(text).Finish();
}

}  // namespace reprise::io::markup
