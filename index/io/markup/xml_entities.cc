#include "index/io/markup/xml_entities.h"

#include <algorithm>
#include <map>
#include <optional>

#include "index/base/ascii.h"
#include "index/base/quote.h"
#include "index/io/formats/html.h"

namespace reprise::io::markup {
namespace {

class EntityExpander {
 public:
  explicit EntityExpander(std::string_view xml) : most_work_((1 << 20) + 10 * xml.size()) {}

  // Returns false if it grows too large, or its entities refer to each other in a circle.
  bool Expand(std::string_view xml, int depth) {
    constexpr int kDeepestEntity = 16;
    work_ += xml.size() + 1;
    if (depth > kDeepestEntity || work_ > most_work_) return false;
    for (size_t at = 0; (at = xml.find_first_of("&<")) != std::string_view::npos;) {
      result_ += xml.substr(0, at);
      xml.remove_prefix(at);
      if (xml[0] == '<') {
        TakeMarkup(xml);
      } else if (!TakeReference(xml, depth)) {
        return false;
      }
    }
    result_ += xml;
    return true;
  }

  std::string Finish(formats::TextBuilder& text) && {
    if (!external_.empty()) {
      text.Remark(
          absl::StrCat("the entity ", base::Quoted(external_),
                       " stands for another file, which is not read with it; check that file too"));
    }
    if (!unknown_.empty()) {
      text.Remark(absl::StrCat("entities that it does not define, such as ", base::Quoted(unknown_),
                               ", are left out; fill them in with `xmllint --noent --loaddtd`"));
    }
    return std::move(result_);
  }

 private:
  void TakeMarkup(std::string_view& xml) {
    if (xml.starts_with("<!ENTITY")) Declare(xml.substr(8));
    const std::string_view close = xml.starts_with("<!--")        ? "-->"
                                   : xml.starts_with("<![CDATA[") ? "]]>"
                                                                  : "<";
    const size_t size = std::min(xml.find(close), xml.size() - close.size()) + close.size();
    result_ += xml.substr(0, size);
    xml.remove_prefix(size);
  }

  void Declare(std::string_view declaration) {
    declaration = base::TrimStart(declaration);
    const std::string_view name = base::TakeUntil(declaration, base::kAsciiSpace);
    declaration = base::TrimStart(declaration);
    std::optional<std::string_view> value;
    if (declaration.starts_with('"') || declaration.starts_with('\'')) {
      value = declaration.substr(1, declaration.find(declaration[0], 1) - 1);
    }
    declared_.emplace(name, value);
  }

  bool TakeReference(std::string_view& xml, int depth) {
    constexpr size_t kLongestName = 100;
    const size_t end = xml.substr(0, kLongestName).find_first_of("; \t\r\n<>&\"'=", 1);
    if (end == std::string_view::npos || end == 1 || xml[end] != ';') {
      result_ += "&amp;";
      xml.remove_prefix(1);
      return true;
    }
    const std::string_view name = xml.substr(1, end - 1);
    const std::string_view reference = xml.substr(0, end + 1);
    xml.remove_prefix(end + 1);
    if (name[0] == '#' || base::IsOneOf(name, {"amp", "lt", "gt", "quot", "apos"})) {
      // The parser would end the text at a zero.
      result_ += base::Trim(name, "#x0").empty() ? " " : reference;
    } else if (const auto own = declared_.find(name); own != declared_.end()) {
      if (own->second) return Expand(*own->second, depth + 1);
      if (external_.empty()) external_ = name;
      result_ += ' ';
    } else {
      const auto [known, is_new] = of_html_.try_emplace(name);
      if (is_new) known->second = formats::HtmlEntity(name);
      if (known->second.empty() && unknown_.empty()) unknown_ = name;
      result_ += known->second.empty() || known->second.find_first_of("<&\"") != std::string::npos
                     ? " "
                     : known->second;
    }
    return true;
  }

  std::string result_;
  size_t work_ = 0;
  size_t most_work_;
  std::map<std::string_view, std::optional<std::string_view>>
      declared_;  // Without a value if external.
  std::map<std::string_view, std::string> of_html_;
  std::string_view external_;  // The first of each kind.
  std::string_view unknown_;
};

}  // namespace

absl::StatusOr<std::string> ExpandEntities(std::string_view xml, formats::TextBuilder& text) {
  EntityExpander expander(xml);
  if (!expander.Expand(xml, 0)) {
    return absl::InvalidArgumentError(
        "its entities expand to over 10 times its size; save it as HTML or PDF");
  }
  return std::move(expander).Finish(text);
}

}  // namespace reprise::io::markup
