// How the markup languages are told apart. `text` is the start of a file, in ASCII or UTF-8 and
// without leading white space.

#ifndef REPRISE_INDEX_IO_MARKUP_SIGNS_H_
#define REPRISE_INDEX_IO_MARKUP_SIGNS_H_

#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>

#include "index/io/format.h"

namespace reprise::io {

// The lower-case text from the first element or document type on, past any declaration and
// comments.
std::string FirstMarkup(std::string_view text);
bool OpensWithTag(std::string_view markup, std::initializer_list<std::string_view> names);

// Whether the extension is that of a program or a template.
bool IsSourceCodeName(std::string_view extension);

bool IsSvg(std::string_view text);
bool OpensNotebook(std::string_view text);
// Whether it begins with the header of a message, or with an mbox's "From " line and such a header.
bool OpensMail(std::string_view text);
// Whether it begins with the line that parts the messages of an mbox file.
bool OpensMailboxEntry(std::string_view text);
// Where the first such line after a line end begins, or npos.
size_t NextMailboxEntry(std::string_view text);

// The format of a file that is LaTeX, mail, XML, subtitles or a dialect of Markdown, or
// Format::kUnreadable if WhyMarkupIsUnreadable() has a reason.
std::optional<Format> DetectMarkup(std::string_view extension, std::string_view text);

// What it is and what to do about it, if its markup would drown its text. Or nothing.
std::string_view WhyMarkupIsUnreadable(std::string_view text);

}  // namespace reprise::io

#endif  // REPRISE_INDEX_IO_MARKUP_SIGNS_H_
