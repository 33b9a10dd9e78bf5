#include "tests/read/reading.h"

namespace reprise::io::reader {
namespace {

std::string Html(const std::string& page) { return TextOf("a.html", page); }

TEST(Html, GivesWhatABrowserShows) {
  EXPECT_EQ(
      Html("<title>t</title><style>p{}</style><script>x</script><h1>Ti<b>de</b>\n clock</h1>"
           "<!-- c --><p>caf&eacute; har&shy;bour<br><del>old</del><q>new</q><template>x</template>"
           "<ul><li>a<li>b</ul><pre>c\n  d</pre>"),
      "Tide clock\n\ncafé harbour\n“new”\n\na\nb\n\nc\n  d");
  EXPECT_EQ(Html("<table><tr><th>a<td><p>b</p><tr><td>c<td>d</table>e"), "a\tb\nc\td\n\ne");
  EXPECT_EQ(Html("<?xml version='1.0'?><html><head><title/></head><body>a<br/>b</body></html>"),
            "a\nb");
}

TEST(Html, AStyleCanSetWordsApart) {
  EXPECT_EQ(Html("a<span style='display:block'>b<i>c</i></span>d"), "a bc d");
}

TEST(Html, HeedsADeclaredEncodingUnlessTheBytesAreUtf8) {
  EXPECT_EQ(Html("<meta charset=\"iso-8859-7\"><p>\xE1"), "α");
  EXPECT_EQ(Html("<meta charset=\"iso-8859-7\"><p>é"), "é");
}

TEST(Html, EveryWayOfHidingTextIsFlagged) {
  for (const std::string attributes :
       {"style='color:#FFF'", "style='COLOR: White !important'", "style='color:rgb(250, 250, 255)'",
        "style='color:rgba(0,0,0,0)'", "style='color:transparent'", "style='display:none'",
        "hidden", "style='visibility:hidden'", "style='opacity:0'", "style='font-size:0'",
        "style='font-size:1px'", "style='color:#000;background:black'",
        "style='position:absolute;left:-9999px'", "style='height:0;overflow:hidden'", "color=white",
        "class='x ghost'", "id=gone", "class=deep"}) {
    EXPECT_EQ(
        Html(
            "<style>/* { */ @media print { font { color: red } } a:hover, .ghost { color: #fefefe }"
            "font#gone { display: none } #gone { display: inline } body p > .deep { opacity: 0 }"
            "</style><p>a <font " +
            attributes + ">secret</font> b"),
        "a b\n\n[secret]")
        << attributes;
  }
}

TEST(Html, TextThatShowsIsNotFlagged) {
  for (const std::string page :
       {"<body style='background:navy'><p style='color:white'>a",
        "<table bgcolor=#333333><td><font color=white>a",
        "<div style='background:url(x.png)'><p style='color:#fff'>a",
        "<p style='color:#fff'><b style='color:red'>a",
        "<div style='font-size:0'><p style='font-size:14px'>a",
        "<div style='visibility:hidden'><p style='visibility:visible'>a",
        "<style>@media print { p { display: none } } div p { color: #fff }</style><p>a"}) {
    EXPECT_EQ(Html(page), "a") << page;
  }
}

TEST(Html, LessCommonStylesHideTextToo) {
  for (const std::string style : {"color:hsl(0 0% 99%)",
                                  "color:hwb(0 100% 0%)",
                                  "color:oklch(1 0 0)",
                                  "color:rgba(0,0,0,.07)",
                                  "--a:#fff;color:var(--a)",
                                  "color:var(--none, white)",
                                  "c\\6flor:white",
                                  "-webkit-text-fill-color:white",
                                  "color:red;background:#f00 none",
                                  "background:black",
                                  "color:navy;background:currentcolor",
                                  "color:white;background:rgba(0,0,0,.02)",
                                  "opacity:3%",
                                  "filter:opacity(0)",
                                  "transform:scale(0)",
                                  "zoom:.01",
                                  "font:bold 0/0 a",
                                  "font-size:.1vw",
                                  "clip:rect(0,0,0,0)",
                                  "clip-path:inset(50%)",
                                  "transform:translateX(-999em)",
                                  "position:fixed;right:9999px"}) {
    EXPECT_EQ(Html("<p>a <b style='" + style + "'>x</b> b"), "a b\n\n[x]") << style;
  }
}

TEST(Html, SelectorsAndMediaAreFollowed) {
  const auto page = [](const std::string& css) {
    return Html("<style>" + css + "</style><p>a <i></i><b lang=en-GB>x</b> b");
  };
  for (const std::string selector :
       {"[lang]", "b[lang|='en']", "i + b", "i ~ *", "p > :nth-child(2n)", "p :not(i)",
        ":root b:last-child", ":is(u, b)"}) {
    EXPECT_EQ(page(selector + " { color: #fff }"), "a b\n\n[x]") << selector;
  }
  for (const std::string selector :
       {"[lang=en]", "b + b", "b:hover", "b:first-child", "b::after", "b:not(b)"}) {
    EXPECT_EQ(page(selector + " { color: #fff }"), "a x b") << selector;
  }
  EXPECT_EQ(page("@media screen and (min-width: 1px) { b { color: #fff } }"), "a b\n\n[x]");
  EXPECT_EQ(page("@media (max-width: 600px) { b { color: #fff } }"), "a x b");
}

TEST(Html, APictureBehindDarkTextIsLight) {
  const std::string words = Repeat("tide ", 50) + "a";
  EXPECT_EQ(Html("<body background=logo.png><p>" + words + "<font color=white>x</font>b"),
            words + " b\n\n[x]");
  EXPECT_EQ(Html("<div style='background:url(a.png);color:white'>c</div>" + words), "c\n" + words);
  EXPECT_EQ(Html("<body background=night.png text=white><p>" + words), words);
}

TEST(Html, LettersThatShowInOtherWaysAreNotFlagged) {
  for (const std::string page :
       {"<p style='color:white;text-shadow:0 0 2px #000'>a",
        "<p style='color:transparent;background:red;background-clip:text'>a",
        "<link rel=stylesheet href=s.css><p style='background:black'>a",
        "<p style='background:black'><a href=b>a",
        "<div style='width:0;overflow-x:hidden'><p style='position:fixed'>a",
        "<p><svg><rect/><text fill=white>a", "<del style='text-decoration:none'>a",
        "<p><script style='display:block'>a</script>"}) {
    EXPECT_EQ(Html(page), "a") << page;
  }
}

TEST(Html, DeepNestingIsRefused) {
  EXPECT_EQ(Html(Repeat("<div>", 500) + "a"), "a");
  for (const char* tag : {"<div>", "<span>"}) {
    EXPECT_TRUE(Says(Html(Repeat(tag, 3000) + "a"), "nested deeper than the limit"));
    EXPECT_TRUE(Says(Html(Repeat(tag, 300'000)), "nested deeper than the limit"));
  }
}

TEST(Markdown, GivesWhatIsRendered) {
  const std::string page =
      "# Tide\n\nThe **clo**ck, a [link](https://example.org/x) ![alt](p.png) and `code`.[^n]\n\n"
      "| a | b |\n|---|---|\n| c | d |\n\n<script>x</script>\n\n[^n]: A note.\n";
  const std::string text = "Tide\n\nThe clock, a link and code.\n\na\tb\nc\td\n\nA note.";
  EXPECT_EQ(TextOf("a.md", "---\nauthor: x\n---\n" + page), text);
  EXPECT_EQ(TextOf("", page), text);
  EXPECT_EQ(TextOf("a.txt", page), page);
}

Files Book() {
  return {{"META-INF/container.xml",
           "<container><rootfiles><rootfile full-path='a/b.opf'/></rootfiles></container>"},
          {"a/one.xhtml", "<html><head><script/></head><body><p>one</p></body></html>"},
          {"t w o.xhtml", "<p>two</p>"},
          {"a/b.opf",
           "<package><manifest><item id='1' href='one.xhtml' media-type='application/xhtml+xml'/>"
           "<item id='2' href='../t%20w%20o.xhtml' media-type='application/xhtml+xml'/></manifest>"
           "<spine><itemref idref='2'/><itemref idref='1'/></spine></package>"}};
}

TEST(Epub, ChaptersComeInTheOrderOfTheSpine) { EXPECT_EQ(TextOf("", Pack(Book())), "two\n\none"); }

TEST(Epub, AProtectedBookIsNamed) {
  Files book = Book();
  book.emplace_back("META-INF/encryption.xml",
                    "<encryption><EncryptedData><CipherData><CipherReference URI='a/one.xhtml'/>"
                    "</CipherData></EncryptedData></encryption>");
  EXPECT_TRUE(Says(TextOf("a.epub", Pack(book)), "a.epub: encrypted"));
}

}  // namespace
}  // namespace reprise::io::reader
