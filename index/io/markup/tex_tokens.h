// TeX's input, as the tokens that its macros work on. The category codes are LaTeX's usual ones.

#ifndef REPRISE_INDEX_IO_MARKUP_TEX_TOKENS_H_
#define REPRISE_INDEX_IO_MARKUP_TEX_TOKENS_H_

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace reprise::io::markup {

struct TexToken {
  enum Kind : uint8_t {
    kEnd,  // Of the input.
    kCommand,
    kBuiltIn,  // A command that keeps LaTeX's meaning though a macro has taken its name.
    kCharacter,
    kSpace,
    kOpen,
    kClose,
  };

  bool Is(char character) const {
    return kind == kCharacter && text.size() == 1 && text[0] == character;
  }
  bool is_command() const { return kind == kCommand || kind == kBuiltIn; }
  bool IsCommand(std::string_view name) const { return is_command() && text == name; }

  Kind kind = kEnd;
  uint8_t depth = 0;      // How many macros, one inside the other, have made it.
  std::string_view text;  // A command's is without the backslash. An empty line is "par".
};

using TexTokens = std::vector<TexToken>;

// The source text of `tokens`, without spaces at its ends.
std::string Spell(const TexTokens& tokens);

// A length such as "1.5cm" in points, or nothing if it is not a number with a unit.
std::optional<double> TexPoints(std::string_view length);

class TexInput {
 public:
  // `source` is UTF-8, and must outlive the tokens.
  explicit TexInput(std::string_view source);

  // Comments are passed over.
  TexToken Next();
  // Makes these the next tokens.
  void Push(TexToken token) {
    if (token.kind != TexToken::kEnd) pushed_.push_back(token);
  }
  void Push(const TexTokens& tokens);
  void PushSource(std::string_view source);
  // Counts tokens that are copied in any other way.
  void Spend(size_t tokens) { pushed_in_all_ += tokens; }
  // Whether far more has been pushed than a document of this size needs. Next() then gives kEnd.
  bool exhausted() const { return pushed_in_all_ > most_pushed_; }

  TexToken NextNonSpace();
  // Takes `character` if it is next.
  bool Take(char character);
  // One token, or what a pair of braces holds.
  TexTokens Argument();
  // The same, only if it is in braces.
  std::optional<TexTokens> BracedArgument();
  // What stands between `open` and `close`, if `open` is next after any spaces.
  std::optional<TexTokens> Optional(char open = '[', char close = ']');
  // Takes a length or number with any "=" before it, as in "\parskip=3pt plus 1pt", and returns
  // its points. Unless `expected`, it takes only what cannot be text.
  double TakeLength(bool expected);

  // These read the source as it stands, and give nothing inside a macro, where it is too late.
  // Up to `end`, which is taken too.
  std::optional<std::string_view> RawUntil(std::string_view end);
  // Between braces, or between two of any other character, as after \verb.
  std::optional<std::string_view> RawArgument();
  // Up to `close` in the same line, which is taken too.
  std::optional<std::string_view> RawUntilInLine(char close);
  // Passes over options in brackets, if they are next.
  void SkipRawOptions();

 private:
  TexToken Scan();
  bool TakeUntil(char close, TexTokens& tokens);

  std::string_view rest_;
  TexTokens pushed_;  // The next is the last.
  size_t pushed_in_all_ = 0;
  size_t most_pushed_;
  bool at_line_start_ = true;
  bool skips_spaces_ = true;
};

}  // namespace reprise::io::markup

#endif  // REPRISE_INDEX_IO_MARKUP_TEX_TOKENS_H_
