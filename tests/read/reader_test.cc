#include <sys/stat.h>
#include <unistd.h>

#include "index/io/reader/file.h"
#include "index/io/records/repeated_ids.h"
#include "tests/read/reading.h"
#include "tests/support/prose.h"
#include "tests/support/status.h"
#include "tests/support/temp_dir.h"

namespace reprise::io::reader {
namespace {

using namespace std::string_literals;  // NOLINT(google-build-using-namespace)

TEST(Reader, WalksFoldersInOrderPastLitterAndCircles) {
  const test_support::TempDir dir;
  for (const char* name : {"b.txt", "a/z.txt", "a/caf\xE9.txt", ".notes", ".DS_Store", "~$b.docx",
                           "__MACOSX/._b.txt", "Thumbs.db", ".git/HEAD", ".~lock.b.odt#"}) {
    dir.Write(name, "x");
  }
  ASSERT_EQ(symlink("..", dir.Path("a/up").c_str()), 0);
  const Strings expected = {dir.Path(".notes=x"), dir.Path("a/caf\\xE9.txt=x"),
                            dir.Path("a/z.txt=x"), dir.Path("b.txt=x")};
  for (const std::string& path : {dir.path(), dir.path() + "/"}) {
    const Reading reading = ReadPaths({path});
    EXPECT_EQ(reading.records, expected);
    EXPECT_EQ(reading.errors, Strings{});
  }
}

TEST(Reader, NamesWhatItCannotOpenAndGoesOn) {
  const test_support::TempDir dir;
  dir.Write("only-litter/.DS_Store", "x");
  dir.Write("pipes/z.txt", "z");
  ASSERT_EQ(mkfifo(dir.Path("pipes/pipe").c_str(), 0600), 0);
  const Reading reading =
      ReadPaths({dir.Path("missing"), dir.Path("only-litter"), dir.Path("pipes")});
  ASSERT_EQ(reading.errors.size(), 3U);
  EXPECT_TRUE(Says(reading.errors[0], "missing: No such file"));
  EXPECT_TRUE(Says(reading.errors[1], "only-litter/: the folder holds no files"));
  EXPECT_TRUE(Says(reading.errors[2], "pipe: not a regular file"));
  EXPECT_EQ(reading.records, Strings{dir.Path("pipes/z.txt=z")});
}

TEST(Reader, SaysWhatAnUnreadableFileIs) {
  test_support::Prose prose(4);
  std::string noise;
  for (int i = 0; i < 2000; ++i) noise += static_cast<char>(prose.Below(256));
  const std::string compound = "\xD0\xCF\x11\xE0\xA1\xB1\x1A\xE1";
  const std::tuple<std::string, std::string, std::string> cases[] = {
      {"a.txt", "", "the file is empty"},
      {"a.docx", "", "the file is empty"},
      {"a.txt", "\uFEFF \r\n", "the file is empty"},
      {"a.txt.gz", Compress("", "gzip"), "the file is empty"},
      {"a.pdf", "\x89PNG\r\n\x1A\n" + noise, "an image of more than the limit"},
      {"a", "\xFF\xD8\xFF\xE0" + noise, "a picture that is damaged"},
      {"a.doc", compound + noise, "an old Office file that is damaged"},
      {"a.docx", Sample("locked.docx"), "encrypted"},
      {"a.7z", "7z\xBC\xAF\x27\x1C", "a 7z or RAR archive"},
      {"a.txt", noise, "binary data"},
      {"a.txt", std::string(5000, '\0'), "binary data"},
      {"a.docx", noise, "damaged"},
      {"a.docx", Sample("essay.docx").substr(0, 3000), "damaged"},
      {"a.pdf", Sample("essay.pdf").substr(0, 3000), "a damaged or cut-off PDF"},
      {"a.pdf", Sample("locked.pdf"), "encrypted"},
      {"a.html", "<img src=scan.png>", "no text"},
  };
  for (const auto& [name, bytes, cause] : cases) {
    EXPECT_TRUE(Says(TextOf(name, bytes), absl::StrCat(name, ": ", cause)));
  }
}

TEST(Reader, RefusesAFilePastTheLimitHoweverItIsPacked) {
  const ReadOptions options{.max_file_bytes = 64 << 10};
  const std::string text = Repeat("tide ", 20'000);
  for (const std::string& bytes : {text, Compress(text, "gzip"), Pack({{"a.txt", text}}),
                                   "<html>" + text, Pack({{"word/document.xml", text}})}) {
    EXPECT_TRUE(Says(TextOf("a", bytes, options), "larger than the limit of 64 KiB"));
  }
  EXPECT_EQ(ReadBytes("a.csv", "text\n" + Repeat("tide\n", 20'000), options).records.size(),
            20'000U);
}

TEST(Reader, WarnsOfAnIdThatComesTwiceInARun) {
  const test_support::TempDir dir;
  const Reading reading = ReadPaths({dir.Write("a.jsonl", R"({"id": 7, "text": "a"})"),
                                     dir.Write("b.csv", "id,text\n8,b\n7,c\n")});
  EXPECT_EQ(reading.records, (Strings{"7=a", "8=b", "7=c"}));
  EXPECT_TRUE(Says(reading.warnings, "b.csv:3: duplicate id \"7\""));
}

TEST(RepeatedIds, KeepsTheFirstIdsWhenItIsFull) {
  records::RepeatedIds ids(8 << 10);
  for (int i = 0; i < 5000; ++i) ASSERT_FALSE(ids.Add(std::to_string(i)));
  for (int i = 0; i < 5000; ++i) ASSERT_EQ(ids.Add(std::to_string(i)), i < 768) << i;
}

TEST(Reader, ProgressRisesToTheBytesOnDisk) {
  const test_support::TempDir dir;
  const Files files = {{"a.jsonl.gz", Compress(Repeat("{\"text\": \"a\"}\n", 100), "gzip")},
                       {"b.docx", Sample("essay.docx")},
                       {"c.txt", "tide"}};
  uint64_t total = 0;
  for (const auto& [name, bytes] : files) {
    dir.Write(name, bytes);
    total += bytes.size();
  }
  DocumentReader reader(Strings{dir.path()}, {}, nullptr);
  EXPECT_EQ(reader.bytes_total(), total);
  for (uint64_t last = 1; reader.Next(); last = reader.bytes_read()) {
    EXPECT_GE(reader.bytes_read(), last);
  }
  EXPECT_EQ(reader.bytes_read(), total);
}

TEST(ReadFile, WantsExactlyOneDocument) {
  EXPECT_EQ(test_support::Must(ReadFile("", "tide", {})).id, "");
  EXPECT_EQ(TextOf("", Pack({{"a.txt", "tide"}})), "tide");
  EXPECT_TRUE(Says(TextOf("", Pack({{"a.txt", "a"}, {"b.txt", "b"}})), "several documents"));
}

TEST(Reader, SourceFilesKeepTheirCode) {
  const std::string php = "<html><body><?php remove($id); ?> Done</body></html>";
  const std::string jsx = R"(<div className="note">Hi</div>)";
  const Files files = {{"a.php", php},
                       {"-", php},
                       {"a.jsx", jsx},
                       {"-", jsx},
                       {"a.PHP", "<!DOCTYPE html><p>its code comes later</p>"},
                       {"a.tsx", "<svg>{shape}</svg>"},
                       {"a.vue", "<script>run()</script>"},
                       {"a.py", R"({"text": "a dict"})"}};
  for (const auto& [name, code] : files) EXPECT_EQ(TextOf(name, code), code);
  EXPECT_EQ(TextOf("a.php", "<p>a saved page", {.format = "html"}), "a saved page");
}

TEST(Reader, SideFilesArePassedOverOnlyBesideShards) {
  const test_support::TempDir dir;
  const Strings side = {dir.Write("set/README.md", "about"),
                        dir.Write("set/dataset_infos.json", "{}")};
  dir.Write("set/.gitattributes", "*.jsonl filter=lfs");
  dir.Write("set/.cache/0.lock", "x");
  const std::string shard = dir.Write("set/data/0.jsonl", R"({"id": "a", "text": "pier"})");
  const Reading folder = ReadPaths({dir.Path("set")});
  EXPECT_EQ(folder.records, Strings{"a=pier"});
  EXPECT_EQ(folder.errors, Strings{});
  ASSERT_EQ(folder.warnings.size(), 4U);
  EXPECT_TRUE(folder.warnings[2].starts_with(side[0] + ": passed over"));
  EXPECT_EQ(ReadPaths({side[0], dir.Path("set/data"), side[1]}).records,
            Strings{"a=pier"});  // set/*
  EXPECT_EQ(ReadPaths({side[0], shard}).records.size(), 2U);
  dir.Write("essays/README.md", "about");
  dir.Write("essays/a.txt", "tide");
  EXPECT_EQ(ReadPaths({dir.Path("essays")}).records.size(), 2U);
}

TEST(Reader, APointerInThePlaceOfAFileIsAnError) {
  const std::string pointer =
      "version https://git-lfs.github.com/spec/v1\noid sha256:ab12\nsize 9\n";
  for (const char* name : {"a.jsonl", "a.csv.gz", "a.parquet", "a.txt", "a.pdf"}) {
    EXPECT_TRUE(Says(TextOf(name, pointer), "a Git LFS pointer"));
  }
  EXPECT_TRUE(
      Says(TextOf("a.txt", "/annex/objects/SHA256E-s9--ab12.txt\n"), "a git-annex pointer"));
}

TEST(Reader, AnIdPrefixKeepsShardsApart) {
  const std::string shard = R"({"id": 0, "text": "a"})";
  const Reading reading =
      ReadBytes("z", Pack({{"1", shard}, {"2", shard}}), {.id_prefix = "{file}#"});
  EXPECT_EQ(reading.records, (Strings{"z/1#0=a", "z/2#0=a"}));
  EXPECT_EQ(reading.warnings, Strings{});
}

}  // namespace
}  // namespace reprise::io::reader
