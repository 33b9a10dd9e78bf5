#include "index/io/formats/html_embedded.h"

#include "absl/strings/escaping.h"
#include "index/base/ascii.h"
#include "index/base/quote.h"
#include "index/base/utf8.h"
#include "index/io/formats/css_value.h"
#include "index/io/formats/prose.h"

namespace reprise::io::formats {
namespace {

// The bytes in an address such as "data:image/png;base64,...", or nothing for any other.
std::optional<std::string> BytesInAddress(std::string_view address) {
  address = base::Trim(address);
  if (!base::SameIgnoringCase(address.substr(0, 5), "data:")) return std::nullopt;
  const bool is_base64 = base::Contains(base::TakeUntil(address, ","), "base64");
  std::string plain;
  while (!address.empty()) {
    plain += base::TakeUntil(address, "%");
    const std::string digits(address.substr(0, 2));
    if (digits.size() < 2 || !absl::ascii_isxdigit(digits[0]) || !absl::ascii_isxdigit(digits[1]))
      continue;
    plain += static_cast<char>(std::stoi(digits, nullptr, 16));
    address.remove_prefix(2);
  }
  std::string bytes;
  if (!is_base64) return plain;
  return absl::Base64Unescape(plain, &bytes) ? bytes : "";
}

void RemarkOnParagraph(std::string_view place, std::string_view content, TextBuilder& text) {
  if (!IsProse(content, kWordsOfAParagraph)) return;
  text.Remark(absl::StrCat("a paragraph or more in ", base::Absl(place),
                           " is not read, as it is no part of the text that is shown"));
}

}  // namespace

void AppendEmbedded(const GumboNode& node, std::string_view tag, TextBuilder& text) {
  const GumboElement& element = node.v.element;
  if (element.attributes.length == 0) return;
  RemarkOnParagraph("the description of a picture (alt)", HtmlAttribute(element, "alt"), text);
  RemarkOnParagraph("a tooltip (title)", HtmlAttribute(element, "title"), text);
  RemarkOnParagraph("the placeholder of a field", HtmlAttribute(element, "placeholder"), text);
  if (tag == "img" || tag == "image") {
    const auto points = [&](const char* side) {
      const std::string_view size = HtmlAttribute(element, side);
      return size.ends_with('%') ? 0 : CssPoints(size, 0).value_or(0);
    };
    const std::optional<std::string> bytes =
        BytesInAddress(HtmlAttribute(element, tag == "img" ? "src" : "href"));
    if (bytes) text.AddPicture(*bytes, points("width"), points("height"));
  } else if (base::IsOneOf(tag, {"iframe", "frame", "object", "embed"})) {
    const std::string_view page = HtmlAttribute(element, "srcdoc");
    const std::string_view address = HtmlAttribute(element, tag == "object" ? "data" : "src");
    if (!page.empty()) return text.AddAttachment("frame.html", std::string(page));
    if (std::optional<std::string> bytes = BytesInAddress(address))
      return text.AddAttachment(tag, *std::move(bytes));
    // Frames from other sites are mostly videos, maps and advertisements.
    const bool is_local =
        !address.empty() && !base::Contains(address, ":") && !address.starts_with("//");
    if (tag == "frame" || is_local || address.ends_with(".pdf")) {
      text.Remark(absl::StrCat("it shows ", base::Quoted(base::RepairUtf8(address)),
                               " in a frame, which is not read with it; check that file too"));
    }
  }
}

void RemarkOnLeftOut(const GumboNode& node, std::string_view tag, TextBuilder& text) {
  if (tag == "head") {
    for (const GumboNode* child : ChildrenOf(node)) {
      if (child->type == GUMBO_NODE_ELEMENT)
        RemarkOnLeftOut(*child, TagName(child->v.element), text);
    }
  } else if (tag != "script" && tag != "style") {
    RemarkOnParagraph(absl::StrCat("<", base::Absl(tag), ">"), TextInside(node), text);
  }
}

std::string_view ProseOfField(const GumboElement& input) {
  const std::string_view value = HtmlAttribute(input, "value");
  const std::string type = base::LowerAscii(HtmlAttribute(input, "type"));
  return base::IsOneOf(type, {"", "text", "search", "button", "submit"}) && IsProse(value) ? value
                                                                                           : "";
}

}  // namespace reprise::io::formats
