#include "index/io/markup/latex.h"

#include <map>
#include <set>

#include "index/base/ascii.h"
#include "index/base/quote.h"
#include "index/base/utf8.h"
#include "index/io/encoding/encoding.h"
#include "index/io/formats/prose.h"
#include "index/io/markup/tex_page.h"

namespace reprise::io::markup {
namespace {

constexpr TexToken kTexSpace{.kind = TexToken::kSpace, .text = " "};
constexpr TexToken kTexClose{.kind = TexToken::kClose, .text = "}"};

// The encoding that \usepackage[...]{inputenc} names, or nothing.
std::string InputEncoding(std::string_view source) {
  const std::string_view before = source.substr(0, source.find("]{inputenc}"));
  if (before.size() == source.size()) return "";
  const std::string_view name = before.substr(before.rfind('[') + 1);
  if (name == "ansinew") return "windows-1252";
  if (name == "applemac") return "macintosh";
  return name == "latin9" ? "ISO-8859-15" : std::string(name.substr(0, 16));
}

class LatexReader {
 public:
  // Without `has_preamble`, all of the source counts as the body.
  LatexReader(std::string_view source, bool has_preamble)
      : has_preamble_(has_preamble), input_(source) {}

  // Returns false if the body never began.
  bool Read() {
    for (TexToken token;
         !ended_ && text_.MayEnter(0) && (token = input_.Next()).kind != TexToken::kEnd;) {
      const bool after_group = std::exchange(after_group_, token.kind == TexToken::kClose);
      if (token.is_command()) {
        if (!macros_.Expand(token)) Command(token);
      } else if (token.kind == TexToken::kCharacter) {
        Character(token.text);
      } else if (token.kind == TexToken::kOpen) {
        // The arguments of an unknown command are apart.
        if (after_group && in_unknown_) page_.Add(formats::Gap::kSpace);
        page_.Open(TexEffect::kNone);
      } else if (token.kind == TexToken::kClose) {
        page_.Close();
      } else {
        page_.Add(formats::Gap::kSpace);
      }
    }
    page_.CloseAll();
    TexTokens rest;
    for (TexToken token; ended_ && (token = input_.Next()).kind != TexToken::kEnd;)
      rest.push_back(token.is_command() ? kTexSpace : token);
    RemarkOnLeftOut(Spell(rest), "what follows \\end{document}");
    return !page_.is_silent() || !text_.MayEnter(0) || input_.exhausted();
  }

  absl::StatusOr<formats::Extract> Finish(std::string encoding_remark) && {
    if (input_.exhausted()) {
      return absl::InvalidArgumentError(
          "its macros expand to over 100 times its size, or its braces do not match; hand in the "
          "PDF");
    }
    text_.Remark(std::move(encoding_remark));
    std::string missing;
    if (!included_.empty()) {
      constexpr size_t kMostNamed = 5;
      for (size_t i = 0; i < included_.size() && i < kMostNamed; ++i) {
        absl::StrAppend(&missing, i == 0 ? "it includes " : ", ", base::Quoted(included_[i]));
      }
      if (included_.size() > kMostNamed)
        absl::StrAppend(&missing, " and ", included_.size() - kMostNamed, " more");
      missing += ", whose text is not read as a part of it; check the whole folder, or the PDF";
      text_.Remark(missing);
    }
    absl::StatusOr<formats::Extract> extract = std::move(text_).Finish();
    if (extract.status() != formats::NoText()) return extract;
    return absl::InvalidArgumentError(missing.empty()
                                          ? "no text: it has only LaTeX's commands and comments; "
                                            "read those with --input-format text"
                                          : "no text of its own: " + missing);
  }

 private:
  void Character(std::string_view character) {
    const char c = character[0];
    if (base::Contains(short_verbs_, character) && !page_.in_math()) {
      page_.Write(input_.RawUntilInLine(c).value_or(character));
    } else if (c == '$') {
      if (input_.Take('$')) page_.Add(formats::Gap::kSpace);
      page_.SetMath(!page_.in_math());
    } else if (c == '&') {
      page_.EndCell();
    } else if (c == '~') {
      page_.Add(formats::Gap::kSpace);
    } else if (!page_.in_math()) {
      page_.Write(Ligature(character));
    } else if (c != '^' && c != '_') {
      page_.Write(character);
    }
  }

  // What the fonts, or babel for German, make of `character` and those after it.
  std::string Ligature(std::string_view character) {
    const char c = character[0];
    if (c == '`') return input_.Take('`') ? "“" : "‘";
    if (c == '\'') return input_.Take('\'') ? "”" : "’";
    if (c == '-' && input_.Take('-')) return input_.Take('-') ? "—" : "–";
    if (c == '"' && is_german_) {
      for (const char vowel : std::string_view("aouAOU")) {
        if (input_.Take(vowel)) return WithAccent({&vowel, 1}, TexAccent("\""));
      }
      constexpr std::pair<char, const char*> kShorthands[] = {{'s', "ß"}, {'`', "„"}, {'\'', "“"},
                                                              {'=', "-"}, {'-', ""},  {'|', ""}};
      for (const auto& [second, text] : kShorthands) {
        if (input_.Take(second)) return text;
      }
    }
    return std::string(character);
  }

  void Command(const TexToken& token) {
    const std::string_view name = token.text;
    in_unknown_ = false;
    if (page_.in_drawing()) page_.Write(name);
    if (const std::string_view symbol = TexSymbol(name); !symbol.empty())
      return page_.Write(symbol);
    if (const std::string_view accent = TexAccent(name); !accent.empty()) return Accent(accent);
    if (const std::optional<TexLookChange> look = looks_.Take(name, page_.look())) {
      if (look->scope == TexLookChange::kArgument) OpenArgument(TexEffect::kNone);
      return page_.Change(*look);
    }
    if (Structure(token) || Declaration(name)) return;
    if (const std::optional<TexCommand> command = FindTexCommand(name))
      return Known(name, *command);
    Unknown();
  }

  bool Structure(const TexToken& token) {
    const std::string_view name = token.text;
    if (name == "begin") {
      Begin(token, macros_.Evaluate(input_.Argument()));
    } else if (name == "end") {
      End(token, macros_.Evaluate(input_.BracedArgument().value_or(TexTokens())));
    } else if (name == kEndOfEnvironment) {
      page_.Close(Spell(input_.Argument()));
    } else if (name == "bgroup" || name == "begingroup") {
      page_.Open(TexEffect::kNone);
    } else if (name == "egroup" || name == "endgroup") {
      page_.Close();
    } else if (name == "\\" || name == "tabularnewline") {
      input_.Take('*');
      input_.Push(TakeSettings("o"));
      page_.EndRow();
    } else if (name == "item") {
      page_.Add(formats::Gap::kLine);
      input_.Optional('<', '>');
      const TexTokens label = input_.Optional().value_or(TexTokens());
      input_.Push(kTexSpace);
      input_.Push(label);
    } else if (base::IsOneOf(name, {"(", ")", "[", "]"})) {
      if (name == "[" || name == "]") page_.Add(formats::Gap::kSpace);
      page_.SetMath(name == "(" || name == "[");
    } else if (name == "texorpdfstring") {
      const TexTokens shown = input_.Argument();
      input_.Argument();
      input_.Push(shown);
    } else if (name == "char" || name == "symbol") {
      CharacterByCode(name == "symbol");
    } else {
      return false;
    }
    return true;
  }

  // The commands that change how the rest is read.
  bool Declaration(std::string_view name) {
    if (base::IsOneOf(name, {"documentclass", "documentstyle", "usepackage"})) {
      const std::string options = Spell(input_.Optional().value_or(TexTokens()));
      const std::string package = Spell(input_.Argument());
      is_german_ |= base::Contains(options + package, "german");
      if (base::IsOneOf(package, {"ltxdoc", "ltxguide", "l3doc"})) short_verbs_ += '|';
      input_.Optional();
      if (name != "usepackage" && std::exchange(has_preamble_, false)) page_.SetPreamble(true);
    } else if (base::IsOneOf(
                   name, {"lstnewenvironment", "DefineVerbatimEnvironment", "excludecomment"})) {
      const bool is_comment = name == "excludecomment";
      const std::string environment = Spell(input_.Argument());
      // Pandoc's has commands in it.
      if (environment != "Highlighting")
        environments_[environment] = {is_comment ? TexEffect::kComment : TexEffect::kVerbatim};
      if (!is_comment) TakeSettings("oomm");
    } else if (base::IsOneOf(name, {"MakeShortVerb", "DefineShortVerb", "lstMakeShortInline"})) {
      input_.Take('*');
      input_.Optional();
      const std::string character(base::TrimStart(Spell(input_.Argument()), "\\"));
      if (character.size() == 1 && !base::Contains(short_verbs_, character))
        short_verbs_ += character;
    } else if (name == "includecomment") {
      environments_[Spell(input_.Argument())] = {};
    } else if (name == "newtcolorbox" || name == "newmdenv") {
      input_.Optional();
      environments_[Spell(input_.Argument())] = {TexEffect::kShaded, "o"};
    } else {
      return false;
    }
    return true;
  }

  void Known(std::string_view name, const TexCommand& command) {
    if (command.effect == TexEffect::kVerbatim) return InlineVerbatim(command);
    if (command.settings == "r") {
      input_.SkipRawOptions();  // Any look at the next token would read past a percent sign.
    } else if (!command.settings.empty() || command.effect == TexEffect::kQuoted) {
      input_.Take('*');
    }
    const TexTokens prose = TakeSettings(command.settings);
    switch (command.effect) {
      case TexEffect::kNone:
        break;
      case TexEffect::kSpace:
        page_.Add(formats::Gap::kSpace);
        break;
      case TexEffect::kLine:
        page_.Add(formats::Gap::kLine);
        break;
      case TexEffect::kParagraph:
        if (name == "par") page_.SetMath(false);  // A "$" was not closed.
        page_.Add(formats::Gap::kParagraph);
        break;
      case TexEffect::kInclusion:
        Include();
        break;
      default:
        OpenArgument(command.effect);
    }
    input_.Push(prose);
  }

  void Unknown() {
    if (page_.in_drawing()) return;
    in_unknown_ = true;
    if (page_.in_math()) return page_.Add(formats::Gap::kSpace);
    input_.Take('*');
    input_.TakeLength(false);
    const TexTokens prose = TakeSettings("o");
    // A class may print what it is given in the preamble, such as a summary.
    while (page_.is_silent()) {
      const std::optional<TexTokens> argument = input_.BracedArgument();
      if (!argument) break;
      if (!formats::IsProse(Spell(*argument))) continue;
      input_.Push(kTexClose);
      input_.Push(*argument);
      return page_.Open(TexEffect::kHeading);
    }
    input_.Push(prose);
  }

  // Takes arguments as TexCommand::settings describes them. Returns those in brackets that are
  // prose, such as a remark in a citation.
  TexTokens TakeSettings(std::string_view settings) {
    TexTokens prose;
    for (const char setting : settings) {
      if (setting == 'm' || (setting == 'r' && !input_.RawArgument())) {
        last_setting_ = Spell(input_.Argument());
        RemarkOnLeftOut(last_setting_, "the settings of a command");
      }
      if (setting == 'a') input_.Optional('<', '>');
      if (setting == 'l') input_.TakeLength(true);
      if (setting == 'p') input_.Optional('(', ')');
      if (setting != 'o' && setting != 's') continue;
      const std::optional<TexTokens> option = input_.Optional();
      if (!option || setting == 's' || !formats::IsProse(Spell(*option))) continue;
      prose.push_back(kTexSpace);
      prose.insert(prose.end(), option->begin(), option->end());
      prose.push_back(kTexSpace);
    }
    return prose;
  }

  void RemarkOnLeftOut(std::string_view source, const char* place) {
    if (!formats::IsProse(source, formats::kWordsOfAParagraph)) return;
    text_.Remark(absl::StrCat("a paragraph or more in ", place,
                              " is not read, as LaTeX would not print it: ", base::Quoted(source)));
  }

  // The argument stays in the input, so that it may hold verbatim text.
  void OpenArgument(TexEffect effect) {
    const TexToken first = input_.NextNonSpace();
    if (first.kind != TexToken::kOpen) {
      input_.Push(kTexClose);
      input_.Push(first);
    }
    page_.Open(effect);
  }

  void Accent(std::string_view accent) {
    TexTokens letters = input_.Argument();
    if (letters.empty()) return;
    const std::string_view letter =
        letters[0].is_command() ? TexSymbol(letters[0].text) : letters[0].text;
    if (!letter.empty() && letters[0].kind != TexToken::kOpen) {
      page_.Write(WithAccent(letter, accent));
      letters.erase(letters.begin());
    }
    input_.Push(letters);
  }

  void CharacterByCode(bool in_braces) {
    if (in_braces) input_.Push(input_.Argument());
    if (input_.Take('`')) return page_.Write(input_.Next().text);
    const char32_t radix = input_.Take('"') ? 16 : input_.Take('\'') ? 8 : 10;
    char32_t code = 0;
    TexToken digit;
    while ((digit = input_.Next()).kind == TexToken::kCharacter && code < 0xD800) {
      const size_t value = std::string_view("0123456789ABCDEF").substr(0, radix).find(digit.text);
      if (value == std::string_view::npos) break;
      code = code * radix + value;
    }
    if (digit.kind != TexToken::kSpace || in_braces) input_.Push(digit);
    std::string character;
    if (code >= ' ' && code < 0xD800) base::AppendUtf8(code, character);
    page_.Write(character);
  }

  void InlineVerbatim(const TexCommand& command) {
    input_.SkipRawOptions();
    TakeSettings(command.settings);
    page_.Write(input_.RawArgument().value_or(""));
  }

  void Include() {
    std::string file;
    if (const TexToken first = input_.NextNonSpace(); first.kind == TexToken::kCharacter) {
      // TeX's own \input needs no braces.
      TexToken token = first;
      for (; token.kind == TexToken::kCharacter; token = input_.Next()) file += token.text;
      input_.Push(token);
    } else {
      input_.Push(first);
      file = macros_.Evaluate(input_.Argument());
    }
    auto own = files_.extract(files_.contains(file) ? file : file + ".tex");
    if (!own.empty()) return input_.PushSource(own.mapped());
    if (included_.empty() || included_.back() != file) included_.push_back(std::move(file));
  }

  void Begin(const TexToken& token, const std::string& name) {
    if (name.empty()) return;
    if (name == "document") page_.SetPreamble(false);
    const std::string plain(base::Trim(name, "*"));
    const std::string end = absl::StrCat("\\end{", name, "}");
    if (plain == "filecontents") {
      input_.SkipRawOptions();
      const std::string file = Spell(input_.Argument());
      files_[file] = input_.RawUntil(end).value_or("");
      return;
    }
    const auto own = environments_.find(name);
    TexCommand environment =
        own != environments_.end()
            ? own->second
            : FindTexEnvironment(plain).value_or(TexCommand{TexEffect::kParagraph, "o"});
    if (name == "tabular*") environment.settings = "mom";
    const bool was_silent = page_.is_silent();
    page_.Open(environment.effect == TexEffect::kComment ? TexEffect::kNone : environment.effect,
               name);
    if (was_silent && name == "abstract") page_.Reveal();
    if (name == "thebibliography") {
      // LaTeX prints this heading, by which a bibliography is known.
      page_.Write("References");
      page_.Add(formats::Gap::kParagraph);
    }
    if (macros_.ExpandEnvironment(token, name)) return;
    if (environment.effect != TexEffect::kVerbatim && environment.effect != TexEffect::kComment) {
      // One such as \begin{small} is a command for the length of a group.
      if (const auto look = looks_.Take(name, page_.look())) return page_.Change(*look);
      input_.Push(TakeSettings(environment.settings));
      if (environment.effect == TexEffect::kTable && base::Contains(last_setting_, "\\columncolor"))
        page_.ShadeTable();
      return;
    }
    input_.SkipRawOptions();
    TakeSettings(environment.settings);
    if (const std::optional<std::string_view> raw = input_.RawUntil(end)) {
      if (environment.effect == TexEffect::kVerbatim) page_.Write(base::Trim(*raw, "\r\n"));
      page_.Close(name);
    }
  }

  void End(const TexToken& token, const std::string& name) {
    if (name == "document") ended_ = true;
    if (name.empty()) return;
    // The group is closed only after the code that the document has defined for its end.
    const std::string& kept = *names_.insert(name).first;
    input_.Push(TexTokens{{.kind = TexToken::kBuiltIn, .text = kEndOfEnvironment},
                          {.kind = TexToken::kCharacter, .text = kept}});
    macros_.ExpandEnvironment(token, name);
  }

  static constexpr std::string_view kEndOfEnvironment = "@endenvironment";

  bool has_preamble_;
  formats::TextBuilder text_;
  TexInput input_;
  TexMacros macros_{input_, text_};
  TexLooks looks_{input_, macros_};
  TexPage page_{text_};
  std::map<std::string, TexCommand> environments_;  // Those that the document declares.
  std::map<std::string, std::string_view> files_;   // Those that it holds, in filecontents.
  std::set<std::string> names_;                     // What tokens of End() point into.
  std::vector<std::string> included_;
  std::string short_verbs_;   // Characters that do what \verb does.
  std::string last_setting_;  // The last in braces that TakeSettings() has taken.
  bool is_german_ = false;
  bool after_group_ = false;
  bool in_unknown_ = false;  // The last command was unknown.
  bool ended_ = false;
};

}  // namespace

absl::StatusOr<formats::Extract> ExtractLatex(std::string bytes, const std::string& encoding) {
  const std::string declared = InputEncoding(bytes);
  std::string remark;
  const std::string source = encoding::DecodeText(std::move(bytes), encoding, declared, remark);
  if (LatexReader reader(source, true); reader.Read()) return std::move(reader).Finish(remark);
  // The body begins in a file that it includes.
  LatexReader reader(source, false);
  reader.Read();
  return std::move(reader).Finish(remark);
}

}  // namespace reprise::io::markup
