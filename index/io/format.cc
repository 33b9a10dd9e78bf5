#include "index/io/format.h"

#include <algorithm>

#include "index/base/ascii.h"
#include "index/base/utf8.h"
#include "index/io/encoding/encoding.h"
#include "index/io/markup_signs.h"
#include "index/io/signatures.h"

namespace reprise::io {
namespace {

constexpr std::pair<std::string_view, Format> kNamedFormats[] = {
    {"text", Format::kText},  {"markdown", Format::kMarkdown}, {"html", Format::kHtml},
    {"jsonl", Format::kJson}, {"csv", Format::kCsv},           {"lines", Format::kLines},
    {"warc", Format::kWarc},  {"latex", Format::kLatex},       {"xml", Format::kXml},
    {"mail", Format::kMail},
};

bool IsPdf(std::string_view extension, std::string_view head) {
  // Viewers allow junk before the header, but an essay may also mention "%PDF-".
  const size_t at = head.substr(0, 1024).find("%PDF-");
  return at == 0 || (at != std::string_view::npos &&
                     (extension == "pdf" || base::Contains(head.substr(at, 512), " 0 obj")));
}

// Programs and templates may begin like a web page or a record, but all of them is their text.
bool IsSourceCode(std::string_view extension, std::string_view text) {
  if (IsSourceCodeName(extension)) return true;
  // Without a telling name: no page that a server has sent still has the server's code in it.
  return text.starts_with('<') &&
         !base::IsOneOf(extension, {"html", "htm", "xhtml", "md", "markdown"}) &&
         (base::Contains(text, "<?php") || base::Contains(text, "<?=") ||
          base::Contains(text, "<%@"));
}

// Random bytes are about a tenth control characters, and are not UTF-8. Text that has been through
// a bad conversion may have as many, but it stays within ASCII.
bool IsBinary(std::string_view text) {
  size_t controls = 0;
  size_t nuls = 0;
  for (const unsigned char c : text) {
    nuls += c == 0 ? 1 : 0;
    controls += c != 0 && c < ' ' && c != '\x1b' && (c < '\b' || c > '\r') ? 1 : 0;
  }
  if (nuls * 10 > text.size() * 9) return true;
  if (controls <= 3) return false;
  const bool is_utf8 =
      base::ValidUtf8Prefix(text) + 3 >= text.size();  // It may end inside a character.
  if (is_utf8) return (controls + nuls) * 4 > text.size();
  return controls * 25 > text.size() || (controls + nuls) * 10 > text.size();
}

bool OpensJsonRecord(std::string_view text) {
  if (text.starts_with('[')) text = base::TrimStart(text.substr(1));
  if (!text.starts_with('{')) return false;
  text = base::TrimStart(text.substr(1));
  if (!text.starts_with('"')) return false;
  text.remove_prefix(1);
  base::TakeUntil(text, "\"");
  return base::TrimStart(text).starts_with(':');
}

// Whether one of the first `lines` lines names the text field among others, as a table's header.
bool HasTableHeader(std::string_view text, int lines, bool need_id, const ReadOptions& options) {
  for (; lines > 0 && !text.empty(); --lines) {
    std::string_view line = base::TakeUntil(text, "\r\n");
    text = base::TrimStart(text, "\r\n");
    bool has_text = false;
    bool has_id = false;
    bool has_prose = false;
    int cells = 0;
    for (; !line.empty(); ++cells) {
      const std::string_view raw = base::TakeUntil(line, ",;\t|");
      const std::string_view cell = base::Trim(raw, " \"");
      has_text |= base::SameIgnoringCase(cell, options.text_field);
      has_id |= base::SameIgnoringCase(cell, options.id_field);
      has_prose |= raw.starts_with(' ') || std::count(cell.begin(), cell.end(), ' ') > 2;
    }
    if (has_text && cells > 1 && !has_prose && (has_id || !need_id)) return true;
  }
  return false;
}

// A heading, and a link or a fence. Scripts have the first, and prose may have the second.
bool LooksLikeMarkdown(std::string_view text) {
  return (text.starts_with("# ") || base::Contains(text, "\n\n## ") ||
          base::Contains(text, "\n\n# ")) &&
         !text.starts_with("#!") &&
         (base::Contains(text, "](http") || base::Contains(text, "\n```"));
}

Format DetectTextFormat(std::string_view extension, std::string_view text,
                        const ReadOptions& options) {
  if (text.starts_with("{\\rtf")) return Format::kRtf;
  const bool named_lines = base::IsOneOf(extension, {"jsonl", "ndjson", "jsonlines", "ldjson"});
  if (!options.programs && !named_lines && OpensNotebook(text)) return Format::kNotebook;
  if (named_lines || extension == "json") return Format::kJson;
  if (extension == "ipynb") return options.programs ? Format::kNotebookCode : Format::kNotebook;
  if (IsSourceCode(extension, text)) return Format::kText;
  const std::string markup = FirstMarkup(text);
  if (markup.starts_with("<!doctype html") || OpensWithTag(markup, {"html", "head", "body"})) {
    return Format::kHtml;
  }
  if (OpensWithTag(markup, {"office:document"})) return Format::kFlatOdt;
  if (IsSvg(text) || text.starts_with("%!PS")) return Format::kUnreadable;
  if (!options.programs) {
    if (const std::optional<Format> format = DetectMarkup(extension, text)) return *format;
  }
  if (base::IsOneOf(extension, {"html", "htm", "xhtml"})) return Format::kHtml;
  if (base::IsOneOf(extension, {"md", "markdown", "mdown", "mkd"})) return Format::kMarkdown;

  // A name that says "plain text" yields only to content that leaves no doubt.
  const bool named_text = base::IsOneOf(extension, {"txt", "text"});
  const std::string key = options.text_field.substr(0, options.text_field.find(".*"));
  const bool names_text_field = base::Contains(text, absl::StrCat("\"", key, "\""));
  if (OpensJsonRecord(text) && (!named_text || names_text_field)) return Format::kJson;
  if (base::IsOneOf(extension, {"csv", "tsv", "tab", "psv"})) return Format::kCsv;
  // A broken first record must not turn a whole corpus into one document.
  const std::string_view from_second_line =
      base::TrimStart(text.substr(std::min(text.find('\n'), text.size())));
  if (!named_text && names_text_field && OpensJsonRecord(from_second_line)) return Format::kJson;
  if (HasTableHeader(text, named_text ? 1 : 5, true, options) ||
      (!named_text && HasTableHeader(text, 1, false, options))) {
    return Format::kCsv;
  }
  const bool is_jsx = base::Contains(text, " className=") || base::Contains(markup, "={");
  if (!named_text && !is_jsx && base::Contains(text, "</") &&
      OpensWithTag(markup, {"p", "div", "h1", "h2", "meta", "title", "article", "section", "main",
                            "table", "span", "style", "script"})) {
    return Format::kHtml;
  }
  return extension.empty() && LooksLikeMarkdown(text) ? Format::kMarkdown : Format::kText;
}

}  // namespace

std::string Extension(std::string_view name) {
  std::string base = base::LowerAscii(name.substr(name.rfind('/') + 1));
  for (size_t dot = 0; (dot = base.rfind('.')) != std::string::npos; base.resize(dot)) {
    std::string extension = base.substr(dot + 1);
    if (!base::IsOneOf(extension, {"gz", "zst", "zstd", "xz", "bz2"})) return extension;
  }
  return "";
}

Format DetectFormat(std::string_view name, std::string_view head, const ReadOptions& options) {
  const std::string extension = Extension(name);
  if (head.starts_with("PK\x03\x04") || head.starts_with("PK\x05\x06") ||
      head.starts_with("PK\x07\x08")) {
    return Format::kZip;
  }
  // A record near the start may hold a PDF or the like, and a damaged one may come first.
  if (StartsWarcRecord(head) ||
      (base::IsOneOf(extension, {"warc", "wet"}) && base::Contains(head, "\nWARC-Type:"))) {
    return FormatNamed(options.format).value_or(Format::kWarc);
  }
  if (IsTar(head)) return Format::kTar;
  // A message may have a PDF near its start.
  if (IsPdf(extension, head) && !OpensMail(head)) return Format::kPdf;
  if (head.starts_with("{\\rtf") && options.format.empty()) return Format::kRtf;
  if (IsReadableImage(head)) return options.programs ? Format::kUnreadable : Format::kImage;
  if (IsCompoundFile(head)) return options.programs ? Format::kUnreadable : Format::kCompoundFile;
  if (IsKnownUnreadable(extension, head)) return Format::kUnreadable;
  if (const std::optional<Format> named = FormatNamed(options.format)) {
    return named == Format::kMail && OpensMailboxEntry(head) ? Format::kMailbox : *named;
  }

  const std::string text = encoding::DecodeHead(head, options.encoding);
  if (IsBinary(text) && (options.programs || !OpensMail(text)))
    return extension == "tar" ? Format::kTar : Format::kUnreadable;
  return DetectTextFormat(extension, base::TrimStart(text), options);
}

absl::Status Encrypted() {
  return absl::InvalidArgumentError("encrypted; save a copy without the password");
}

bool IsOwnReport(Format format, std::string_view head) {
  return format == Format::kHtml &&
         base::Contains(head.substr(0, 1024), R"(<meta name="generator" content="Reprise">)");
}

std::string OwnReportNotice(const std::string& name) {
  return name + ": passed over, as it is a report that Reprise wrote; name it alone to read it";
}

bool StartsWarcRecord(std::string_view bytes) {
  if (!bytes.starts_with("WARC/")) return false;
  const std::string_view version = bytes.substr(5, 5);
  const size_t end = version.find_first_not_of("0123456789.");
  return end >= 3 && end != std::string_view::npos &&
         (version[end] == '\r' || version[end] == '\n');
}

bool ReadsLines(const ReadOptions& options) {
  return FormatNamed(options.format) == Format::kLines;
}

std::optional<Format> FormatNamed(std::string_view name) {
  for (const auto& [known, format] : kNamedFormats) {
    if (known == name) return format;
  }
  return std::nullopt;
}

std::string FormatNames() {
  std::string names;
  for (const auto& named : kNamedFormats) {
    absl::StrAppend(&names, names.empty() ? "" : ", ", base::Absl(named.first));
  }
  return names;
}

}  // namespace reprise::io
