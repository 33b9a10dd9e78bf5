// Which elements a CSS selector picks, on a page that nobody is pointing at or typing into.

#ifndef REPRISE_INDEX_IO_FORMATS_CSS_SELECTOR_H_
#define REPRISE_INDEX_IO_FORMATS_CSS_SELECTOR_H_

#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace reprise::io::formats {

// What a selector can ask of an element.
struct CssElement {
  // In lower case: first "tag", then "#id", and ".class" for each class.
  std::vector<std::string> keys;
  std::vector<std::pair<std::string_view, std::string_view>> attributes;
  const CssElement* parent = nullptr;
  const CssElement* previous = nullptr;  // Among the elements in its parent.
  int position = 1;                      // Among those.
  int position_in_type = 1;              // Among those with its tag.
  bool is_last = true;
};

class CssSelector {
 public:
  // `text` is in lower case. Nothing if it asks for what is not followed here.
  static std::optional<CssSelector> Parse(std::string_view text, int depth = 0);

  bool Matches(const CssElement& element) const;
  int specificity() const { return specificity_; }
  // One of CssElement::keys that every match has, or "*".
  std::string key() const;

 private:
  struct Test {
    std::string name;      // Of a pseudo-class; or "[" and that of an attribute.
    std::string relation;  // Of an attribute to `argument`, such as "^=".
    std::string argument;
    std::vector<CssSelector> selectors;  // Of :not(), :is() and :where().
  };
  struct Step {
    char combinator = ' ';  // How it lies to the step before.
    std::vector<std::string> keys;
    std::vector<Test> tests;
  };

  bool TakeTest(std::string_view& text, int depth);
  static bool Passes(const Test& test, const CssElement& element);
  static bool Fits(const Step& step, const CssElement& element);

  std::vector<Step> steps_;
  int specificity_ = 0;
};

}  // namespace reprise::io::formats

#endif  // REPRISE_INDEX_IO_FORMATS_CSS_SELECTOR_H_
