#include "index/io/formats/css.h"

#include <algorithm>
#include <charconv>

#include "index/base/ascii.h"
#include "index/io/formats/css_value.h"
#include "index/io/formats/prose.h"

namespace reprise::io::formats {
namespace {

// In lower case, without comments, and with letters in the place of escapes such as "\63".
std::string PlainCss(std::string_view css) {
  std::string plain;
  for (size_t open = 0; (open = css.find("/*")) != std::string_view::npos;) {
    plain += css.substr(0, open);
    css.remove_prefix(std::min(css.find("*/", open + 2), css.size() - 2) + 2);
  }
  plain += css;
  std::string unescaped;
  for (std::string_view rest = plain; !rest.empty();) {
    unescaped += base::TakeUntil(rest, "\\");
    if (rest.empty()) break;
    const std::string_view digits = rest.substr(0, 6);
    uint32_t code = static_cast<unsigned char>(rest[0]);
    const size_t size =
        std::from_chars(digits.begin(), digits.end(), code, 16).ptr - digits.begin();
    if (code >= 0x80 || !absl::ascii_isalpha(code)) {
      unescaped += '\\';
    } else if (size > 0) {
      unescaped += static_cast<char>(code);
      rest.remove_prefix(rest.substr(size).starts_with(' ') ? size + 1 : size);
    }
  }
  return base::LowerAscii(unescaped);
}

// Removes and returns all up to the brace that closes an open block.
std::string_view TakeBlock(std::string_view& css) {
  size_t end = 0;
  for (int depth = 1; end < css.size(); ++end) {
    depth += css[end] == '{' ? 1 : css[end] == '}' ? -1 : 0;
    if (depth == 0) break;
  }
  const std::string_view block = css.substr(0, end);
  css.remove_prefix(std::min(end + 1, css.size()));
  return block;
}

void Declare(std::string_view block, CssDeclarations& normal, CssDeclarations& important) {
  for (std::string_view rest : SplitCss(block, ";")) {
    std::string_view name = base::Trim(base::TakeUntil(rest, ":"));
    const std::string_view value = base::Trim(base::TakeUntil(rest, "!"));
    CssDeclarations& declared = rest.empty() ? normal : important;
    if (name == "background") declared.erase("background-image");
    if (name == "font") declared.erase("font-size");
    if (name == "background-color") {
      name = "background";
      // A picture that the shorthand has set stays.
      const auto before = declared.find(name);
      if (before != declared.end() &&
          (base::Contains(before->second, "url(") || base::Contains(before->second, "gradient("))) {
        declared.emplace("background-image", before->second);
      }
    }
    declared[name] = value;
  }
}

// One of the parts that "and" joins in a media query.
bool IsTrueOfEveryScreen(std::string_view condition) {
  constexpr double kNarrowest = 200;  // In points.
  constexpr double kWidest = 2000;
  if (base::IsOneOf(condition, {"only", "and", "screen", "all"})) return true;
  condition = base::Trim(condition, "() ");
  const std::string_view feature = base::Trim(base::TakeUntil(condition, ":"));
  const std::optional<double> size = CssPoints(base::Trim(condition), Look().points);
  if (!size || (!feature.ends_with("width") && !feature.ends_with("height"))) return false;
  return feature.starts_with("min-") ? *size <= kNarrowest
                                     : feature.starts_with("max-") && *size >= kWidest;
}

}  // namespace

bool HoldsOnEveryScreen(std::string_view queries) {
  return base::Trim(queries).empty() ||
         std::ranges::any_of(SplitCss(queries, ","), [](std::string_view query) {
           return query == "not print" ||
                  std::ranges::all_of(SplitCss(query, base::kAsciiSpace), IsTrueOfEveryScreen);
         });
}

void StyleSheet::Add(std::string_view css) {
  const std::string plain = PlainCss(css);
  may_miss_colors_ |= base::Contains(plain, "@import") || base::Contains(plain, "color-scheme");
  for (std::string_view rest = plain; !rest.empty();) {
    std::string_view selectors = base::TakeUntil(rest, "{");
    // Before it may stand an @import, or the end of a block whose rules are read.
    selectors = base::Trim(selectors.substr(selectors.find_last_of(";}") + 1));
    if (selectors.starts_with("<!--")) selectors = base::Trim(selectors.substr(4));
    if ((selectors.starts_with("@media") && HoldsOnEveryScreen(selectors.substr(6))) ||
        selectors.starts_with("@layer") ||
        (selectors.starts_with("@supports") && !base::Contains(selectors, "not"))) {
      continue;
    }
    AddRules(selectors, TakeBlock(rest));
  }
}

void StyleSheet::AddRules(std::string_view selectors, std::string_view block) {
  blocks_.emplace_back(block);
  bool all_followed = true;
  for (const std::string_view text : SplitCss(selectors, ",")) {
    std::optional<CssSelector> selector =
        selectors.starts_with('@') ? std::nullopt : CssSelector::Parse(text);
    all_followed &= selector.has_value();
    if (!selector) continue;
    std::string key = selector->key();
    rules_.emplace(std::move(key), Rule{*std::move(selector), blocks_.size() - 1});
  }
  if (all_followed) return;
  may_miss_colors_ |= base::Contains(block, "color");
  if (!generated_prose_.empty() || !base::Contains(block, "content")) return;
  CssDeclarations declared;
  Declare(block, declared, declared);
  if (IsProse(declared["content"])) generated_prose_ = base::Trim(declared["content"], "\"'");
}

CssStyle StyleSheet::StyleOf(const CssElement& element, const CssStyle& parent,
                             std::string_view hints, std::string_view own) const {
  std::vector<std::pair<int, size_t>> matched;
  const auto match = [&](const std::string& key) {
    for (auto [rule, end] = rules_.equal_range(key); rule != end; ++rule) {
      const CssSelector& selector = rule->second.selector;
      if (selector.Matches(element))
        matched.emplace_back(selector.specificity(), rule->second.block);
    }
  };
  match("*");
  for (const std::string& key : element.keys) match(key);
  if (matched.empty() && hints.empty() && own.empty()) {
    CssStyle style = parent;
    style.own = {};
    return style;
  }
  std::sort(matched.begin(), matched.end());

  const std::string plain_own = PlainCss(own);
  CssDeclarations normal;
  CssDeclarations important;
  Declare(hints, normal, important);
  for (const auto& [specificity, block] : matched) Declare(blocks_[block], normal, important);
  Declare(plain_own, normal, important);
  important.merge(normal);
  return ApplyCss(important, parent);
}

}  // namespace reprise::io::formats
