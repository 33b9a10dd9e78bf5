#ifndef REPRISE_TESTS_STORES_TEST_STORE_H_
#define REPRISE_TESTS_STORES_TEST_STORE_H_

#include <optional>
#include <string>

#include "gtest/gtest.h"
#include "tests/collection/test_index.h"
#include "tests/support/temp_dir.h"

namespace reprise::collection {

// A new database on the server that tools/cluster/with-postgres has started. It goes with the
// server.
class TempDatabase {
 public:
  TempDatabase();

  const std::string& url() const { return url_; }

  // Runs any statements, and gives the first value of the last one's result, or "".
  std::string Sql(const std::string& statements) const;

 private:
  std::string url_;
};

enum class StoreKind : uint8_t { kRocksDb, kPostgres };

// For tests that hold of both stores.
class EachStore : public testing::TestWithParam<StoreKind> {
 protected:
  // Those of a new index, which lasts until the next call.
  IndexOptions NewIndex(CollectionOptions collections = {});

 private:
  std::optional<test_support::TempDir> folder_;
  std::optional<TempDatabase> database_;
};

}  // namespace reprise::collection

#endif  // REPRISE_TESTS_STORES_TEST_STORE_H_
