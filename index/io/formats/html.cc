#include "index/io/formats/html.h"

#include <algorithm>
#include <array>
#include <list>
#include <map>

#include "index/base/ascii.h"
#include "index/base/quote.h"
#include "index/base/utf8.h"
#include "index/io/encoding/encoding.h"
#include "index/io/formats/css.h"
#include "index/io/formats/html_embedded.h"
#include "index/io/formats/html_roles.h"
#include "index/io/formats/html_tree.h"

namespace reprise::io::formats {
namespace {

// The old attributes that do what styles do.
std::string PresentationHints(const GumboElement& element, std::string_view tag) {
  std::string hints;
  if (tag == "mphantom") return "visibility:hidden";
  if (element.attributes.length == 0) return hints;
  const auto hint = [&](const char* attribute, const char* property) {
    const std::string_view value = HtmlAttribute(element, attribute);
    if (!value.empty()) absl::StrAppend(&hints, property, ":", base::LowerAscii(value), ";");
  };
  if (tag == "font") hint("color", "color");
  if (tag == "body") hint("text", "color");
  hint("bgcolor", "background");
  hint("background", "background-image");
  if (element.tag_namespace == GUMBO_NAMESPACE_MATHML) hint("mathcolor", "color");
  if (element.tag_namespace == GUMBO_NAMESPACE_SVG) {
    if (tag == "text" || tag == "tspan") hint("fill", "color");
    for (const char* name : {"display", "visibility", "opacity", "fill-opacity"}) hint(name, name);
  }
  if (gumbo_get_attribute(&element.attributes, "hidden") != nullptr) hints += "display:none";
  return hints;
}

// The little link to a footnote or back from it, which a word processor's file has no text for.
bool IsNoteMark(const GumboNode& node) {
  const GumboElement& element = node.v.element;
  if (element.tag != GUMBO_TAG_A) return false;
  const GumboNode* inner = &node;
  while (ChildrenOf(*inner).size() == 1) inner = ChildrenOf(*inner)[0];
  if (!IsHtmlText(*inner)) return false;
  const std::string_view mark = base::Trim(inner->v.text.text);
  const std::string_view target = HtmlAttribute(element, "href");
  if (!base::Contains(target, "#")) return false;
  const bool to_note = base::Contains(target, "fn") || base::Contains(target, "ftn") ||
                       base::Contains(target, "note");
  return mark == "↩" || mark == "↩\uFE0E" ||
         (to_note && base::TrimStart(mark, "[]0123456789").empty());
}

Gap GapAround(std::string_view tag) {
  if (base::IsOneOf(tag, {"p", "h1", "h2", "h3", "h4", "h5", "h6", "pre", "blockquote", "ul", "ol",
                          "dl", "table", "hr", "body", "figure"})) {
    return Gap::kParagraph;
  }
  if (base::IsOneOf(tag,
                    {"br",      "div",    "li",       "dt",       "dd",     "section", "article",
                     "aside",   "header", "footer",   "main",     "nav",    "caption", "figcaption",
                     "address", "center", "form",     "fieldset", "legend", "details", "summary",
                     "dialog",  "hgroup", "textarea", "option"})) {
    return Gap::kLine;
  }
  return base::IsOneOf(tag, {"button", "img", "input", "text"}) ? Gap::kSpace : Gap::kNone;
}

// What an element takes over from those around it.
struct HtmlContext {
  CssStyle style;
  ParagraphFormat paragraph;
  const GumboNode* backdrop = nullptr;  // The element whose picture lies behind the text.
  bool verbatim = false;
  bool in_interface = false;
  bool in_panel = false;  // In a box that is switched off, and in no paragraph of it.

  Purpose purpose() const {
    if (!in_interface) return in_panel ? Purpose::kPanel : Purpose::kUnknown;
    // A menu's white letters may lie on a background from a style sheet that is not read.
    return switched_off() ? Purpose::kInterface : Purpose::kPanel;
  }
  bool switched_off() const { return style.removed || style.invisible || style.faded_out(); }
};

// The context inside `element`, which has `style`. Not inlined, as its caller recurses deeply.
[[gnu::noinline]] HtmlContext Enter(HtmlContext context, const GumboElement& element,
                                    const CssElement& self, const CssStyle& style) {
  const std::string& tag = self.keys[0];
  const std::string role = base::LowerAscii(HtmlAttribute(element, "role"));
  const bool is_heading = tag.size() == 2 && tag[0] == 'h' && absl::ascii_isdigit(tag[1]);
  const bool is_block = GapAround(tag) >= Gap::kLine;
  context.style = style;
  context.verbatim |= tag == "pre";

  if (base::IsOneOf(tag, {"html", "body", "main", "article"})) {
    context.in_interface = false;
  } else if (!context.in_interface) {
    const std::string_view target = HtmlAttribute(element, "href");
    context.in_interface = IsInterfaceElement(self, role) ||
                           (tag == "a" && (context.in_panel || target.starts_with('#')));
  }
  if (is_block) {
    context.in_panel = context.switched_off() && !is_heading && tag != "p" && tag != "blockquote";
    // Only a block's own indent counts: that of the boxes around it arranges the page.
    context.paragraph.indent = style.own.indent;
    context.paragraph.first_line = style.own.first_line;
  }

  if (is_block && IsQuotationElement(self, role)) {
    context.paragraph.role = ParagraphRole::kQuotation;
  } else if (!context.paragraph.role &&
             (is_heading || base::IsOneOf(tag, {"pre", "figure", "nav", "aside", "footer"}))) {
    context.paragraph.role = ParagraphRole::kOther;
  }
  if (base::IsOneOf(tag, {"li", "dl", "table"})) context.paragraph.in_list_or_table = true;
  return context;
}

// Whether a browser leaves out the text inside it, or in the case of <del> strikes it out.
bool IsLeftOut(std::string_view tag, const CssStyle& style) {
  if (tag == "del") return !style.own.undecorated;
  if (base::IsOneOf(tag, {"head", "title", "script", "style"})) return !style.own.displayed;
  return base::IsOneOf(tag, {"noscript", "noframes", "noembed", "iframe", "rt", "rp", "desc",
                             "annotation", "annotation-xml", "datalist"});
}

bool IsLight(Color ink) { return ink <= kWhite && (ink & 0x808080) == 0x808080; }

// The bytes of dark and of light text that lie on each element's background picture.
using InkOnPictures = std::map<const GumboNode*, std::array<size_t, 2>>;

class PageReader {
 public:
  explicit PageReader(TextBuilder& text) : text_(&text) {}

  void Read(const GumboNode& root) {
    ReadStyles(root, 0);
    if (!text_->MayEnter(0)) return;
    if (!sheet_.generated_prose().empty()) {
      text_->Remark("text that its style sheet puts on the page is not read: " +
                    base::Quoted(base::RepairUtf8(sheet_.generated_prose())));
    }
    HtmlContext page;
    if (!links_styles_ && !sheet_.may_miss_colors()) page.style.look.ink = 0;
    const CssElement self = Describe(root.v.element);
    if (has_pictures_) {
      TextBuilder trial;
      TextBuilder* const real = std::exchange(text_, &trial);
      Visit(root, self, page);
      text_ = real;
      ink_known_ = std::move(ink_);
    }
    Visit(root, self, page);
  }

 private:
  void ReadStyles(const GumboNode& node, int depth) {
    if (node.type != GUMBO_NODE_ELEMENT || !text_->MayEnter(depth)) return;
    const GumboElement& element = node.v.element;
    links_styles_ |= element.tag == GUMBO_TAG_LINK &&
                     base::Contains(base::LowerAscii(HtmlAttribute(element, "rel")), "stylesheet");
    has_pictures_ |= !HtmlAttribute(element, "background").empty() ||
                     MayHavePicture(HtmlAttribute(element, "style"));
    for (const GumboNode* child : ChildrenOf(node)) {
      if (element.tag != GUMBO_TAG_STYLE) {
        ReadStyles(*child, depth + 1);
      } else if (IsHtmlText(*child) && HtmlAttribute(element, "media") != "print") {
        sheet_.Add(child->v.text.text);
        has_pictures_ |= MayHavePicture(child->v.text.text);
      }
    }
  }

  static bool MayHavePicture(std::string_view css) {
    const std::string lower = base::LowerAscii(css);
    return base::Contains(lower, "background") &&
           (base::Contains(lower, "url(") || base::Contains(lower, "gradient("));
  }

  // ReadStyles() has bounded the depth.
  void Visit(const GumboNode& node, const CssElement& self, const HtmlContext& outer) {
    if (IsNoteMark(node)) return;
    const std::string& tag = self.keys[0];
    const std::unique_ptr<const HtmlContext> inner = ContextOf(node, self, outer);
    const CssStyle& style = inner->style;
    if (!inner->switched_off()) AppendEmbedded(node, tag, *text_);
    if (IsLeftOut(tag, style)) return RemarkOnLeftOut(node, tag, *text_);
    const Gap gap = style.removed
                        ? Gap::kNone
                        : std::max(GapAround(tag), style.own.block ? Gap::kSpace : Gap::kNone);
    if (gap != Gap::kNone) text_->Add(gap);
    if (style.own.reversed ||
        (tag == "bdo" && base::SameIgnoringCase(HtmlAttribute(node.v.element, "dir"), "rtl"))) {
      text_->Remark("some text is shown in reverse (<bdo>), and is compared as it is stored");
    }
    if (tag == "input") Write(ProseOfField(node.v.element), *inner);
    if (tag == "q") Write("“", *inner);
    VisitChildren(node, self, *inner);
    if (tag == "q") Write("”", *inner);
    if (gap != Gap::kNone) text_->Add(gap);
    if (style.removed) {
      if (GapAround(tag) != Gap::kNone) text_->EndHidden();
      return;
    }
    if (tag == "td" || tag == "th") text_->EndCell();
    if (tag == "tr") text_->EndRow();
    if (tag == "table") text_->EndTable();
  }

  void VisitChildren(const GumboNode& node, const CssElement& self, const HtmlContext& inner) {
    const auto is_element = [](const GumboNode* child) {
      return child->type == GUMBO_NODE_ELEMENT;
    };
    const auto count = std::ranges::count_if(ChildrenOf(node), is_element);
    std::list<CssElement> elements;
    std::map<std::string_view, int> counts_by_tag;
    for (const GumboNode* child : ChildrenOf(node)) {
      if (IsHtmlText(*child)) Write(child->v.text.text, inner);
      if (child->type == GUMBO_NODE_TEMPLATE) RemarkOnLeftOut(*child, "template", *text_);
      if (!is_element(child)) continue;
      const CssElement* previous = elements.empty() ? nullptr : &elements.back();
      CssElement& element = elements.emplace_back(Describe(child->v.element));
      element.parent = &self;
      element.previous = previous;
      element.position = static_cast<int>(elements.size());
      element.position_in_type = ++counts_by_tag[element.keys[0]];
      element.is_last = element.position == count;
      Visit(*child, element, inner);
    }
  }

  // On the heap and not inlined, as its caller recurses deeply.
  [[gnu::noinline]] std::unique_ptr<HtmlContext> ContextOf(const GumboNode& node,
                                                           const CssElement& self,
                                                           const HtmlContext& outer) const {
    const GumboElement& element = node.v.element;
    std::string hints = PresentationHints(element, self.keys[0]);
    if (element.tag == GUMBO_TAG_A && outer.style.look.ink == 0 &&
        !HtmlAttribute(element, "href").empty())
      hints.insert(0, "color:blue;");
    const CssStyle style =
        sheet_.StyleOf(self, outer.style, hints, HtmlAttribute(element, "style"));
    auto inner = std::make_unique<HtmlContext>(Enter(outer, element, self, style));
    Look& look = inner->style.look;
    if (element.tag == GUMBO_TAG_SVG && HasShapes(node)) look.paper = kUnknownColor;
    if (style.own.has_color) inner->backdrop = nullptr;
    if (!style.own.has_picture) return inner;
    inner->backdrop = &node;
    // The picture is not looked at. But one on which much dark text can be read is light, and the
    // other way round.
    constexpr size_t kRunningText = 200;  // In bytes.
    const bool light_ink = IsLight(look.ink);
    if (const auto ink = ink_known_.find(&node);
        ink != ink_known_.end() && ink->second[light_ink ? 1 : 0] >= kRunningText) {
      look.paper = light_ink ? 0 : kWhite;
    }
    return inner;
  }

  static bool HasShapes(const GumboNode& node) {
    return std::ranges::any_of(ChildrenOf(node), [](const GumboNode* child) {
      return child->type == GUMBO_NODE_ELEMENT &&
             (!base::IsOneOf(TagName(child->v.element), {"g", "text", "tspan", "title", "desc"}) ||
              HasShapes(*child));
    });
  }

  void Write(std::string_view piece, const HtmlContext& context) {
    const Sight sight = context.style.sight();
    if (context.backdrop != nullptr && sight == Sight::kSeen) {
      ink_[context.backdrop][IsLight(context.style.look.ink) ? 1 : 0] += base::Trim(piece).size();
    }
    text_->SetParagraph(context.paragraph);
    text_->SetPurpose(context.purpose());
    context.verbatim ? text_->Append(piece, sight) : text_->AppendWords(piece, sight);
  }

  [[gnu::noinline]] static CssElement Describe(const GumboElement& element) {
    CssElement self{.keys = {TagName(element)}};
    if (const std::string_view id = HtmlAttribute(element, "id"); !id.empty()) {
      self.keys.push_back("#" + base::LowerAscii(id));
    }
    for (std::string_view classes = HtmlAttribute(element, "class"); !classes.empty();) {
      self.keys.push_back("." + base::LowerAscii(base::TakeUntil(classes, base::kAsciiSpace)));
    }
    for (const void* entry : std::span(element.attributes.data, element.attributes.length)) {
      const auto* attribute = static_cast<const GumboAttribute*>(entry);
      self.attributes.emplace_back(attribute->name, attribute->value);
    }
    return self;
  }

  TextBuilder* text_;
  StyleSheet sheet_;
  bool links_styles_ = false;
  bool has_pictures_ = false;  // As backgrounds.
  InkOnPictures ink_;
  InkOnPictures ink_known_;  // From a first reading of the page.
};

std::string DeclaredEncoding(std::string_view bytes) {
  const std::string head = base::LowerAscii(bytes.substr(0, 4096));
  const std::string_view key = head.starts_with("<?xml") ? "encoding=" : "charset=";
  const size_t at = head.find(key);
  if (at == std::string::npos) return "";
  std::string_view value = base::TrimStart(std::string_view(head).substr(at + key.size()), "\"' ");
  return std::string(base::TakeUntil(value, "\"'; />"));
}

// Gumbo takes time in the square of the depth, so a page that plainly goes too deep is refused
// before it is parsed. Blocks of these kinds end only with their own end tag, while any other tag
// may end the inline elements before it.
bool IsPlainlyTooDeep(std::string_view html) {
  // The slack is for tags in scripts and comments, and for end tags that were left out.
  constexpr int kMaxPlainDepth = 5 * kMaxMarkupDepth;
  int blocks = 0;
  int inlines = 0;
  for (size_t at = 0; (at = html.find('<', at)) != std::string_view::npos;) {
    std::string_view tag = html.substr(++at, 12);
    const int step = tag.starts_with('/') ? -1 : 1;
    tag = base::TrimStart(tag, "/");
    const std::string_view name = base::TakeUntil(tag, " >\n");
    const bool is_inline = base::IsOneOf(name, {"span", "font", "b", "i", "u", "em", "strong"});
    inlines = is_inline ? std::max(0, inlines + step) : 0;
    if (base::IsOneOf(name, {"div", "blockquote", "ul", "ol", "table", "section"})) {
      blocks = std::max(0, blocks + step);
    }
    if (blocks + inlines > kMaxPlainDepth) return true;
  }
  return false;
}

}  // namespace

std::string DecodeHtml(std::string bytes, const std::string& encoding, TextBuilder& text) {
  const std::string declared = DeclaredEncoding(bytes);
  std::string remark;
  std::string html = encoding::DecodeText(std::move(bytes), encoding, declared, remark);
  text.Remark(std::move(remark));
  return html;
}

std::string CloseEmptyElements(std::string_view xhtml) {
  std::string html;
  for (size_t end = 0; (end = xhtml.find("/>")) != std::string_view::npos;) {
    const size_t start = xhtml.find_last_of("<>", end);
    std::string_view tag =
        start == std::string_view::npos || xhtml[start] == '>' ? "" : xhtml.substr(start + 1);
    const std::string_view name = base::TakeUntil(tag, " \t\r\n/");
    html += xhtml.substr(0, end);
    // Void elements ignore an end tag, except that </br> counts as another break.
    html += name.empty() || name == "br" ? "/>" : absl::StrCat("></", base::Absl(name), ">");
    xhtml.remove_prefix(end + 2);
  }
  return html += xhtml;
}

void AppendHtml(std::string_view html, TextBuilder& text) {
  if (!text.MayEnter(IsPlainlyTooDeep(html) ? kMaxMarkupDepth + 1 : 0)) return;
  PageReader(text).Read(*ParseHtml(html)->root);
}

std::string HtmlEntity(std::string_view name) {
  const std::string reference = absl::StrCat("&", base::Absl(name), ";");
  const std::string page = "<pre>." + reference;
  const std::string text = TextInside(*ParseHtml(page)->root).substr(1);
  // What is left of a name that only begins like a known one ends with the semicolon.
  return text.size() > 1 && text.ends_with(';') ? "" : text;
}

absl::StatusOr<Extract> ExtractHtml(std::string bytes, const std::string& encoding) {
  TextBuilder text;
  std::string html = DecodeHtml(std::move(bytes), encoding, text);
  if (html.starts_with("<?xml")) html = CloseEmptyElements(html);
  AppendHtml(html, text);
  return std::move(text).Finish();
}

}  // namespace reprise::io::formats
