#include "tests/read/reading.h"
#include "tests/support/temp_dir.h"

namespace reprise::io::reader {
namespace {

std::string WordRun(const std::string& text, const std::string& properties = "") {
  return "<w:r><w:rPr>" + properties + "</w:rPr><w:t>" + text + "</w:t></w:r>";
}

std::string WordParagraph(const std::string& content) { return "<w:p>" + content + "</w:p>"; }

std::string Docx(const std::string& body, Files parts = {}) {
  parts.emplace_back("word/document.xml", "<w:document><w:body>" + body + "</w:body></w:document>");
  return TextOf("a.docx", Pack(parts));
}

TEST(Docx, JoinsRunsAndLeavesOutDeletionsAndFieldCodes) {
  EXPECT_EQ(
      Docx(WordParagraph(
               "<w:pPr><w:tabs><w:tab/></w:tabs><w:rPr><w:del/></w:rPr></w:pPr>" + WordRun("har") +
               "<w:del><w:r><w:delText>x</w:delText></w:r></w:del><w:r><w:softHyphen/></w:r>") +
           WordParagraph(
               "<w:ins>" + WordRun("bour") + "</w:ins>" + WordRun(" ") + "<w:moveFrom>" +
               WordRun("x") +
               "</w:moveFrom><w:r><w:instrText>PAGE</w:instrText>"
               "<w:sym w:font='Symbol' w:char='F061'/><w:sym w:font='Symbol' w:char='DA'/></w:r>")),
      "harbour α∨");
}

TEST(Docx, NotesAndTextBoxesFollowTheBodyOnce) {
  const std::string box = "<w:txbxContent>" + WordParagraph(WordRun("box")) + "</w:txbxContent>";
  const std::string mark = "<w:r><w:footnoteReference w:id='2'/></w:r>";
  EXPECT_EQ(
      Docx(WordParagraph(WordRun("a") + mark + "<mc:AlternateContent><mc:Choice>" + box +
                         "</mc:Choice><mc:Fallback>" + box +
                         "</mc:Fallback></mc:AlternateContent>" + WordRun(" b")),
           {{"word/footnotes.xml", "<w:footnotes><w:footnote w:id='1'>" + WordRun("unused") +
                                       "</w:footnote><w:footnote w:id='2'>" + WordRun("note") +
                                       mark + "</w:footnote></w:footnotes>"}}),
      "a b\n\nnote\n\nbox");
}

TEST(Docx, EveryWayOfHidingTextIsFlagged) {
  const Files styles = {{"word/styles.xml",
                         "<w:styles><w:style w:styleId='Base'><w:basedOn w:val='Quiet'/><w:rPr>"
                         "<w:color w:val='FFFFFF'/></w:rPr></w:style><w:style w:styleId='Quiet'>"
                         "<w:basedOn w:val='Base'/></w:style></w:styles>"}};
  for (const std::string properties :
       {"<w:vanish/>", "<w:color w:val='FFFFFF'/>", "<w:color w:val='fdfdfd'/>",
        "<w:sz w:val='2'/>", "<w:rStyle w:val='Quiet'/>",
        "<w14:textFill><w14:noFill/></w14:textFill>",
        "<w:color w:val='336699'/><w:shd w:val='clear' w:fill='336699'/>"}) {
    EXPECT_EQ(Docx(WordParagraph(WordRun("a ") + WordRun("sec", properties) +
                                 WordRun("ret", properties) + WordRun("b")),
                   styles),
              "a b\n\n[secret]")
        << properties;
  }
}

TEST(Docx, WhiteOnADarkCellIsSeen) {
  EXPECT_EQ(Docx("<w:tbl><w:tr><w:tc><w:tcPr><w:shd w:fill='1F3864'/></w:tcPr>" +
                 WordParagraph(WordRun("a", "<w:color w:val='FFFFFF'/>")) + "</w:tc><w:tc>" +
                 WordParagraph(WordRun("b", "<w:vanish w:val='0'/>")) + "</w:tc></w:tr></w:tbl>"),
            "a\tb");
}

TEST(Docx, EntitiesAreNeitherExpandedNorFetched) {
  const test_support::TempDir dir;
  const std::string document = "<!DOCTYPE d [<!ENTITY a 'lol'><!ENTITY b SYSTEM 'file://" +
                               dir.Write("private", "marks") + "'>]><w:document><w:body>" +
                               WordRun("&a; &b; &amp;") + "</w:body></w:document>";
  EXPECT_EQ(TextOf("", Pack({{"word/document.xml", document}})), "&a; &b; &");
}

TEST(Docx, WhatCannotBeReadIsNamed) {
  EXPECT_TRUE(Says(Docx("<w:p>"), "not well-formed XML"));
  EXPECT_TRUE(Says(Docx("<w:p/>"), "no text"));
  EXPECT_TRUE(Says(Docx(Repeat("<w:sdt>", 3000) + Repeat("</w:sdt>", 3000)), "nested deeper"));
  EXPECT_TRUE(
      Says(TextOf("a.xlsx",
                  Pack({{"_rels/.rels", "<R><R Type='x/officeDocument' Target='/xl/w.xml'/></R>"},
                        {"xl/w.xml", "<drawing/>"}})),
           "not from Word, PowerPoint or Excel"));
}

TEST(Odt, LeavesOutDeletionsCommentsAndNoteMarks) {
  const std::string body =
      "<office:body><office:text><text:tracked-changes><text:p>old</text:p></"
      "text:tracked-changes>\n"
      "<text:p>har<text:span>bour</text:span><text:note><text:note-citation>1</text:note-citation>"
      "<text:note-body><text:p>note</text:p></text:note-body></text:note><text:s "
      "text:c='999999999'/>clock"
      "<office:annotation><text:p>comment</text:p></office:annotation></text:p></office:text></"
      "office:body>";
  const std::string flat = "<?xml version='1.0'?><office:document>" + body + "</office:document>";
  EXPECT_EQ(TextOf("", flat), "harbour clock\n\nnote");
  EXPECT_EQ(TextOf("", Pack({{"mimetype", "x"}, {"content.xml", flat}})), "harbour clock\n\nnote");
}

TEST(Odt, AnEncryptedFileIsNamed) {
  const Files parts = {{"mimetype", "x"},
                       {"content.xml", "\x01\x02"},
                       {"META-INF/manifest.xml", "<manifest:encryption-data/>"}};
  EXPECT_TRUE(Says(TextOf("a.odt", Pack(parts)), "a.odt: encrypted"));
}

}  // namespace
}  // namespace reprise::io::reader
