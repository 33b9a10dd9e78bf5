#include "services/service.h"

#include <gtest/gtest.h>

#include "absl/strings/match.h"
#include "reprise/v1/admin.pb.h"
#include "tests/support/status.h"

namespace reprise::services {
namespace {

class GuardedService : public testing::Test {
 protected:
  GuardedService() { Allow("writer writer-0123456789abcdef write:mine read:*"); }

  void Allow(std::string_view lines) {
    service_.SetTokens(test_support::Must(core::Tokens::Parse(lines, "tokens")));
  }

  // Loads a document into each collection, and counts the acknowledgements.
  absl::Status Load(const Caller& caller, const std::vector<std::string>& collections) {
    size_t sent = 0;
    const auto next = [&](v1::PutDocumentsRequest& batch) {
      if (sent == collections.size()) return false;
      batch.set_collection(collections[sent]);
      v1::Document& document = *batch.add_documents();
      document.set_id(absl::StrCat(sent++));
      document.set_text("some words");
      return true;
    };
    return service_.Load(caller, 2, {next, [this](const auto&, const auto&) { ++acknowledged_; }});
  }

  Service service_{test_support::Must(engine::Index::Open({})), {}};
  Caller writer_{.authorization = "Bearer writer-0123456789abcdef"};
  int acknowledged_ = 0;
};

TEST_F(GuardedService, ChecksATokenOnceUntilTheTokensAreReplaced) {
  ASSERT_OK(service_.Authenticate(writer_));
  Caller without_header = writer_;
  without_header.authorization.clear();  // A second check would refuse it.
  const v1::GetStatsRequest request;
  v1::Stats stats;
  EXPECT_OK(service_.Call(without_header, request, stats));

  Allow("writer writer-0123456789abcdef read:*");
  EXPECT_TRUE(absl::IsUnauthenticated(service_.Call(without_header, request, stats)));
  EXPECT_OK(service_.Call(writer_, request, stats));
  Allow("writer writer-0123456789abcdef read:other");
  EXPECT_TRUE(absl::IsPermissionDenied(service_.Call(writer_, request, stats)));
  Allow("other other-0123456789abcdef admin:*");
  EXPECT_TRUE(absl::IsUnauthenticated(service_.Call(writer_, request, stats)));
}

TEST_F(GuardedService, ABulkLoadNeedsTheRightForEachBatchAndIsCounted) {
  EXPECT_TRUE(absl::IsUnauthenticated(Load({}, {"mine"})));
  EXPECT_TRUE(absl::IsPermissionDenied(Load(writer_, {"mine", "mine", "theirs", "mine"})));
  EXPECT_EQ(acknowledged_, 2);
  EXPECT_OK(Load(writer_, {"mine"}));
  const std::string metrics = test_support::Must(service_.RenderMetrics(writer_));
  for (const char* line :
       {R"({code="PERMISSION_DENIED",method="PutDocuments"} 1)",
        R"({code="OK",method="PutDocuments"} 1)", "reprise_collections 1", "reprise_documents 2"}) {
    EXPECT_TRUE(absl::StrContains(metrics, line)) << line;
  }
}

}  // namespace
}  // namespace reprise::services
