#include "index/io/markup/tex_tokens.h"

#include <algorithm>

#include "index/base/ascii.h"
#include "index/base/utf8.h"
#include "index/io/formats/look.h"

namespace reprise::io::markup {
namespace {

bool IsTexLetter(char c) { return absl::ascii_isalpha(c) || c == '@'; }

std::optional<double> PointsOfTexUnit(std::string_view unit) {
  constexpr std::pair<std::string_view, double> kUnits[] = {
      {"pt", 1},  {"bp", 1},  {"px", 1},   {"dd", 1.07}, {"mu", 0.6},  {"sp", 1.0 / 65536},
      {"pc", 12}, {"em", 10}, {"ex", 4.3}, {"mm", 2.85}, {"cm", 28.5}, {"in", 72.3}};
  for (const auto& [name, points] : kUnits) {
    if (unit == name) return points;
  }
  return std::nullopt;
}

}  // namespace

std::string Spell(const TexTokens& tokens) {
  std::string text;
  bool after_name = false;
  for (const TexToken& token : tokens) {
    if (token.is_command()) {
      text += '\\';
    } else if (after_name && token.kind == TexToken::kCharacter && IsTexLetter(token.text[0])) {
      text += ' ';
    }
    text += token.text;
    after_name = token.is_command() && IsTexLetter(token.text[0]);
  }
  return std::string(base::Trim(text));
}

std::optional<double> TexPoints(std::string_view length) {
  const std::optional<double> number = formats::TakeNumber(length);
  length = base::Trim(length);
  constexpr double kPage = 500;  // Roughly, in either direction.
  const bool of_page = base::IsOneOf(
      length, {"\\textwidth", "\\linewidth", "\\paperwidth", "\\textheight", "\\paperheight"});
  const std::optional<double> unit = of_page ? kPage : PointsOfTexUnit(length);
  if (!number || !unit) return std::nullopt;
  return *number * *unit;
}

TexInput::TexInput(std::string_view source)
    : rest_(source), most_pushed_((1 << 20) + 100 * source.size()) {}

TexToken TexInput::Next() {
  if (exhausted()) return {};
  if (pushed_.empty()) return Scan();
  const TexToken token = pushed_.back();
  pushed_.pop_back();
  return token;
}

TexToken TexInput::Scan() {
  const auto take_line_end = [this] { rest_.remove_prefix(rest_.starts_with("\r\n") ? 2 : 1); };
  while (!rest_.empty()) {
    const char first = rest_[0];
    if (first == '%') {
      rest_.remove_prefix(std::min(rest_.find_first_of("\r\n"), rest_.size()));
      if (!rest_.empty()) take_line_end();
      at_line_start_ = skips_spaces_ = true;
    } else if (first == '\n' || first == '\r') {
      take_line_end();
      if (std::exchange(at_line_start_, true)) return {.kind = TexToken::kCommand, .text = "par"};
      if (!std::exchange(skips_spaces_, true)) return {.kind = TexToken::kSpace, .text = " "};
    } else if (absl::ascii_isspace(first)) {
      rest_.remove_prefix(1);
      if (!std::exchange(skips_spaces_, true)) return {.kind = TexToken::kSpace, .text = " "};
    } else {
      break;
    }
  }
  if (rest_.empty() || rest_ == "\\") return {};
  at_line_start_ = skips_spaces_ = false;
  TexToken token{.kind = rest_[0] == '\\'  ? TexToken::kCommand
                         : rest_[0] == '{' ? TexToken::kOpen
                         : rest_[0] == '}' ? TexToken::kClose
                                           : TexToken::kCharacter};
  size_t size = 0;
  if (token.is_command()) {
    rest_.remove_prefix(1);
    while (size < rest_.size() && IsTexLetter(rest_[size])) ++size;
    skips_spaces_ = size > 0 && rest_.substr(0, size) != "@";
    // A backslash at the end of a line is a space, and the line still ends.
    if (rest_[0] == '\n' || rest_[0] == '\r') return {.kind = TexToken::kSpace, .text = " "};
  }
  if (size == 0) base::NextCodePoint(rest_, size);
  token.text = rest_.substr(0, size);
  rest_.remove_prefix(size);
  return token;
}

void TexInput::Push(const TexTokens& tokens) {
  pushed_in_all_ += tokens.size() + 1;
  if (!exhausted()) pushed_.insert(pushed_.end(), tokens.rbegin(), tokens.rend());
}

void TexInput::PushSource(std::string_view source) {
  TexInput input(source);
  input.at_line_start_ = input.skips_spaces_ = false;
  TexTokens tokens;
  for (TexToken token; (token = input.Next()).kind != TexToken::kEnd;) tokens.push_back(token);
  Push(tokens);
}

TexToken TexInput::NextNonSpace() {
  TexToken token = Next();
  while (token.kind == TexToken::kSpace) token = Next();
  return token;
}

bool TexInput::Take(char character) {
  const TexToken token = Next();
  if (!token.Is(character)) Push(token);
  return token.Is(character);
}

// Takes `close` too. Returns false if the input, or for a bracket the group or paragraph, ends
// first; then `tokens` has all that was taken.
bool TexInput::TakeUntil(char close, TexTokens& tokens) {
  for (size_t depth = 0;;) {
    const TexToken token = Next();
    if (token.kind == TexToken::kEnd) return false;
    const bool ends_group = depth == 0 && token.kind == TexToken::kClose;
    if (close == '}' ? ends_group : depth == 0 && token.Is(close)) return true;
    tokens.push_back(token);
    if (ends_group || (close != '}' && depth == 0 && token.IsCommand("par"))) return false;
    if (token.kind == TexToken::kOpen) ++depth;
    if (token.kind == TexToken::kClose) --depth;
  }
}

TexTokens TexInput::Argument() {
  const TexToken first = NextNonSpace();
  if (first.kind == TexToken::kOpen) {
    TexTokens tokens;
    if (TakeUntil('}', tokens)) return tokens;
    // A brace that is never closed must not take the rest of the document with it.
    Push(tokens);
    return {};
  }
  if (first.kind != TexToken::kClose && first.kind != TexToken::kEnd) return {first};
  Push(first);
  return {};
}

std::optional<TexTokens> TexInput::BracedArgument() {
  const TexToken first = Next();
  Push(first);
  if (first.kind != TexToken::kOpen) return std::nullopt;
  return Argument();
}

std::optional<TexTokens> TexInput::Optional(char open, char close) {
  const TexToken first = Next();
  const TexToken token = first.kind == TexToken::kSpace ? NextNonSpace() : first;
  if (token.Is(open)) {
    TexTokens tokens;
    if (TakeUntil(close, tokens)) return tokens;
    Push(tokens);
  }
  Push(token);
  if (first.kind == TexToken::kSpace) Push(first);
  return std::nullopt;
}

double TexInput::TakeLength(bool expected) {
  constexpr size_t kLongest = 48;
  TexTokens ahead;
  std::string text;  // A byte for each token.
  for (TexToken token; text.size() < kLongest; text += token.text[0]) {
    token = Next();
    ahead.push_back(token);
    if (token.kind != TexToken::kCharacter && token.kind != TexToken::kSpace) break;
    if (text.empty() && !base::Contains("=+-.0123456789 ", token.text)) break;
  }
  std::string_view rest = text;
  double points = 0;
  size_t taken = 0;
  for (const std::string_view keyword : {"=", "plus", "minus"}) {
    std::string_view part = base::TrimStart(rest);
    const bool has_keyword = part.starts_with(keyword);
    if (has_keyword) part.remove_prefix(keyword.size());
    if (!has_keyword && keyword != "=") continue;
    part = base::TrimStart(part, " +");
    const std::optional<double> number = formats::TakeNumber(part);
    if (!number) break;
    std::string_view unit = expected || has_keyword ? base::TrimStart(part) : part;
    if (unit.starts_with("true")) unit.remove_prefix(4);
    const std::optional<double> size = PointsOfTexUnit(unit.substr(0, 2));
    if (size) part = unit.substr(2);
    if (unit.starts_with("fil")) part = base::TrimStart(unit.substr(3), "l");
    if (!size && !expected && !has_keyword) break;
    if (keyword == "=") points = *number * size.value_or(0);
    rest = part;
    taken = text.size() - rest.size();
  }
  for (size_t i = ahead.size(); i > taken; --i) Push(ahead[i - 1]);
  return points;
}

std::optional<std::string_view> TexInput::RawUntil(std::string_view end) {
  if (!pushed_.empty()) return std::nullopt;
  const std::string_view raw = rest_.substr(0, rest_.find(end));
  rest_.remove_prefix(std::min(raw.size() + end.size(), rest_.size()));
  at_line_start_ = skips_spaces_ = false;
  return raw;
}

std::optional<std::string_view> TexInput::RawArgument() {
  if (!pushed_.empty()) return std::nullopt;
  if (rest_.starts_with('*')) rest_.remove_prefix(1);
  if (rest_.empty() || !absl::ascii_isgraph(rest_[0])) return std::nullopt;
  const char close = rest_[0] == '{' ? '}' : rest_[0];
  size_t end = 1;
  for (int depth = 1; end < rest_.size() && rest_[end] != '\n'; ++end) {
    depth += rest_[end] == close ? -1 : rest_[end] == rest_[0] ? 1 : 0;
    if (depth == 0) break;
  }
  const std::string_view raw = rest_.substr(1, end - 1);
  rest_.remove_prefix(end < rest_.size() && rest_[end] == close ? end + 1 : end);
  at_line_start_ = skips_spaces_ = false;
  return raw;
}

std::optional<std::string_view> TexInput::RawUntilInLine(char close) {
  const size_t end = rest_.find_first_of(std::string{close, '\n'});
  if (end == std::string_view::npos || rest_[end] != close) return std::nullopt;
  return RawUntil({&close, 1});
}

void TexInput::SkipRawOptions() {
  if (!pushed_.empty() || !rest_.starts_with('[')) return;
  constexpr size_t kLongestOptions = 1000;
  const std::string_view options = rest_.substr(0, kLongestOptions);
  if (const size_t end = options.find(']'); end != std::string_view::npos)
    rest_.remove_prefix(end + 1);
}

}  // namespace reprise::io::markup
