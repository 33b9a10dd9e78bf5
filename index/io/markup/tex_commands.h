// What the commands and environments of LaTeX and its common packages do to the text.

#ifndef REPRISE_INDEX_IO_MARKUP_TEX_COMMANDS_H_
#define REPRISE_INDEX_IO_MARKUP_TEX_COMMANDS_H_

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace reprise::io::markup {

enum class TexEffect : uint8_t {
  kNone,
  kSpace,
  kLine,
  kParagraph,
  // These apply to the argument that follows, or to the body of an environment.
  kHeading,  // Also a caption, or a part of the title.
  kNote,
  kQuoted,     // In quotation marks.
  kQuotation,  // A block quotation.
  kList,
  kTable,
  kMath,
  kVerbatim,
  kComment,
  kDrawing,    // Of which only the labels are text.
  kShaded,     // On a background that is not known.
  kInclusion,  // The argument names a file whose text belongs here.
};

struct TexCommand {
  TexEffect effect = TexEffect::kNone;
  // The arguments that come before any text, a letter for each: "m" in braces, "r" the same with
  // no comments in it, "l" a length, "o" in brackets, "s" the same for a short form of the text,
  // "p" in parentheses, and "a" in angle brackets. The last four may be absent.
  std::string_view settings;
};

std::optional<TexCommand> FindTexCommand(std::string_view name);
// `name` is without any star.
std::optional<TexCommand> FindTexEnvironment(std::string_view name);

// The text of a command that stands for a character or a word, such as \ss, or nothing.
std::string_view TexSymbol(std::string_view name);

// The combining character of an accent such as \', or nothing.
std::string_view TexAccent(std::string_view name);
// `letter` with that combining character, as one character if Unicode has it.
std::string WithAccent(std::string_view letter, std::string_view accent);

}  // namespace reprise::io::markup

#endif  // REPRISE_INDEX_IO_MARKUP_TEX_COMMANDS_H_
