#include "index/io/encoding/encoding.h"

#include "tests/read/reading.h"
#include "tests/support/status.h"

namespace reprise::io::reader {
namespace {

using namespace std::string_literals;  // NOLINT(google-build-using-namespace)

constexpr const char* kFrench =
    "L’horloge du port n’est pas très exacte, mais les pêcheurs s’y fient depuis deux siècles. "
    "Le maire a déjà refusé trois offres, et ça ne gêne personne.\r\n";
constexpr const char* kGerman =
    "Die Hafenuhr geht spät, doch größere Schäden gab es früher öfter.\n";
constexpr const char* kPolish =
    "Stary zegar w porcie wskazuje, kiedy wróci woda. Rybacy ufają mu od dwóch stuleci, choć "
    "późni się o jedenaście minut. Żaden urzędnik nie zdołał go usunąć.\n";
constexpr const char* kRussian =
    "Старые часы в порту показывают, когда вернётся вода. Рыбаки верят им уже два века.\n";
constexpr const char* kGreek =
    "Το παλιό ρολόι στο λιμάνι δείχνει πότε θα γυρίσει το νερό στην ακτή.\n";
constexpr const char* kJapanese =
    "港の古い時計は、潮が戻る時刻を示します。漁師たちは二百年の間それを信じてきました。";
constexpr const char* kChinese = "港口的老钟告诉人们潮水什么时候回来，渔民相信它已经有两百年了。";
constexpr const char* kKorean =
    "항구의 오래된 시계는 물이 언제 돌아오는지 알려 줍니다. 어부들은 그것을 믿습니다.";

TEST(Encoding, WideTextReadsTheSameWithOrWithoutAMark) {
  for (const std::string text : {kFrench, kRussian, kJapanese, kChinese, kKorean, "Hi", "a 😀 b"}) {
    for (const char* encoding : {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"}) {
      for (const std::string mark : {"", "\uFEFF"}) {
        const Reading reading = ReadBytes("a.txt", Encode(mark + text, encoding));
        EXPECT_EQ(reading.records, Strings{"a.txt=" + text}) << encoding;
        EXPECT_EQ(reading.warnings, Strings{});
      }
    }
  }
}

TEST(Encoding, CodePagesAreDetectedAndTheGuessIsTold) {
  const std::pair<const char*, const char*> cases[] = {
      {kFrench, "CP1252"},     {kFrench, "MACINTOSH"}, {kGerman, "CP850"},    {kPolish, "CP1250"},
      {kPolish, "ISO-8859-2"}, {kRussian, "CP1251"},   {kRussian, "KOI8-R"},  {kRussian, "CP866"},
      {kGreek, "CP1253"},      {kJapanese, "CP932"},   {kJapanese, "EUC-JP"}, {kChinese, "GBK"},
      {kKorean, "EUC-KR"},
  };
  for (const auto& [text, encoding] : cases) {
    const Reading reading = ReadBytes("a.txt", Encode(text, encoding));
    EXPECT_EQ(reading.records, Strings{"a.txt="s + text}) << encoding;
    EXPECT_TRUE(Says(reading.warnings, "--encoding")) << encoding;
  }
  EXPECT_EQ(TextOf("a", Encode(kJapanese, "ISO-2022-JP")), kJapanese);
  EXPECT_EQ(TextOf("a", Encode(kKorean, "ISO-2022-KR")), kKorean);
}

TEST(Encoding, WindowsQuotationMarksAloneAreNoGuess) {
  const Reading reading = ReadBytes("a", "It\x92s \x93only\x94 a clock \x96 or so they said.");
  EXPECT_EQ(reading.records, Strings{"a=It’s “only” a clock – or so they said."});
  EXPECT_EQ(reading.warnings, Strings{});
  EXPECT_TRUE(Says(ReadBytes("a", Encode("una canción", "MACINTOSH")).warnings, "--encoding"));
}

TEST(Encoding, OneLetterFarIntoAFileIsFound) {
  const std::string text = Repeat("plain words ", 20'000) + "in a café";
  EXPECT_EQ(TextOf("a.txt", Encode(text, "CP1252")), text);
}

TEST(Encoding, TheUsersChoiceBeatsDetectionButNotAMark) {
  EXPECT_EQ(TextOf("a", "caf\xE9", {.encoding = "cp1251"}), "cafй");
  EXPECT_EQ(TextOf("a", "café", {.encoding = "latin-1"}), "cafÃ©");
  EXPECT_EQ(TextOf("a", "\uFEFFcafé", {.encoding = "cp1251"}), "café");
  EXPECT_EQ(TextOf("a", Encode("tide", "UTF-16BE"), {.encoding = "utf-16"}), "tide");
  EXPECT_TRUE(Says(TextOf("a", "x", {.encoding = "klingon"}), "unknown encoding \"klingon\""));
}

TEST(Encoding, AStrayByteCostsOneCharacter) {
  const Reading reading = ReadBytes("a", "Zoë’s \xFF café");
  EXPECT_EQ(reading.records, Strings{"a=Zoë’s \uFFFD café"});
  EXPECT_TRUE(Says(reading.warnings, "a: bytes that are not valid utf-8"));
  EXPECT_EQ(TextOf("a", Encode("\uFEFFtide", "UTF-16LE") + "x"), "tide\uFFFD");
}

TEST(Encoding, ARemarkIsUtf8WhateverNameWasDeclared) {
  std::string remark;
  encoding::DecodeText("a\xFF\xFF\xFF b\xA5", "", "iso-8859-3\xFC", remark);
  EXPECT_NE(remark.find("iso-8859-3\\xFC"), std::string::npos) << remark;
}

TEST(Encoding, PlainTextKeepsItsLineEndsAndControlCharacters) {
  const std::string mangled = Repeat(
      "$F2A\x17"
      "A) 0> M/.A\x02 &G6",
      40);
  for (const std::string& text : {"one\r\ntwo\rthree\n\n"s, "hello\0world"s, "a\0b c d e f g h"s,
                                  Repeat("ACGT", 50) + "\0"s + Repeat("GGTA", 50),
                                  "some words"s + std::string(20, '\0'), mangled}) {
    EXPECT_EQ(TextOf("a.txt", text), text);
  }
}

TEST(Encoding, AStreamDecodesAsTheWholeDoes) {
  const std::string text = Repeat("潮 😀 tide ", 20'000);
  for (const char* encoding : {"UTF-16LE", "UTF-32BE", "GB18030"}) {
    const auto stream =
        encoding::DecodeSource(stream::StringSource(Encode(text, encoding)), encoding);
    EXPECT_TRUE(test_support::Must(stream::ReadAll(*stream, 1 << 20)) == text) << encoding;
  }
}

}  // namespace
}  // namespace reprise::io::reader
