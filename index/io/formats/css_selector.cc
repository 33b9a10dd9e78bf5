#include "index/io/formats/css_selector.h"

#include <algorithm>
#include <cmath>

#include "index/base/ascii.h"
#include "index/io/formats/css_value.h"

namespace reprise::io::formats {
namespace {

constexpr std::string_view kCombinators = ">+~ \t\r\n\f";
constexpr std::string_view kNameEnds = ".#:[(>+~ \t\r\n\f";
constexpr int kWeightOfClass = 100;

// Removes and returns what the bracket at the start of `text` holds.
std::string_view TakeBracketed(std::string_view& text) {
  const char open = text[0];
  const char close = open == '(' ? ')' : ']';
  size_t end = 1;
  for (int depth = 1; end < text.size(); ++end) {
    depth += text[end] == open ? 1 : text[end] == close ? -1 : 0;
    if (depth == 0) break;
  }
  const std::string_view inside = text.substr(1, end - 1);
  text.remove_prefix(std::min(end + 1, text.size()));
  return inside;
}

// `pattern` is "odd", "even", or has the form "2n+1".
bool IsNth(std::string pattern, int position) {
  std::erase(pattern, ' ');
  if (pattern == "odd" || pattern == "even") return position % 2 == (pattern == "odd" ? 1 : 0);
  std::string_view rest = base::TrimStart(pattern, "+");
  double step = 0;
  if (base::Contains(rest, "n")) {
    std::string_view factor = base::TakeUntil(rest, "n");
    step = TakeNumber(factor).value_or(factor == "-" ? -1 : 1);
  }
  rest = base::TrimStart(rest, "+");
  const double distance = position - TakeNumber(rest).value_or(0);
  return step == 0 ? distance == 0 : distance / step >= 0 && std::fmod(distance, step) == 0;
}

bool Relates(std::string_view value, std::string_view relation, std::string_view wanted) {
  if (relation == "^=") return value.starts_with(wanted);
  if (relation == "$=") return value.ends_with(wanted);
  if (relation == "*=") return base::Contains(value, wanted);
  if (relation == "|=") return base::TakeUntil(value, "-") == wanted;
  if (relation == "~=") return std::ranges::count(SplitCss(value, base::kAsciiSpace), wanted) > 0;
  return relation.empty() || value == wanted;
}

}  // namespace

std::optional<CssSelector> CssSelector::Parse(std::string_view text, int depth) {
  constexpr int kDeepestSelector = 4;
  constexpr size_t kLongestSelector = 2000;
  if (depth > kDeepestSelector || text.size() > kLongestSelector) return std::nullopt;
  CssSelector selector;
  while (!(text = base::TrimStart(text)).empty()) {
    Step& step = selector.steps_.emplace_back();
    if (base::Contains(kCombinators, text.substr(0, 1))) step.combinator = text[0];
    text = base::TrimStart(text, kCombinators);
    if (text.empty()) return std::nullopt;
    while (!text.empty() && !base::Contains(kCombinators, text.substr(0, 1))) {
      if (text[0] == ':' || text[0] == '[') {
        if (!selector.TakeTest(text, depth)) return std::nullopt;
        continue;
      }
      const std::string_view key = text.substr(0, text.find_first_of(kNameEnds, 1));
      text.remove_prefix(key.size());
      if (key == "*") continue;
      selector.specificity_ += key[0] == '#'   ? 100 * kWeightOfClass
                               : key[0] == '.' ? kWeightOfClass
                                               : 1;
      step.keys.emplace_back(key);
    }
  }
  if (selector.steps_.empty()) return std::nullopt;
  return selector;
}

bool CssSelector::TakeTest(std::string_view& text, int depth) {
  Test& test = steps_.back().tests.emplace_back();
  if (text[0] == '[') {
    std::string_view inside = TakeBracketed(text);
    const size_t name_end = std::min(inside.find_first_of("~|^$*="), inside.size());
    test.name = absl::StrCat("[", base::Absl(base::Trim(inside.substr(0, name_end))));
    inside.remove_prefix(name_end);
    test.relation = inside.substr(0, inside.find('=') + 1);
    test.argument = base::Trim(inside.substr(test.relation.size()), "\"' ");
    specificity_ += kWeightOfClass;
    return true;
  }
  test.name = text.substr(1, text.find_first_of(kNameEnds, 1) - 1);
  text.remove_prefix(1 + test.name.size());
  if (text.starts_with('(')) test.argument = TakeBracketed(text);
  if (!base::IsOneOf(test.name, {"not", "is", "where"})) {
    specificity_ += kWeightOfClass;
    return base::IsOneOf(
        test.name, {"root", "link", "first-child", "last-child", "only-child", "first-of-type",
                    "nth-child", "nth-of-type", "hover", "focus", "active", "visited", "target",
                    "focus-within", "focus-visible"});
  }
  int strongest = 0;
  for (const std::string_view part : SplitCss(test.argument, ",")) {
    std::optional<CssSelector> inner = Parse(part, depth + 1);
    if (!inner) return false;
    strongest = std::max(strongest, inner->specificity_);
    test.selectors.push_back(*std::move(inner));
  }
  if (test.name != "where") specificity_ += strongest;
  return true;
}

std::string CssSelector::key() const {
  return steps_.back().keys.empty() ? "*" : steps_.back().keys.back();
}

bool CssSelector::Passes(const Test& test, const CssElement& element) {
  const std::string_view name = test.name;
  if (name.starts_with('[')) {
    return std::ranges::any_of(element.attributes, [&](const auto& attribute) {
      return attribute.first == name.substr(1) &&
             Relates(base::LowerAscii(attribute.second), test.relation, test.argument);
    });
  }
  if (!test.selectors.empty()) {
    return (name != "not") == std::ranges::any_of(test.selectors, [&](const CssSelector& inner) {
             return inner.Matches(element);
           });
  }
  if (name == "root") return element.parent == nullptr;
  if (name == "link") return element.keys[0] == "a";
  if (name == "first-child") return element.position == 1;
  if (name == "last-child") return element.is_last;
  if (name == "only-child") return element.position == 1 && element.is_last;
  if (name == "first-of-type") return element.position_in_type == 1;
  if (name == "nth-child") return IsNth(test.argument, element.position);
  return name == "nth-of-type" && IsNth(test.argument, element.position_in_type);
}

bool CssSelector::Fits(const Step& step, const CssElement& element) {
  return std::ranges::all_of(
             step.keys,
             [&](const std::string& key) { return std::ranges::count(element.keys, key) > 0; }) &&
         std::ranges::all_of(step.tests, [&](const Test& test) { return Passes(test, element); });
}

// The nearest element that fits each step is taken, and no other is tried.
bool CssSelector::Matches(const CssElement& element) const {
  constexpr int kFarthestSibling =
      100;  // Or a long list would take time in the square of its length.
  const CssElement* at = &element;
  char combinator = '>';
  for (auto step = steps_.rbegin(); step != steps_.rend(); ++step) {
    for (int tried = 1; at != nullptr && !Fits(*step, *at); ++tried) {
      at = combinator == ' '                               ? at->parent
           : combinator == '~' && tried < kFarthestSibling ? at->previous
                                                           : nullptr;
    }
    if (at == nullptr) return false;
    combinator = step->combinator;
    at = combinator == '+' || combinator == '~' ? at->previous : at->parent;
  }
  return true;
}

}  // namespace reprise::io::formats
