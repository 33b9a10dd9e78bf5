// What the declarations of CSS do to whether text is seen, and to how far it is indented.

#ifndef REPRISE_INDEX_IO_FORMATS_CSS_STYLE_H_
#define REPRISE_INDEX_IO_FORMATS_CSS_STYLE_H_

#include <map>
#include <memory>
#include <string>
#include <string_view>

#include "index/io/formats/look.h"

namespace reprise::io::formats {

// Values by property, both in lower case.
using CssDeclarations = std::map<std::string_view, std::string_view>;

// The custom properties, such as "--ink", that one element sets.
struct CssVariables {
  std::map<std::string, std::string, std::less<>> values;
  std::shared_ptr<const CssVariables> outer;
};

// How an element is shown.
struct CssStyle {
  Look look;
  double ink_alpha = 1;
  double opacity = 1;      // With that of the elements around it.
  double scale = 1;        // The same.
  bool removed = false;    // With all that is in it, and taking up no room.
  bool squeezed = false;   // It is removed only by a box of no size, which a fixed box escapes.
  bool invisible = false;  // Unless an element in it says otherwise.
  bool outlined = false;   // A shadow, an outline or a painted background shows its letters.
  std::shared_ptr<const CssVariables> variables;

  // These are not inherited. Lengths are in points.
  struct Own {
    bool block = false;      // Stands apart from the text around it.
    bool displayed = false;  // A rule shows it, even if its tag would not be.
    bool undecorated = false;
    bool reversed = false;
    bool has_picture = false;  // Behind its text.
    bool has_color = false;    // The same.
    double indent = 0;         // The left margin and padding.
    double first_line = 0;     // Relative to `indent`.
  } own;

  bool faded_out() const;
  Sight sight() const;
};

// The style of an element with these declarations, inside one with the style `parent`.
CssStyle ApplyCss(const CssDeclarations& declared, const CssStyle& parent);

}  // namespace reprise::io::formats

#endif  // REPRISE_INDEX_IO_FORMATS_CSS_STYLE_H_
