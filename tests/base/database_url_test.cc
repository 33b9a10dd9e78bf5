#include "index/base/database_url.h"

#include "gtest/gtest.h"

namespace reprise::base {
namespace {

TEST(DatabaseUrl, IsToldFromAFolderEvenIfMistyped) {
  for (const char* url : {"postgresql://h/d", "postgres:///d", "postgres:/u:p@h",
                          "jdbc:postgresql://h", "PostgreSQL+psycopg2://h", "host=h password=p"})
    EXPECT_TRUE(IsDatabaseUrl(url)) << url;
  for (const char* folder : {"", "postgres", "postgresql/index", "/srv/postgres:/index",
                             "./postgresql://h", "host=a/index"})
    EXPECT_FALSE(IsDatabaseUrl(folder)) << folder;
}

TEST(DatabaseUrl, AMessageLosesWhatMayBeAPassword) {
  EXPECT_EQ(WithoutPasswords("postgresql://u:se cret@h/d: no such file"),
            "postgresql://... no such file");
  EXPECT_EQ(WithoutPasswords("\"postgres://u:secr...\" is too long"),
            "\"postgres://... is too long");
  EXPECT_EQ(WithoutPasswords("postgres://h/d?password=secret and postgres:/u:secret"),
            "postgres://... and postgres://...");
  for (const char* harmless :
       {"a URL starts with postgresql://", "postgresql://h/d: no such file", "postgres: u:p@h"})
    EXPECT_EQ(WithoutPasswords(harmless), harmless);
}

}  // namespace
}  // namespace reprise::base
