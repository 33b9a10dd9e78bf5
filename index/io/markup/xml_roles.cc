#include "index/io/markup/xml_roles.h"

#include <span>

#include "index/base/ascii.h"
#include "index/io/formats/xml.h"

namespace reprise::io::markup {
namespace {

struct XmlNames {
  XmlRole role;
  std::string_view names;
};

constexpr XmlNames kOfAnyVocabulary[] = {
    {XmlRole::kInline,
     "b i u em strong span sub sup italic bold emphasis hi mi mn mo mrow msub msup msubsup"},
    {XmlRole::kLine, "br li"},
    {XmlRole::kParagraph, "p para paragraph"},
    {XmlRole::kHeading, "title h1 h2 h3 h4"},
    {XmlRole::kVerbatim, "pre"},
    {XmlRole::kQuotation, "blockquote"},
    {XmlRole::kNote, "footnote"},
    {XmlRole::kTable, "table"},
    {XmlRole::kRow, "tr"},
    {XmlRole::kCell, "td th"},
};

constexpr XmlNames kOfJats[] = {
    {XmlRole::kInline,
     "sc underline monospace ext-link xref named-content styled-content inline-formula math"},
    {XmlRole::kLine, "break list-item ref verse-line def-item"},
    {XmlRole::kParagraph, "sec list fig table-wrap caption boxed-text disp-formula"},
    {XmlRole::kVerbatim, "preformat code"},
    {XmlRole::kQuotation, "disp-quote"},
    {XmlRole::kNote, "fn"},
    {XmlRole::kFields, "element-citation citation nlm-citation name person-group"},
    {XmlRole::kChoice, "alternatives citation-alternatives name-alternatives"},
    {XmlRole::kMetadata,
     "front front-stub book-meta book-part-meta collection-meta processing-meta"},
    {XmlRole::kShown, "title-group book-title-group abstract trans-abstract notes"},
    {XmlRole::kLeftOut, "object-id pub-id alt-title annotation permissions"},
};

constexpr XmlNames kOfTei[] = {
    {XmlRole::kInline,
     "ref emph term foreign title name persName placeName add unclear supplied c g seg"},
    {XmlRole::kLine, "l lb item bibl speaker"},
    {XmlRole::kParagraph, "div lg sp ab list figure"},
    {XmlRole::kHeading, "head"},
    {XmlRole::kQuotation, "quote epigraph"},
    {XmlRole::kQuoted, "q"},
    {XmlRole::kNote, "note"},
    {XmlRole::kRow, "row"},
    {XmlRole::kCell, "cell"},
    {XmlRole::kFields, "s biblStruct analytic monogr imprint"},
    {XmlRole::kChoice, "choice app"},
    {XmlRole::kMetadata, "teiHeader"},
    {XmlRole::kShown, "abstract"},
    {XmlRole::kLeftOut, "del fw"},
    {XmlRole::kBinary, "binaryObject"},
};

constexpr XmlNames kOfDocBook[] = {
    {XmlRole::kInline, "link ulink literal phrase superscript subscript code"},
    {XmlRole::kLine, "listitem term member"},
    {XmlRole::kParagraph, "simpara section itemizedlist orderedlist variablelist"},
    {XmlRole::kVerbatim, "programlisting screen literallayout synopsis"},
    {XmlRole::kQuotation, "epigraph"},
    {XmlRole::kQuoted, "quote"},
    {XmlRole::kTable, "informaltable"},
    {XmlRole::kRow, "row"},
    {XmlRole::kCell, "entry"},
    {XmlRole::kFields, "biblioentry author personname"},
    {XmlRole::kMetadata, "info articleinfo bookinfo chapterinfo refentryinfo artheader"},
    {XmlRole::kShown, "title subtitle abstract"},
    {XmlRole::kLeftOut, "indexterm remark titleabbrev"},
};

constexpr XmlNames kOfFictionBook[] = {
    {XmlRole::kQuotation, "cite epigraph"}, {XmlRole::kMetadata, "description"},
    {XmlRole::kShown, "annotation"},        {XmlRole::kLeftOut, "stylesheet"},
    {XmlRole::kBinary, "binary"},
};

std::span<const XmlNames> NamesOfVocabulary(pugi::xml_node root) {
  const std::string_view name = formats::LocalName(root);
  if (base::IsOneOf(name, {"TEI", "TEI.2", "teiCorpus"})) return kOfTei;
  if (name == "FictionBook") return kOfFictionBook;
  if (base::IsOneOf(name, {"pmc-articleset", "book-part-wrapper"}) ||
      !formats::Child(root, "book-meta").empty() ||
      (name == "article" && (!formats::Child(root, "front").empty() ||
                             !formats::Child(formats::Child(root, "body"), "sec").empty()))) {
    return kOfJats;
  }
  const bool has_paragraphs =
      base::IsOneOf(name, {"article", "book", "chapter", "section", "sect1", "refentry", "part",
                           "appendix", "preface", "set"}) &&
      !root.find_node([](pugi::xml_node node) {
             return base::IsOneOf(formats::LocalName(node), {"para", "simpara"});
           })
           .empty();
  if (has_paragraphs) return kOfDocBook;
  return {};
}

}  // namespace

XmlVocabulary::XmlVocabulary(pugi::xml_node root) {
  const std::span<const XmlNames> own = NamesOfVocabulary(root);
  is_known_ = !own.empty();
  for (const std::span<const XmlNames> table : {own, std::span<const XmlNames>(kOfAnyVocabulary)}) {
    for (auto [role, names] : table) {
      while (!names.empty()) roles_.emplace(base::TakeUntil(names, " "), role);
    }
  }
}

XmlRole XmlVocabulary::RoleOf(pugi::xml_node element) const {
  const std::string_view name = formats::LocalName(element);
  if (is_known_) {
    // The numbers of notes, which a word processor's file has no text for.
    if (name == "xref" &&
        base::IsOneOf(formats::Attribute(element, "ref-type"), {"fn", "table-fn"}))
      return XmlRole::kLeftOut;
    if (name == "label" && formats::LocalName(element.parent()) == "fn") return XmlRole::kLeftOut;
    // TEI's line break inside a word.
    if (formats::Attribute(element, "break") == "no") return XmlRole::kInline;
  }
  const auto found = roles_.find(name);
  if (found == roles_.end()) return XmlRole::kUnknown;
  // Among elements that are not known, "b" or "u" may as well name a field.
  const bool is_doubtful = !is_known_ && found->second == XmlRole::kInline &&
                           !roles_.contains(formats::LocalName(element.parent()));
  return is_doubtful ? XmlRole::kUnknown : found->second;
}

}  // namespace reprise::io::markup
