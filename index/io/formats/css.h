// As much of CSS as it takes to tell whether text is seen, and how far it is indented.

#ifndef REPRISE_INDEX_IO_FORMATS_CSS_H_
#define REPRISE_INDEX_IO_FORMATS_CSS_H_

#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "index/io/formats/css_selector.h"
#include "index/io/formats/css_style.h"

namespace reprise::io::formats {

// The rules of a page's own <style> elements. Those that hold only on some screens are left out.
class StyleSheet {
 public:
  void Add(std::string_view css);

  // `hints` are declarations that stand for the element's attributes, and `own` is its style.
  CssStyle StyleOf(const CssElement& element, const CssStyle& parent, std::string_view hints,
                   std::string_view own) const;

  // Whether rules that are not followed may set the colour of text.
  bool may_miss_colors() const { return may_miss_colors_; }
  // The first prose that a rule puts on the page with "content", or nothing.
  const std::string& generated_prose() const { return generated_prose_; }

 private:
  struct Rule {
    CssSelector selector;
    size_t block = 0;  // In blocks_, which is in the order of the page.
  };

  void AddRules(std::string_view selectors, std::string_view block);

  std::vector<std::string> blocks_;
  std::multimap<std::string, Rule> rules_;  // By CssSelector::key().
  bool may_miss_colors_ = false;
  std::string generated_prose_;
};

// Whether a list of media queries, in lower case, holds on every screen.
bool HoldsOnEveryScreen(std::string_view queries);

}  // namespace reprise::io::formats

#endif  // REPRISE_INDEX_IO_FORMATS_CSS_H_
