#include "tests/stores/test_store.h"

#include <libpq-fe.h>
#include <unistd.h>

#include <cstdlib>
#include <memory>
#include <stdexcept>

namespace reprise::collection {
namespace {

std::string ServerUrl() {
  const char* url = std::getenv("REPRISE_TEST_POSTGRES");
  if (url == nullptr) throw std::runtime_error("run this test under tools/cluster/with-postgres");
  return url;
}

std::string RunSql(const std::string& url, const std::string& statements) {
  const std::unique_ptr<PGconn, decltype(&PQfinish)> connection(PQconnectdb(url.c_str()), PQfinish);
  const std::unique_ptr<PGresult, decltype(&PQclear)> result(
      PQexec(connection.get(), statements.c_str()), PQclear);
  const ExecStatusType status = PQresultStatus(result.get());
  if (status != PGRES_COMMAND_OK && status != PGRES_TUPLES_OK)
    throw std::runtime_error(PQerrorMessage(connection.get()));
  return PQntuples(result.get()) == 0 ? "" : PQgetvalue(result.get(), 0, 0);
}

}  // namespace

TempDatabase::TempDatabase() {
  static int count = 0;
  const std::string name = absl::StrCat("test_", getpid(), "_", ++count);
  url_ = ServerUrl().substr(0, ServerUrl().rfind('/') + 1) + name;
  RunSql(ServerUrl(), "CREATE DATABASE " + name);
}

std::string TempDatabase::Sql(const std::string& statements) const {
  return RunSql(url_, statements);
}

IndexOptions EachStore::NewIndex(CollectionOptions collections) {
  return {.database = {.path = GetParam() == StoreKind::kRocksDb ? folder_.emplace().Path("index")
                                                                 : database_.emplace().url()},
          .collections = std::move(collections),
          .create = true};
}

}  // namespace reprise::collection
