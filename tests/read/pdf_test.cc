#include <algorithm>

#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"
#include "tests/read/reading.h"

namespace reprise::io::reader {
namespace {

// A file with one page for each content stream.
std::string Pdf(const Strings& contents, const std::string& page_entries = "",
                const std::string& resources = "") {
  Strings objects = {"<</Type/Catalog/Pages 2 0 R>>", "",
                     "<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>"};
  std::string kids;
  for (const std::string& content : contents) {
    objects.push_back(
        absl::StrCat("<</Length ", content.size(), ">>stream\n", content, "\nendstream"));
    objects.push_back(absl::StrCat("<</Type/Page/Parent 2 0 R/MediaBox[0 0 612 792]/Contents ",
                                   objects.size(), " 0 R/Resources<</Font<</F 3 0 R>>", resources,
                                   ">>", page_entries, ">>"));
    absl::StrAppend(&kids, objects.size(), " 0 R ");
  }
  objects[1] = absl::StrCat("<</Type/Pages/Kids[", kids, "]/Count ", contents.size(), ">>");
  std::string file = "%PDF-1.4\n";
  std::string table = absl::StrCat("xref\n0 ", objects.size() + 1, "\n0000000000 65535 f \n");
  for (size_t i = 0; i < objects.size(); ++i) {
    absl::StrAppendFormat(&table, "%010d 00000 n \n", file.size());
    absl::StrAppend(&file, i + 1, " 0 obj\n", objects[i], "\nendobj\n");
  }
  return absl::StrCat(file, table, "trailer<</Size ", objects.size() + 1,
                      "/Root 1 0 R>>\nstartxref\n", file.size(), "\n%%EOF\n");
}

std::string Draw(double x, double y, const std::string& text, int size = 10) {
  return absl::StrCat("BT/F ", size, " Tf ", x, " ", y, " Td(", text, ")Tj ET\n");
}

std::string DrawLines(double x, const Strings& lines, double top = 700) {
  std::string content;
  for (size_t i = 0; i < lines.size(); ++i) content += Draw(x, top - 12.0 * i, lines[i]);
  return content;
}

std::string PageText(const std::string& content) { return TextOf("", Pdf({content})); }

TEST(Pdf, ColumnsAreReadInTurnHoweverTheyWereDrawn) {
  Strings left;
  Strings right;
  Strings rows;
  for (int i = 0; i < 6; ++i) {
    left.push_back(absl::StrCat("left column, line number ", i));
    right.push_back(absl::StrCat("right column, line number ", i));
    rows.push_back(Draw(72, 700 - 12 * i, left[i]) + Draw(220, 700 - 12 * i, right[i]));
  }
  const std::string title = Draw(130, 730, "A title that runs across both of them");
  const std::string expected = "A title that runs across both of them\n\n" +
                               absl::StrJoin(left, "\n") + "\n" + absl::StrJoin(right, "\n");
  EXPECT_EQ(PageText(title + DrawLines(72, left) + DrawLines(220, right)), expected);
  EXPECT_EQ(PageText(DrawLines(220, right) + DrawLines(72, left) + title), expected);
  EXPECT_EQ(PageText(title + absl::StrJoin(rows, "")), expected);
  std::reverse(rows.begin(), rows.end());
  EXPECT_EQ(PageText(absl::StrJoin(rows, "") + title), expected);
}

TEST(Pdf, TextOffThePaperIsHiddenUnlessItsLineStartsOnIt) {
  const std::string last = Draw(72, 600, "seen");
  for (const auto& [x, y] : {std::pair(2000, 700), {-900, 700}, {72, 2000}, {72, -900}}) {
    EXPECT_EQ(PageText(Draw(x, y, "away") + last), "seen\n\n[away]") << x << " " << y;
  }
  const std::string overlong(300, 'w');
  EXPECT_TRUE(PageText(Draw(72, 700, overlong) + last).starts_with(overlong + "\n"));
}

TEST(Pdf, UnpaintedTextOverAnInlinePictureIsThatOfAScan) {
  const std::string layer = "3 Tr " + Draw(72, 700, "scanned");
  const std::string picture = "q 612 0 0 792 0 0 cm BI/W 1/H 1/BPC 8/CS/G ID x EI Q ";
  EXPECT_EQ(TextOf("", Pdf({layer, Draw(72, 500, "typed")})), "typed\n\n[scanned]");
  EXPECT_EQ(TextOf("", Pdf({picture + layer, Draw(72, 500, "typed")})), "scanned\ntyped");
}

TEST(Pdf, TheOutermostActualTextStands) {
  EXPECT_EQ(PageText("BT/F 12 Tf 72 680 Td/Span<</ActualText(outer)>>BDC(a)Tj"
                     "/Span<</ActualText(inner)>>BDC(b)Tj EMC(c)Tj EMC ET"),
            "outer");
}

TEST(Pdf, TablesAreReadByRowAndCell) {
  EXPECT_EQ(PageText(Draw(72, 700, "Crews") + Draw(200, 700, "Arrivals") + Draw(72, 688, "Local") +
                     Draw(200, 688, "4120")),
            "Crews\tArrivals\nLocal\t4120");
  std::string content;
  Strings lines;
  for (int cell = 0; cell < 4; ++cell) {
    const Strings own = {absl::StrCat("cell ", cell, " has a first line"), "and then a second one"};
    content += DrawLines(cell % 2 == 0 ? 72 : 300, own, cell < 2 ? 700 : 676);
    lines.insert(lines.end(), own.begin(), own.end());
  }
  EXPECT_EQ(PageText(content), absl::StrJoin(lines, "\n"));
}

TEST(Pdf, HyphensAtLineEndsAreJudged) {
  EXPECT_EQ(PageText(DrawLines(72, {"an inter-", "national, well-", "known, Anglo-", "Saxon, pre-",
                                    "and post-war sea-", "wall; a sea-wall of 1850-", "1860"})),
            "an international, well-known, Anglo-Saxon, pre-\nand post-war sea-wall; a sea-wall of "
            "1850-\n1860");
}

TEST(Pdf, WordsAreFoundFromGaps) {
  EXPECT_EQ(PageText("BT/F 10 Tf 72 700 Td[(T)80(ide)-280(clo)-20(ck)]TJ ET"), "Tide clock");
  EXPECT_EQ(PageText("2 Tc " + Draw(72, 700, "spaced out title")), "spaced out title");
  EXPECT_EQ(PageText(Draw(72, 700, "bold will do") + Draw(72.3, 700, "bold will do")),
            "bold will do");
  EXPECT_EQ(PageText("BT/F 10 Tf 72 700 Td[(\\256ne caf)-110(\\302)443(e)]TJ ET"), "fine café");
  EXPECT_EQ(PageText("/Span<</ActualText(tide)>>BDC " + Draw(72, 700, "xx") + "EMC"), "tide");
}

TEST(Pdf, ATurnedPageReadsTheSame) {
  for (const char* turn : {"/Rotate 90", "/Rotate 180", "/Rotate 270"}) {
    EXPECT_EQ(TextOf("", Pdf({DrawLines(72, {"the tide", "clock"})}, turn)), "the tide\nclock")
        << turn;
  }
}

TEST(Pdf, PagesAreNumberedAndRunningHeadsDropped) {
  const auto page = [](const std::string& number, const Strings& lines) {
    return Draw(72, 750, "Marchetti " + number) + Draw(300, 40, number) + DrawLines(72, lines);
  };
  const Reading reading =
      ReadBytes("a", Pdf({page("1", {"caf\\361", "the har-"}), page("2", {"bour", "clock"}), "",
                          page("4", {"last", "page"})}));
  ASSERT_EQ(reading.records, Strings{"a=cafæ\nthe harbour\nclock\nlast\npage"});
  EXPECT_EQ(reading.documents[0].layout.page_starts, (std::vector<uint32_t>{0, 12, 23, 23}));
}

TEST(Pdf, AThousandPagesAreRead) {
  Strings pages;
  for (int i = 1; i <= 1000; ++i) pages.push_back(Draw(72, 750, absl::StrCat("this is page ", i)));
  const Document thesis = ReadBytes("a", Pdf(pages)).documents.at(0);
  ASSERT_EQ(thesis.layout.page_starts.size(), 1000U);
  EXPECT_EQ(thesis.text.substr(thesis.layout.page_starts[499], 17), "this is page 500\n");
}

TEST(Pdf, WhiteIsHiddenOnlyOnWhite) {
  EXPECT_EQ(PageText("60 690 90 30 re f 1 g " + Draw(72, 700, "seen") + Draw(200, 700, "not seen")),
            "seen\n\n[not seen]");
}

TEST(Pdf, ScansAreNamedUnlessOcrHasReadThem) {
  const std::string picture = "q 612 0 0 792 0 0 cm BI/W 1/H 1/BPC 8/CS/G ID x EI Q ";
  const std::string words = "these words were read from a scan by OCR";
  EXPECT_TRUE(Says(TextOf("a.pdf", Pdf({picture})), "a.pdf: a PDF with no text, such as a scan"));
  const Reading partly = ReadBytes("a", Pdf({picture + "3 Tr " + Draw(72, 700, words), picture}));
  EXPECT_EQ(partly.records, Strings{"a=" + words});
  EXPECT_TRUE(Says(partly.warnings, "page 2 of 2: it has a picture"));
}

}  // namespace
}  // namespace reprise::io::reader
