#include "index/io/markup_signs.h"

#include <algorithm>

#include "index/base/ascii.h"
#include "index/io/encoding/encoding.h"

namespace reprise::io {
namespace {

// How many lines start with one of `starts`, after any indent.
int CountLinesStarting(std::string_view text, std::initializer_list<std::string_view> starts) {
  int count = 0;
  while (!(text = base::TrimStart(text)).empty()) {
    const size_t end = std::min(text.find('\n'), text.size());
    count +=
        std::ranges::any_of(starts, [&](std::string_view start) { return text.starts_with(start); })
            ? 1
            : 0;
    text.remove_prefix(end);
  }
  return count;
}

// A text that merely quotes LaTeX has words before the first command.
bool OpensLatex(std::string_view text) {
  while (text.starts_with('%')) {
    base::TakeUntil(text, "\r\n");
    text = base::TrimStart(text);
  }
  return text.starts_with('\\') &&
         CountLinesStarting(text, {"\\documentclass", "\\documentstyle", "\\begin{document}",
                                   "\\usepackage", "\\chapter{", "\\section{", "\\starttext"}) > 0;
}

bool OpensXml(std::string_view text, bool named_text) {
  const std::string markup = FirstMarkup(text);
  // A piece of a web page may be written as XML.
  if (!named_text &&
      OpensWithTag(markup, {"p", "div", "h1", "h2", "meta", "main", "table", "span"}))
    return false;
  if (text.starts_with("<?xml ") || text.starts_with("<?xml\n")) return true;
  if (named_text || markup.empty()) return false;
  return markup.starts_with("<!doctype ") || base::Contains(text, "<article-meta>") ||
         base::Contains(std::string_view(markup).substr(0, markup.find('>')), "xmlns");
}

// WebVTT and SubStation Alpha name themselves. SubRip starts with a number and a range of times.
bool OpensSubtitles(std::string_view text) {
  if (text.starts_with("WEBVTT") || text.starts_with("[Script Info]")) return true;
  const std::string_view number = base::Trim(base::TakeUntil(text, "\r\n"));
  text = base::TrimStart(text);
  const std::string_view times = base::TakeUntil(text, "\r\n");
  return !number.empty() && base::TrimStart(number, "0123456789").empty() &&
         base::Contains(times, ":") && base::TrimStart(times, "0123456789:,. ").starts_with("-->");
}

struct RawMarkup {
  std::string_view name;
  std::string_view extensions;      // With a space on both sides of each.
  std::string_view line_starts[4];  // Two lines with these give it away, whatever its name.
};

constexpr RawMarkup kRawMarkups[] = {
    {"reStructuredText", " rst rest ", {".. _", ".. code", ".. toctree::", ".. note::"}},
    {"Org", " org ", {"#+TITLE:", "#+title:", "#+BEGIN_", "#+begin_"}},
    {"AsciiDoc", " adoc asciidoc ", {":toc:", "[source,", "ifdef::", "include::"}},
    {"BibTeX", " bib bibtex ", {"@article{", "@book{", "@inproceedings{", "@Article{"}},
    {"a list of references", " ris nbib enw ", {"TY  - ", "ER  -", "PMID- "}},
    {"Typst", " typ ", {"#set ", "#show ", "#let "}},
    {"roff", " man roff troff nroff mdoc ", {".TH ", ".SH ", ".Sh ", ".PP"}},
    {"Texinfo", " texi texinfo ", {"@node ", "@chapter ", "@settitle "}},
    {"Textile", " textile ", {"h1. ", "h2. "}},
    {"wiki text",
     " wiki mediawiki wikitext creole dokuwiki twiki tikiwiki vimwiki jira ",
     {"{{Infobox", "[[Category:", "[[File:"}},
    {"a light markup language", " t2t muse dj djot haddock native gmi bbcode ", {}},
    {"POD", " pod ", {"=head1 ", "=head2 "}},
    {"R documentation", " rd ", {"\\alias{", "\\usage{"}},
    {"a TeX package",
     " sty cls dtx bst ",
     {"\\ProvidesPackage", "\\ProvidesClass", "\\NeedsTeXFormat"}},
    {"TeX", "", {"\\begin{", "\\section{", "\\subsection{", "\\usepackage"}},
    {"a working file of LaTeX", " aux toc lof lot nav ", {}},
    {"SGML", " sgml sgm dtd ", {"<!ELEMENT ", "<!ENTITY "}},
    {"a calendar or address card", " ics vcf ", {"BEGIN:V", "END:V"}},
    {"YAML", " yaml yml ", {}},
    {"TOML", " toml ", {}},
    {"RDF", " ttl n3 nt ", {}},
    {"a style sheet", " css scss ", {}},
    {"subtitles", " sbv sub lrc smi ", {}},
};

// Whether it starts with a tag and is full of end tags, though it is not known as HTML or XML.
bool IsTagged(std::string_view text) {
  if (!text.starts_with('<')) return false;
  int end_tags = 0;
  for (size_t at = 0; (at = text.find("</", at)) != std::string_view::npos; at += 2) ++end_tags;
  return end_tags >= 3;
}

}  // namespace

std::string FirstMarkup(std::string_view text) {
  while (text.starts_with("<?") || text.starts_with("<!--")) {
    const std::string_view close = text[1] == '?' ? ">" : "-->";
    const size_t end = text.find(close);
    if (end == std::string_view::npos) return "";
    text = base::TrimStart(text.substr(end + close.size()));
  }
  return text.starts_with('<') ? base::LowerAscii(text.substr(0, 256)) : "";
}

bool OpensWithTag(std::string_view markup, std::initializer_list<std::string_view> names) {
  return !markup.empty() &&
         base::IsOneOf(markup.substr(1, markup.find_first_of(" \t\r\n>") - 1), names);
}

bool IsSourceCodeName(std::string_view extension) {
  return base::IsOneOf(
      extension,
      {"php",        "phtml",    "php3",   "php4",   "php5",   "inc",    "jsx", "tsx",  "js",
       "mjs",        "cjs",      "ts",     "vue",    "svelte", "astro",  "jsp", "jspx", "asp",
       "aspx",       "ascx",     "cshtml", "razor",  "erb",    "ejs",    "eex", "heex", "hbs",
       "handlebars", "mustache", "twig",   "liquid", "jinja",  "jinja2", "j2",  "njk",  "ftl",
       "vm",         "tpl",      "tmpl",   "gohtml", "cfm",    "py",     "rb",  "pl",   "lua",
       "r",          "sh",       "sql",    "c",      "cc",     "cpp",    "h",   "hpp",  "cs",
       "java",       "kt",       "scala",  "go",     "rs",     "swift",  "m",   "cxx",  "hh",
       "hxx",        "pyw"});
}

bool IsSvg(std::string_view text) {
  const std::string markup = FirstMarkup(text);
  return OpensWithTag(markup, {"svg", "svg:svg"}) || markup.starts_with("<!doctype svg");
}

// Jupyter sorts the keys, and Colab starts with the version. Both indent, unlike JSON Lines.
bool OpensNotebook(std::string_view text) {
  if (!text.starts_with('{')) return false;
  const std::string_view keys = base::TrimStart(text.substr(1));
  if (keys.starts_with("\"nbformat")) return true;
  const bool indented = keys.size() + 2 < text.size();
  return (keys.starts_with("\"cells\"") || (indented && keys.starts_with("\"metadata\""))) &&
         base::Contains(text, "\"cell_type\"") && base::Contains(text, "\"source\"");
}

bool OpensMailboxEntry(std::string_view text) {
  if (!text.starts_with("From ")) return false;
  // It ends with a date, such as "Sat Jan  3 01:05:34 1996".
  const std::string_view line = base::TakeUntil(text, "\n");
  const size_t colon = line.rfind(':');
  const bool dated = colon != std::string_view::npos && absl::ascii_isdigit(line[colon - 1]);
  const std::string_view field = base::TakeUntil(text, " \t\r\n");
  return (dated || base::Trim(line).size() <= 6) && base::Contains(field, ":");
}

size_t NextMailboxEntry(std::string_view text) {
  for (size_t at = 0; (at = text.find("\nFrom ", at)) != std::string_view::npos;) {
    if (OpensMailboxEntry(text.substr(++at))) return at;
  }
  return std::string_view::npos;
}

bool OpensMail(std::string_view text) {
  if (OpensMailboxEntry(text)) base::TakeUntil(text, "\n");
  // A memo also starts with "From:" and "Subject:", but has no field that only a program writes.
  int fields = 0;
  bool by_program = false;
  while (!text.empty()) {
    const std::string_view line = base::TakeUntil(text, "\n");
    if (base::Trim(line).empty()) break;
    if (fields > 0 && (line[0] == ' ' || line[0] == '\t')) continue;
    const size_t colon = line.find_first_of(": ");
    if (colon == std::string_view::npos || line[colon] != ':' || !absl::ascii_isalpha(line[0]))
      break;
    ++fields;
    by_program |= base::IsOneOf(base::LowerAscii(line.substr(0, colon)),
                                {"mime-version", "message-id", "received", "return-path",
                                 "delivered-to", "content-transfer-encoding"});
  }
  return by_program && fields > 1;
}

std::optional<Format> DetectMarkup(std::string_view extension, std::string_view text) {
  const bool named_text = base::IsOneOf(extension, {"txt", "text"});
  if (base::IsOneOf(extension, {"eml", "emlx", "mht", "mhtml"})) return Format::kMail;
  if (OpensMailboxEntry(text) && (!named_text || OpensMail(text))) return Format::kMailbox;
  // Mail that is named as plain text is read as such, unless its body is encoded or has parts.
  if (OpensMail(text)) {
    const std::string lower = base::LowerAscii(text);
    if (!named_text || base::Contains(lower, "\ncontent-type:") ||
        base::Contains(lower, "\ncontent-transfer-encoding:")) {
      return Format::kMail;
    }
  }
  if (!WhyMarkupIsUnreadable(text).empty()) return Format::kUnreadable;
  if (base::IsOneOf(extension, {"rmd", "qmd", "mdx", "mkdn", "mdwn", "rmarkdown"}))
    return Format::kMarkdown;
  if (base::IsOneOf(extension, {"html", "htm", "xhtml", "md", "markdown", "mdown", "mkd"}))
    return std::nullopt;
  if (base::IsOneOf(extension, {"tex", "latex", "ltx", "rnw", "snw", "bbl"})) return Format::kLatex;
  if (OpensLatex(text) && !base::IsOneOf(extension, {"sty", "cls", "dtx", "rd"}))
    return Format::kLatex;
  if (OpensSubtitles(text) || base::IsOneOf(extension, {"srt", "vtt"})) return Format::kSubtitles;
  if (base::IsOneOf(extension, {"sgml", "sgm", "dtd"})) return std::nullopt;
  const bool named_xml = base::IsOneOf(
      extension, {"xml", "nxml", "jats", "tei", "dbk", "docbook", "dita", "fb2", "rss", "atom"});
  if (OpensXml(text, named_text) || (named_xml && text.starts_with('<'))) return Format::kXml;
  return std::nullopt;
}

std::string_view WhyMarkupIsUnreadable(std::string_view text) {
  if (text.starts_with("%!") && base::Contains(text, "\n%%") && base::Contains(text, " def"))
    return "PostScript; convert it to PDF";
  if (text.starts_with("#LyX ")) return "a LyX file; export it as LaTeX or PDF";
  if (text.starts_with("(* Content-type: application/vnd.wolfram") ||
      text.starts_with("(* Content-type: application/mathematica")) {
    return "a Mathematica notebook; save it as PDF";
  }
  if (text.starts_with("<MakerFile") || text.starts_with("<MIFFile"))
    return "a FrameMaker file; save it as PDF";
  if (text.starts_with("-----BEGIN PGP MESSAGE-----"))
    return "encrypted with PGP; decrypt it first";
  return "";
}

std::string RawMarkupRemark(std::string_view name, std::string_view head,
                            const ReadOptions& options) {
  if (options.programs || !options.format.empty()) return "";
  const std::string extension = absl::StrCat(" ", Extension(name), " ");
  const std::string decoded = encoding::DecodeHead(head, options.encoding);
  const std::string_view text = base::TrimStart(decoded);
  const auto remark = [](std::string_view language) {
    return absl::StrCat(
        "it is ", base::Absl(language),
        ", and its markup is compared as if it were text; convert it to DOCX, HTML or PDF, "
        "or accept this with --input-format text");
  };
  for (const RawMarkup& markup : kRawMarkups) {
    if (base::Contains(markup.extensions, extension)) return remark(markup.name);
  }
  if (IsSourceCodeName(Extension(name))) return "";
  if (IsTagged(text)) return remark("tagged like XML or HTML");
  // One pass over the lines, as this runs for every plain file.
  int signs[std::size(kRawMarkups)] = {};
  for (std::string_view rest = text; !rest.empty();) {
    const std::string_view line = rest.substr(0, rest.find('\n'));
    rest.remove_prefix(std::min(line.size() + 1, rest.size()));
    if (line.empty()) continue;
    for (size_t i = 0; i < std::size(kRawMarkups); ++i) {
      for (const std::string_view start : kRawMarkups[i].line_starts) {
        if (!start.empty() && start[0] == line[0] && line.starts_with(start) && ++signs[i] == 2)
          return remark(kRawMarkups[i].name);
      }
    }
  }
  return "";
}

}  // namespace reprise::io
