#include "index/io/markup/xml_document.h"

#include <algorithm>
#include <new>

#include "absl/strings/escaping.h"
#include "index/base/ascii.h"
#include "index/base/quote.h"
#include "index/base/utf8.h"
#include "index/io/encoding/encoding.h"
#include "index/io/formats/css.h"
#include "index/io/formats/html.h"
#include "index/io/formats/prose.h"
#include "index/io/formats/xml.h"
#include "index/io/markup/latex.h"
#include "index/io/markup/xml_entities.h"
#include "index/io/markup/xml_roles.h"

namespace reprise::io::markup {
namespace {

using formats::Gap;

bool HasOwnText(pugi::xml_node element) {
  return std::ranges::any_of(element.children(), [](pugi::xml_node child) {
    return formats::IsText(child) && !base::Trim(child.value()).empty();
  });
}

// Feeds and exports carry web pages as escaped text.
bool IsEscapedHtml(std::string_view value) {
  return std::ranges::any_of(
      std::initializer_list<std::string_view>{"</p>", "</div>", "</span>", "</a>", "</li>", "</td>",
                                              "</b>", "</strong>", "</em>", "<br>", "<br/>",
                                              "<br />", "<p>"},
      [&](std::string_view tag) { return base::Contains(value, tag); });
}

// The file in a long run of base64, or nothing.
std::optional<std::string> EncodedFile(std::string_view value) {
  constexpr size_t kLongerThanAnyWord = 60;
  constexpr size_t kSmallestFile = 256;
  value = base::Trim(value);
  const std::string_view start = value.substr(0, kLongerThanAnyWord);
  // A sequence of DNA or protein has letters of one case.
  const bool fits = value.size() >= kSmallestFile &&
                    start.find_first_of(base::kAsciiSpace) == std::string_view::npos &&
                    std::ranges::any_of(start, absl::ascii_isupper) &&
                    std::ranges::any_of(start, absl::ascii_islower) &&
                    value.find_first_of("0123456789") != std::string_view::npos;
  std::string bytes;
  return fits && absl::Base64Unescape(base::Absl(value), &bytes) ? std::optional(std::move(bytes))
                                                                 : std::nullopt;
}

// Of the children of a choice, the one that an edition would print.
pugi::xml_node Chosen(pugi::xml_node choice) {
  for (const std::string_view name :
       {"corr", "reg", "expan", "lem", "math", "table", "mixed-citation", "tex-math"}) {
    if (const pugi::xml_node child = formats::Child(choice, name)) return child;
  }
  return choice.find_child([](pugi::xml_node child) {
    return child.type() == pugi::node_element && !child.first_child().empty();
  });
}

Gap GapAroundElement(XmlRole role, bool beside_text) {
  switch (role) {
    case XmlRole::kLine:
      return Gap::kLine;
    case XmlRole::kParagraph:
    case XmlRole::kShown:
    case XmlRole::kTable:
      return Gap::kParagraph;
    case XmlRole::kHeading:
    case XmlRole::kVerbatim:
    case XmlRole::kQuotation:
      return beside_text ? Gap::kSpace : Gap::kParagraph;
    case XmlRole::kUnknown:
      return beside_text ? Gap::kNone : Gap::kLine;
    default:
      return Gap::kNone;
  }
}

class XmlReader {
 public:
  XmlReader(pugi::xml_node root, formats::TextBuilder& text) : vocabulary_(root), text_(text) {}

  // What an element takes over from those around it.
  struct Context {
    formats::Look look;
    formats::ParagraphFormat paragraph;
    bool verbatim = false;
    bool in_metadata = false;
    bool in_fields = false;
    int depth = 0;
  };

  void VisitChildren(pugi::xml_node node, const Context& context, bool is_running_text) {
    if (!text_.MayEnter(context.depth)) return;
    const bool has_text = HasOwnText(node);
    for (const pugi::xml_node child : node) {
      if (formats::IsText(child) && !context.in_metadata) Write(child.value(), node, context);
      if (child.type() != pugi::node_element) continue;
      // Two fields of a reference need a space between them, even where others have punctuation.
      const bool follows_element =
          child.previous_sibling().type() == pugi::node_element &&
          vocabulary_.RoleOf(child) == XmlRole::kUnknown &&
          vocabulary_.RoleOf(child.previous_sibling()) == XmlRole::kUnknown;
      if (follows_element || (context.in_fields && !has_text)) text_.Add(Gap::kSpace);
      Visit(child, context, has_text || is_running_text || context.in_fields);
    }
  }

 private:
  void Visit(pugi::xml_node element, Context context, bool beside_text) {
    const XmlRole role = vocabulary_.RoleOf(element);
    if (VisitLeaf(element, role, context)) return;
    Enter(element, role, beside_text, context);
    if (context.in_metadata) return VisitChildren(element, context, false);
    const Gap gap = GapAroundElement(role, beside_text);
    if (role == XmlRole::kNote) text_.BeginNote();
    if (gap != Gap::kNone) text_.Add(gap);
    if (role == XmlRole::kQuoted) Write("“", element, context);
    if (role == XmlRole::kChoice) {
      if (const pugi::xml_node chosen = Chosen(element)) Visit(chosen, context, true);
    } else {
      VisitChildren(element, context,
                    role == XmlRole::kInline || (beside_text && role == XmlRole::kUnknown));
    }
    if (role == XmlRole::kQuoted) Write("”", element, context);
    if (gap != Gap::kNone) text_.Add(gap);
    if (role == XmlRole::kNote) text_.EndNote();
    if (role == XmlRole::kCell) text_.EndCell();
    if (role == XmlRole::kRow) text_.EndRow();
    if (role == XmlRole::kTable) text_.EndTable();
  }

  // Returns false for an element whose children are to be read. This and Enter() are not inlined,
  // as their caller recurses deeply.
  [[gnu::noinline]] bool VisitLeaf(pugi::xml_node element, XmlRole role, const Context& context) {
    const std::string_view name = formats::LocalName(element);
    if (name == "include" && !formats::Attribute(element, "href").empty()) {
      text_.Remark(absl::StrCat(
          "it includes ", base::Quoted(base::RepairUtf8(formats::Attribute(element, "href"))),
          ", whose text is not read as a part of it; check the whole folder"));
    }
    if (role == XmlRole::kBinary) {
      if (const std::optional<std::string> file = EncodedFile(element.child_value()))
        text_.AddPicture(*file);
      return true;
    }
    if (name == "tex-math" && !context.in_metadata) {
      if (const auto formula = ExtractLatex(element.text().get(), "UTF-8"); formula.ok())
        Write(formula->text, element, context);
      return true;
    }
    if (vocabulary_.is_known()) return role == XmlRole::kLeftOut;
    for (const pugi::xml_attribute attribute : element.attributes()) {
      if (!formats::IsProse(attribute.value())) continue;
      text_.Add(Gap::kLine);
      Write(attribute.value(), element, context);
      text_.Add(Gap::kLine);
    }
    return false;
  }

  [[gnu::noinline]] static void Enter(pugi::xml_node element, XmlRole role, bool beside_text,
                                      Context& context) {
    ++context.depth;
    if (role == XmlRole::kMetadata || role == XmlRole::kShown)
      context.in_metadata = role == XmlRole::kMetadata;
    context.verbatim |= role == XmlRole::kVerbatim;
    context.in_fields |= role == XmlRole::kFields;
    if (role == XmlRole::kNote) context.paragraph = {};
    if (role == XmlRole::kQuotation) context.paragraph.role = formats::ParagraphRole::kQuotation;
    if ((role == XmlRole::kHeading || role == XmlRole::kVerbatim) && !beside_text &&
        !context.paragraph.role) {
      context.paragraph.role = formats::ParagraphRole::kOther;
    }
    // JATS and TEI may style text with CSS.
    if (const std::string_view css = formats::Attribute(element, "style");
        base::Contains(css, ":")) {
      const formats::CssStyle style =
          formats::StyleSheet().StyleOf({}, {.look = context.look}, "", css);
      context.look = style.look;
      if (style.sight() == formats::Sight::kGone) context.look.vanished = true;
      if (style.sight() == formats::Sight::kBlank) context.look.ink = formats::kTransparent;
    }
  }

  void Write(std::string_view value, pugi::xml_node element, const Context& context) {
    if (!vocabulary_.is_known() && !context.verbatim) {
      if (IsEscapedHtml(value)) return formats::AppendHtml(base::RepairUtf8(value), text_);
      if (std::optional<std::string> file = EncodedFile(value)) {
        const std::string_view name = formats::Attribute(element, "name");
        return text_.AddAttachment(name.empty() ? formats::LocalName(element) : name,
                                   *std::move(file));
      }
    }
    text_.SetParagraph(context.paragraph);
    context.verbatim ? text_.Append(value, context.look.sight())
                     : text_.AppendWords(value, context.look.sight());
  }

  XmlVocabulary vocabulary_;
  formats::TextBuilder& text_;
};

}  // namespace

absl::StatusOr<formats::Extract> ExtractXml(std::string bytes, const std::string& encoding) {
  formats::TextBuilder text;
  std::string decoded = formats::DecodeHtml(std::move(bytes), encoding, text);
  std::ranges::replace(decoded, '\0', ' ');
  ASSIGN_OR_RETURN(const std::string xml, ExpandEntities(decoded, text));
  pugi::xml_document document;
  // As a fragment, it may have several roots and text between them.
  const pugi::xml_parse_result result = document.load_buffer(
      xml.data(), xml.size(), pugi::parse_default | pugi::parse_ws_pcdata | pugi::parse_fragment,
      pugi::encoding_utf8);
  if (result.status == pugi::status_out_of_memory) throw std::bad_alloc();
  if (!result) {
    const std::string_view before = std::string_view(xml).substr(0, result.offset);
    return absl::InvalidArgumentError(
        absl::StrCat("damaged: not well-formed XML in line ", 1 + std::ranges::count(before, '\n'),
                     " (", base::LowerAscii(result.description()),
                     "); repair it, or read it with --input-format html or text"));
  }
  XmlReader(document.document_element(), text).VisitChildren(document, {}, false);
  absl::StatusOr<formats::Extract> extract = std::move(text).Finish();
  if (extract.status() != formats::NoText()) return extract;
  return absl::InvalidArgumentError(
      "no text: it has only XML's tags, or points to other files; read the tags with "
      "--input-format text");
}

}  // namespace reprise::io::markup
