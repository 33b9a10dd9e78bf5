// The macros and conditionals of a LaTeX document.

#ifndef REPRISE_INDEX_IO_MARKUP_TEX_MACROS_H_
#define REPRISE_INDEX_IO_MARKUP_TEX_MACROS_H_

#include <deque>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "index/io/formats/text_builder.h"
#include "index/io/markup/tex_tokens.h"

namespace reprise::io::markup {

// Definitions hold from where they stand to the end. Of a conditional that it cannot decide, both
// branches are read.
class TexMacros {
 public:
  // Remarks go to `text`.
  TexMacros(TexInput& input, formats::TextBuilder& text) : input_(input), text_(text) {}

  // If `command` is a macro, a definition or a conditional, takes its arguments from the input,
  // pushes what it stands for, and returns true.
  bool Expand(const TexToken& command);
  // The same for the start or the end of an environment that the document has defined.
  bool ExpandEnvironment(const TexToken& command, const std::string& name);

  // The source text of `tokens`, with the values of the macros that have no parameters.
  std::string Evaluate(const TexTokens& tokens) const;

 private:
  struct Parameter {
    enum Kind : uint8_t { kRequired, kOptional, kStar } kind = kRequired;
    TexTokens tokens;  // The default of an optional one, or what ends a required one.
  };
  struct Macro {
    TexTokens prefix;  // What must follow the name, as the "/" of \def\name/{...}.
    std::vector<Parameter> parameters;
    TexTokens body;
  };

  bool Define(std::string_view command);
  void DefineWithDef();
  void DefineWithLet();
  void DefineSwitch();
  std::vector<Parameter> TakeParameters(bool by_letters);
  std::string TakeName();
  void Store(const std::string& name, Macro macro);

  void Call(const TexToken& command, const std::string& name);
  TexTokens TakeArgument(const Parameter& parameter);

  bool Branch(std::string_view command);
  bool IsConditional(const TexToken& token) const;
  void SkipBranch();

  TexInput& input_;
  formats::TextBuilder& text_;
  std::map<std::string, Macro, std::less<>> macros_;
  std::map<std::string, bool, std::less<>> switches_;  // From \newif, by names such as "ifdraft".
  std::vector<bool> open_conditionals_;                // True for one whose \else is passed over.
  std::deque<std::string> made_names_;                 // What tokens from \csname point into.
};

}  // namespace reprise::io::markup

#endif  // REPRISE_INDEX_IO_MARKUP_TEX_MACROS_H_
