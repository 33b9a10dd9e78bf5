#include "index/io/markup/tex_macros.h"

#include <algorithm>

#include "index/base/ascii.h"
#include "index/base/quote.h"
#include "index/io/formats/prose.h"

namespace reprise::io::markup {
namespace {

constexpr size_t kMostTexParameters = 9;
constexpr int kDeepestMacro = 60;
constexpr TexToken kTrueToken{.kind = TexToken::kCommand, .text = "BooleanTrue"};
constexpr TexToken kNoValueToken{.kind = TexToken::kCommand, .text = "NoValue"};

bool SameToken(const TexToken& a, const TexToken& b) {
  return a.kind == b.kind && a.text == b.text;
}

// Macros that work on LaTeX's insides, whose names have an "@", arrange the page. Their numbers
// and names would come out as words.
bool IsInternal(const TexTokens& body) {
  return std::ranges::any_of(body,
                             [](const TexToken& token) {
                               return token.is_command() && token.text.size() > 1 &&
                                      base::Contains(token.text, "@");
                             }) &&
         !formats::IsProse(Spell(body));
}

}  // namespace

bool TexMacros::Expand(const TexToken& command) {
  const std::string_view name = command.text;
  if (command.kind == TexToken::kCommand && macros_.contains(name)) {
    Call(command, std::string(name));
  } else if (name == "csname") {
    TexTokens letters;
    TexToken token;
    while ((token = input_.Next()).kind != TexToken::kEnd && !token.IsCommand("endcsname") &&
           !token.IsCommand("par")) {
      letters.push_back(token);
    }
    if (!token.IsCommand("endcsname")) {
      input_.Push(letters);
    } else if (const std::string& made = made_names_.emplace_back(Evaluate(letters));
               !made.empty()) {
      input_.Push(TexTokens{{.kind = TexToken::kCommand, .depth = command.depth, .text = made}});
    }
  } else if (name == "expandafter") {
    // It matters only where it builds the name that is being defined.
    const TexToken first = input_.Next();
    const TexToken second = input_.Next();
    if (second.IsCommand("csname")) {
      Expand(second);
    } else {
      input_.Push(second);
    }
    input_.Push(first);
  } else {
    return Define(name) || Branch(name);
  }
  return true;
}

bool TexMacros::ExpandEnvironment(const TexToken& command, const std::string& name) {
  if (!macros_.contains(name) || !macros_.contains("end" + name)) return false;
  Call(command, command.text == "end" ? "end" + name : name);
  return true;
}

std::string TexMacros::Evaluate(const TexTokens& tokens) const {
  constexpr size_t kLongestValue = 100;  // In tokens.
  TexTokens values;
  for (const TexToken& token : tokens) {
    const auto macro = token.kind == TexToken::kCommand ? macros_.find(token.text) : macros_.end();
    if (macro == macros_.end() || !macro->second.parameters.empty() ||
        macro->second.body.size() > kLongestValue) {
      values.push_back(token);
    } else {
      values.insert(values.end(), macro->second.body.begin(), macro->second.body.end());
    }
  }
  return Spell(values);
}

bool TexMacros::Define(std::string_view command) {
  const bool by_letters = base::Contains(command, "Document");
  if (base::IsOneOf(command, {"def", "gdef", "edef", "xdef"})) {
    DefineWithDef();
  } else if (command == "let") {
    DefineWithLet();
  } else if (command == "newif") {
    DefineSwitch();
  } else if (base::IsOneOf(
                 command,
                 {"newcommand", "renewcommand", "providecommand", "DeclareRobustCommand",
                  "newrobustcmd", "DeclareMathOperator", "sbox", "savebox", "NewDocumentCommand",
                  "RenewDocumentCommand", "ProvideDocumentCommand", "DeclareDocumentCommand"})) {
    const std::string name = TakeName();
    Macro macro{.parameters = TakeParameters(by_letters)};
    macro.body = input_.Argument();
    const bool only_if_new = command.starts_with("provide") || command.starts_with("Provide");
    if (!only_if_new || !macros_.contains(name)) Store(name, std::move(macro));
  } else if (base::IsOneOf(command, {"newenvironment", "renewenvironment", "NewDocumentEnvironment",
                                     "RenewDocumentEnvironment"})) {
    const std::string name = TakeName();
    Macro start{.parameters = TakeParameters(by_letters)};
    start.body = input_.Argument();
    Macro end{.body = input_.Argument()};
    // Either half may close what the other opens, so both are kept or neither.
    if (IsInternal(start.body) || IsInternal(end.body)) {
      start.body.clear();
      end.body.clear();
    }
    Store(name, std::move(start));
    Store("end" + name, std::move(end));
  } else {
    return false;
  }
  return true;
}

void TexMacros::DefineWithDef() {
  const TexToken name = input_.NextNonSpace();
  if (!name.is_command()) return input_.Push(name);
  Macro macro;
  TexTokens taken;
  TexToken token;
  while ((token = input_.Next()).kind != TexToken::kOpen) {
    taken.push_back(token);
    // No body follows, so this was no definition.
    constexpr size_t kLongestParameterText = 100;
    if (token.kind == TexToken::kEnd || token.kind == TexToken::kClose ||
        taken.size() > kLongestParameterText) {
      return input_.Push(taken);
    }
    if (taken.size() > 1 && taken[taken.size() - 2].Is('#')) continue;  // The parameter's number.
    if (token.Is('#')) {
      macro.parameters.emplace_back();
    } else {
      (macro.parameters.empty() ? macro.prefix : macro.parameters.back().tokens).push_back(token);
    }
  }
  input_.Push(token);
  macro.body = input_.Argument();
  Store(std::string(name.text), std::move(macro));
}

void TexMacros::DefineWithLet() {
  const TexToken name = input_.NextNonSpace();
  if (!name.is_command()) return input_.Push(name);
  input_.Take('=');
  TexToken meaning = input_.NextNonSpace();
  if (meaning.IsCommand("iftrue") || meaning.IsCommand("iffalse")) {
    switches_[std::string(name.text)] = meaning.text == "iftrue";
  } else if (const auto macro = macros_.find(meaning.text);
             meaning.kind == TexToken::kCommand && macro != macros_.end()) {
    input_.Spend(macro->second.body.size());
    Store(std::string(name.text), macro->second);
  } else if (meaning.kind != TexToken::kEnd) {
    if (meaning.is_command()) meaning.kind = TexToken::kBuiltIn;
    Store(std::string(name.text), {.body = {meaning}});
  }
}

void TexMacros::DefineSwitch() {
  const TexToken name = input_.NextNonSpace();
  if (name.is_command()) switches_[std::string(name.text)] = false;
}

// LaTeX's "[2][default]", or a list of letters such as "{s O{default} m}".
std::vector<TexMacros::Parameter> TexMacros::TakeParameters(bool by_letters) {
  std::vector<Parameter> parameters;
  if (!by_letters) {
    const std::string count = Spell(input_.Optional().value_or(TexTokens()));
    if (count.size() == 1 && absl::ascii_isdigit(count[0])) parameters.resize(count[0] - '0');
    std::optional<TexTokens> fallback = input_.Optional();
    if (fallback && !parameters.empty())
      parameters[0] = {Parameter::kOptional, *std::move(fallback)};
    return parameters;
  }
  TexInput letters("");
  letters.Push(input_.Argument());
  for (TexToken letter; (letter = letters.Next()).kind != TexToken::kEnd &&
                        parameters.size() < kMostTexParameters;) {
    if (letter.Is('m')) parameters.emplace_back();
    if (letter.Is('s')) parameters.push_back({.kind = Parameter::kStar});
    if (letter.Is('o')) parameters.push_back({Parameter::kOptional, {kNoValueToken}});
    if (letter.Is('O')) parameters.push_back({Parameter::kOptional, letters.Argument()});
  }
  return parameters;
}

std::string TexMacros::TakeName() {
  input_.Take('*');
  return std::string(base::TrimStart(Spell(input_.Argument()), "\\"));
}

void TexMacros::Store(const std::string& name, Macro macro) {
  // The reader has to see these, whatever a document makes of them.
  if (base::IsOneOf(name, {"par", "begin", "end", "\\", "", "document", "enddocument"})) return;
  if (IsInternal(macro.body)) {
    macros_.erase(name);
  } else {
    macros_[name] = std::move(macro);
  }
}

void TexMacros::Call(const TexToken& command, const std::string& name) {
  const auto found = macros_.find(name);
  if (command.depth >= kDeepestMacro) {
    text_.Remark(absl::StrCat(
        "the macro ", base::Quoted("\\" + name),
        " calls itself without end, and text that it makes may be missing or repeated"));
    macros_.erase(found);
    return;
  }
  const Macro& macro = found->second;
  for (const TexToken& wanted : macro.prefix) {
    if (const TexToken token = input_.Next(); !SameToken(token, wanted)) input_.Push(token);
  }
  std::vector<TexTokens> arguments;
  arguments.reserve(macro.parameters.size());
  for (const Parameter& parameter : macro.parameters) arguments.push_back(TakeArgument(parameter));

  TexTokens made;
  for (auto token = macro.body.begin(); token != macro.body.end() && !input_.exhausted(); ++token) {
    // "##" stands for "#", and "#1" for an argument.
    const bool after_hash = token->Is('#') && token + 1 != macro.body.end();
    if (after_hash) ++token;
    if (after_hash && !token->Is('#')) {
      const auto number = static_cast<size_t>(token->text[0] - '1');
      if (number >= arguments.size()) continue;
      input_.Spend(arguments[number].size());
      made.insert(made.end(), arguments[number].begin(), arguments[number].end());
    } else {
      made.push_back({token->kind, static_cast<uint8_t>(command.depth + 1), token->text});
    }
  }
  input_.Push(made);
}

TexTokens TexMacros::TakeArgument(const Parameter& parameter) {
  if (parameter.kind == Parameter::kStar)
    return input_.Take('*') ? TexTokens{kTrueToken} : TexTokens();
  if (parameter.kind == Parameter::kOptional) return input_.Optional().value_or(parameter.tokens);
  const TexTokens& end = parameter.tokens;
  if (end.empty()) return input_.Argument();
  TexTokens argument;
  for (int depth = 0; depth >= 0;) {
    const TexToken token = input_.Next();
    if (token.kind == TexToken::kEnd) break;
    argument.push_back(token);
    depth += token.kind == TexToken::kOpen ? 1 : token.kind == TexToken::kClose ? -1 : 0;
    if (depth == 0 && argument.size() >= end.size() &&
        std::equal(end.rbegin(), end.rend(), argument.rbegin(), SameToken)) {
      argument.resize(argument.size() - end.size());
      return argument;
    }
  }
  input_.Push(argument);  // Its end never came, so it is text.
  return {};
}

bool TexMacros::IsConditional(const TexToken& token) const {
  if (!token.is_command()) return false;
  // Those of packages, such as \ifthenelse, take their branches as arguments and have no \fi.
  return switches_.contains(token.text) ||
         base::IsOneOf(token.text,
                       {"if",      "ifx",      "ifnum",    "ifdim",     "ifodd",    "ifcase",
                        "ifcat",   "iftrue",   "iffalse",  "ifdefined", "ifcsname", "ifmmode",
                        "ifvmode", "ifhmode",  "ifinner",  "ifvoid",    "ifeof",    "ifpdf",
                        "ifxetex", "ifluatex", "ifPDFTeX", "ifXeTeX",   "ifLuaTeX"}) ||
         token.text.starts_with("if@");
}

// Up to and with its \else or \fi.
void TexMacros::SkipBranch() {
  TexTokens skipped;
  int depth = 0;
  for (TexToken token; (token = input_.Next()).kind != TexToken::kEnd; skipped.push_back(token)) {
    if (IsConditional(token)) ++depth;
    if (depth == 0 && token.IsCommand("else")) return open_conditionals_.push_back(false);
    if (token.IsCommand("fi") && depth-- == 0) return;
  }
  input_.Push(skipped);  // It never ends, so it was misjudged.
}

bool TexMacros::Branch(std::string_view command) {
  for (const bool value : {true, false}) {
    const std::string_view suffix = value ? "true" : "false";
    if (!command.ends_with(suffix)) continue;
    const auto found = switches_.find(
        absl::StrCat("if", base::Absl(command.substr(0, command.size() - suffix.size()))));
    if (found == switches_.end()) continue;
    found->second = value;
    return true;
  }
  if (command == "else" || command == "fi") {
    if (open_conditionals_.empty()) return true;
    const bool skips = command == "else" && open_conditionals_.back();
    if (skips || command == "fi") open_conditionals_.pop_back();
    if (skips) SkipBranch();
    return true;
  }
  if (base::IsOneOf(command, {"IfBooleanTF", "IfValueTF", "IfNoValueTF"})) {
    const TexTokens test = input_.Argument();
    const TexTokens branches[] = {input_.Argument(), input_.Argument()};
    const bool is_set = command == "IfBooleanTF"
                            ? !test.empty()
                            : test.empty() || !SameToken(test[0], kNoValueToken);
    input_.Push(branches[is_set == (command == "IfNoValueTF") ? 1 : 0]);
    return true;
  }
  if (!IsConditional({.kind = TexToken::kCommand, .text = command})) return false;

  const auto found = switches_.find(command);
  if (found != switches_.end() ? !found->second : command == "iffalse") {
    SkipBranch();
    return true;
  }
  open_conditionals_.push_back(found != switches_.end() || command == "iftrue");
  // What is tested is no text.
  if (base::IsOneOf(command, {"if", "ifx", "ifcat", "ifdefined"})) {
    for (int operands = command == "ifdefined" ? 1 : 2; operands > 0; --operands) {
      const TexToken operand = input_.Next();
      if (operand.kind == TexToken::kOpen || operand.kind == TexToken::kClose) input_.Push(operand);
    }
  } else if (command == "ifnum" || command == "ifdim") {
    input_.TakeLength(true);
    if (const TexToken next = input_.NextNonSpace(); !next.is_command() || next.text == "fi")
      input_.Push(next);
    input_.BracedArgument();
    if (input_.Take('<') || input_.Take('>') || input_.Take('=')) input_.TakeLength(true);
  }
  return true;
}

}  // namespace reprise::io::markup
