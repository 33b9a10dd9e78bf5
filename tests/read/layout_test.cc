// Block quotations, and hidden text that has an ordinary purpose, in each format.

#include "index/io/office/office.h"
#include "index/io/office/ooxml/ooxml.h"
#include "tests/read/reading.h"
#include "tests/support/status.h"

namespace reprise::io::reader {
namespace {

constexpr char kOwnWords[] = "These are the writer’s own words.";

Strings Stretches(const formats::Extract& extract, const std::vector<Layout::Range>& ranges) {
  Strings stretches;
  for (const auto [start, end] : ranges) {
    const base::ByteRange bytes = base::OffsetConverter(extract.text).ToBytes({start, end});
    stretches.push_back(extract.text.substr(bytes.begin, bytes.end - bytes.begin));
  }
  return stretches;
}

Strings Quoted(const absl::StatusOr<formats::Extract>& extract) {
  EXPECT_TRUE(extract.ok()) << extract.status();
  return extract.ok() ? Stretches(*extract, extract->layout.quotations) : Strings{};
}

std::string Formatted(const std::string& text, const std::string& properties = "") {
  return "<w:p><w:pPr>" + properties + "</w:pPr><w:r><w:t>" + text + "</w:t></w:r></w:p>";
}

absl::StatusOr<formats::Extract> FromWord(const std::string& body) {
  formats::Package package = {
      {"word/document.xml", "<w:document><w:body>" + body + "</w:body></w:document>"},
      {"word/styles.xml",
       "<w:styles><w:style w:styleId='a3'><w:name w:val='Intense Quote'/></w:style>"
       "<w:style w:styleId='Mine'><w:basedOn w:val='a3'/></w:style></w:styles>"}};
  return office::ooxml::ExtractPackage(package);
}

TEST(BlockQuotations, WordHasStylesAndIndents) {
  for (const char* properties :
       {"<w:pStyle w:val='Quote'/>", "<w:pStyle w:val='Zitat'/>", "<w:pStyle w:val='Mine'/>",
        "<w:ind w:left='720'/>", "<w:ind w:start='1cm' w:firstLine='720'/>"}) {
    EXPECT_EQ(Quoted(FromWord(Formatted(kOwnWords) + Formatted("one", properties) +
                              Formatted("two", properties) + Formatted(kOwnWords))),
              Strings{"one\n\ntwo"})
        << properties;
  }
}

TEST(BlockQuotations, OtherIndentsAreNone) {
  const std::string indent = "<w:ind w:left='720'/>";
  for (const std::string& paragraph :
       {Formatted("a", "<w:ind w:firstLine='720'/>"),
        Formatted("a", "<w:ind w:left='720' w:hanging='720'/>"),
        Formatted("a", indent + "<w:numPr><w:numId w:val='1'/></w:numPr>"),
        Formatted("a", indent + "<w:pStyle w:val='Heading2'/>"), Formatted("1. a", indent),
        "<w:tbl><w:tr><w:tc>" + Formatted("a", indent) + "</w:tc></w:tr></w:tbl>",
        Repeat(Formatted(kOwnWords, indent), 6)}) {
    EXPECT_EQ(Quoted(FromWord(Formatted(kOwnWords) + paragraph)), Strings{}) << paragraph;
  }
}

TEST(BlockQuotations, OpenDocumentAndRtfHaveThemToo) {
  EXPECT_EQ(
      Quoted(office::ExtractFlatDocument(
          "<d><automatic-styles><style name='P1' parent-style-name='Quotations'/>"
          "<style name='Quotations'/><style name='P2'><paragraph-properties margin-left='1cm'/>"
          "</style></automatic-styles><body><p style-name='P1'>one</p><p>own words</p>"
          "<p style-name='P2'>two</p><list><p style-name='P2'>item</p></list></body></d>")),
      (Strings{"one", "two"}));
  EXPECT_EQ(
      Quoted(office::ExtractRtf(
          R"({\rtf1{\stylesheet{\s0 Normal;}{\s5\sbasedon0 Quote;}{\s6\sbasedon5 Mine;}})"
          R"(\pard\s6 one\par\pard own words\par\pard\li720 two\par\pard\li720\fi-360 item})")),
      (Strings{"one", "two"}));
}

TEST(BlockQuotations, HtmlAndMarkdownHaveThemToo) {
  EXPECT_EQ(Quoted(formats::ExtractHtml(
                "<blockquote><p>one<ul><li>é</ul></blockquote><div style='margin-left:200px'>"
                "<p>own words<p style='margin:0 0 0 36pt'>two<p>more<p class=MsoQuote>three",
                "")),
            (Strings{"one\n\né", "two", "three"}));
  EXPECT_EQ(Quoted(formats::ExtractMarkdown("own\n\n> one\ntwo\n\n    code\n", "")),
            Strings{"one two"});
}

// Whether all that a page hides is harmless. Then, and only then, there is no warning.
bool HidesHarmlessly(const std::string& page) {
  const formats::Extract extract = test_support::Must(formats::ExtractHtml(
      "<style>.sr-only { position: absolute; left: -9999px } .off { display: none }</style>" + page,
      ""));
  EXPECT_EQ(extract.layout.hidden.size(), 1U) << page;
  const bool harmless =
      Stretches(extract, extract.layout.harmless) == Stretches(extract, extract.layout.hidden);
  EXPECT_EQ(extract.remarks.empty(), harmless) << page;
  return harmless;
}

TEST(HarmlessHiddenText, APagesControlsAre) {
  for (const char* page :
       {"<nav hidden><a href=/>Home</a> <a href=/a>About</a></nav><p>text",
        "<ul><li>Shop<ul class=off><li><a href=/a>Boats</a><li><a href=/b>Nets</a></ul></ul>",
        ("<p>text<div role=dialog class=off><p>We use cookies to learn which of our pages are "
         "read, "
         "and for nothing else at all.<button>OK</button></div>"),
        "<p>See <a href=/t>the tables<span class=sr-only> (new tab)</span></a> for more.",
        "<div class=off>Loading</div><p>text"}) {
    EXPECT_TRUE(HidesHarmlessly(page)) << page;
  }
}

TEST(HarmlessHiddenText, NoLabelCoversATrick) {
  for (const std::string& page :
       Strings{"<p>ma<span class=sr-only>x</span>rsh", "<p><span class=sr-only>“</span>text",
               "<p>" + Repeat("word <span class=sr-only>filler</span> ", 20),
               "<p>text<nav hidden>" + Repeat("<p>" + Repeat("word ", 20), 20),
               "<p>text<div hidden>" + Repeat("<div>some words</div>", 200),
               "<h2 hidden>References</h2><p>text", "<p>text<p style='color:white'>filler"}) {
    EXPECT_FALSE(HidesHarmlessly(page)) << page;
  }
}

TEST(HarmlessHiddenText, WordsIndexEntriesAre) {
  const formats::Extract extract = test_support::Must(FromWord(
      "<w:p>" +
      Repeat("<w:r><w:t>mud</w:t></w:r><w:r><w:rPr><w:vanish/></w:rPr><w:t> XE \"mud\" </w:t></w:r>"
             "<w:r><w:t> and </w:t></w:r>",
             20) +
      "</w:p>"));
  EXPECT_EQ(Stretches(extract, extract.layout.harmless), Stretches(extract, extract.layout.hidden));
  EXPECT_EQ(extract.layout.harmless.size(), 1U);
  EXPECT_EQ(extract.remarks, Strings{});
}

}  // namespace
}  // namespace reprise::io::reader
