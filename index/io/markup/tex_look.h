// The commands of LaTeX that decide whether text is seen: colours, sizes, phantoms and shifts.

#ifndef REPRISE_INDEX_IO_MARKUP_TEX_LOOK_H_
#define REPRISE_INDEX_IO_MARKUP_TEX_LOOK_H_

#include <map>
#include <optional>
#include <string>
#include <string_view>

#include "index/io/formats/look.h"
#include "index/io/markup/tex_macros.h"
#include "index/io/markup/tex_tokens.h"

namespace reprise::io::markup {

struct TexLookChange {
  enum Scope : uint8_t { kGroup, kArgument, kCell, kRow, kPage };

  Scope scope = kGroup;
  formats::LookChange change;
  bool leaves_space = false;
};

class TexLooks {
 public:
  TexLooks(TexInput& input, const TexMacros& macros) : input_(input), macros_(macros) {}

  // If `command` is one of them, takes its settings from the input and says what it does to text
  // that has the look `current`.
  std::optional<TexLookChange> Take(std::string_view command, const formats::Look& current);

 private:
  std::optional<TexLookChange> TakeColorCommand(std::string_view command);
  std::optional<TexLookChange> TakeSizeCommand(std::string_view command, double points);
  std::string TakeValue() { return macros_.Evaluate(input_.Argument()); }
  // "[model]{value}", or "{name}" in xcolor's syntax, such as "black!5".
  formats::Color TakeColor();
  formats::Color Mixed(std::string_view expression) const;
  formats::Color Named(std::string_view name) const;

  TexInput& input_;
  const TexMacros& macros_;
  std::map<std::string, formats::Color, std::less<>> colors_;  // The document's own.
};

}  // namespace reprise::io::markup

#endif  // REPRISE_INDEX_IO_MARKUP_TEX_LOOK_H_
