#include <array>
#include <atomic>
#include <thread>

#include "absl/strings/match.h"
#include "index/search/screening.h"
#include "index/store/outdated.h"
#include "tests/stores/test_store.h"
#include "tests/support/prose.h"
#include "tests/support/status.h"

namespace reprise::collection {
namespace {

using test_support::Must;

// Several indexes on one database stand for as many servers.
class Servers : public testing::Test {
 protected:
  std::unique_ptr<Index> Start(size_t memtable_size = 2'000'000) const {
    return Must(Index::Open({.database = {.path = database_.url()},
                             .collections = {.postings = {.memtable_size = memtable_size}},
                             .create = true,
                             .timing = timing_}));
  }

  static absl::Status Flush(Index& index) {
    return Writing(index, [](Collection& all) { return all.store().Flush(0, {}); });
  }

  const TempDatabase database_;
  store::postgres::Timing timing_;
  test_support::Prose prose_{9};
};

TEST_F(Servers, EachSeesWhatAnyHasWrittenFlushedMergedOrReindexed) {
  std::array<std::unique_ptr<Index>, 3> servers = {Start(300), Start(500), Start(100'000)};
  CreateSeeded(*servers[0]);
  const std::array<std::string, 3> originals = {prose_.Text(30), prose_.Text(40), prose_.Text(50)};
  Texts model;
  for (int step = 0; step < 400; ++step) {
    SCOPED_TRACE(step);
    std::unique_ptr<Index>& server = servers[prose_.Below(3)];
    const std::string id = absl::StrCat("d", prose_.Below(20));
    const std::string& text = originals[prose_.Below(3)];
    if (const int choice = prose_.Below(100); choice < 70) {
      ASSERT_OK(PutTexts(*server, {{id, model[id] = text}}));
    } else if (choice < 92) {
      ASSERT_OK(DeleteTexts(*server, {id}));
      model.erase(id);
    } else if (choice < 94) {
      ASSERT_OK(Flush(*server));
    } else if (choice < 96) {
      ASSERT_OK(server->ForReading()->Purge({}));
    } else if (choice < 98) {
      v1::CollectionSettings settings;
      settings.set_shingle(3 + prose_.Below(3));
      ASSERT_OK(server->ForReading()->Reindex("", settings).status());
    } else {
      server = Start(300);
    }
    Scores expected;
    for (const auto& [stored_id, stored] : model) {
      if (stored == text) expected[stored_id] = 1;
    }
    ASSERT_EQ(Must(ScoresOf(*servers[prose_.Below(3)], text, 0.8)), expected);
  }
  for (const auto& server : servers) EXPECT_OK(CheckSound(*server));
}

TEST_F(Servers, ADocumentThatAnotherIsReplacingIsNeverMissingNorTwofold) {
  const std::unique_ptr<Index> writer = Start(200);
  const std::unique_ptr<Index> reader = Start();
  const std::string text = prose_.Text(50);
  ASSERT_OK(PutTexts(*writer, {{"a", text}}));
  std::atomic<bool> done = false;
  std::array<std::jthread, 4> readers;
  for (std::jthread& thread : readers) {
    thread = std::jthread([&] {
      do {
        ASSERT_EQ(Must(ScoresOf(*reader, text, 0.9)), (Scores{{"a", 1}}));
      } while (!done);
    });
  }
  for (int i = 0; i < 150; ++i)
    EXPECT_OK(PutTexts(*writer, {{"a", text + std::string(1 + i, ' ')}}));
  done = true;
}

TEST_F(Servers, OfNearCopiesThatRaceExactlyOneIsStored) {
  const std::array<std::unique_ptr<Index>, 3> servers = {Start(2000), Start(2000), Start(2000)};
  CreateSeeded(*servers[0]);
  const auto put_unless_similar = [](Index& server, const v1::Document& document) {
    EXPECT_OK(Writing(server, [&](Collection& all) -> absl::Status {
      ASSIGN_OR_RETURN(auto prepared, all.Prepare(std::array{&document}, {}));
      ASSIGN_OR_RETURN(auto screenings,
                       search::StartScreening(Must(all.View()), 0.8, prepared, 1, {}));
      const auto screen = [&](const CollectionView& view) {
        return search::FinishScreening(view, 0.8, prepared, screenings, {});
      };
      return all.ScreenAndCommit(prepared, screen, {});
    }));
  };
  for (size_t round = 1; round <= 30; ++round) {
    const std::string text = prose_.Text(200);
    {
      std::array<std::jthread, 6> racers;
      for (size_t i = 0; i < racers.size(); ++i) {
        v1::Document document;
        document.set_id(absl::StrCat(round, "/", i));
        document.set_text(prose_.Edit(text, 1));
        racers[i] = std::jthread(put_unless_similar, std::ref(*servers[i % 3]), document);
      }
    }
    ASSERT_EQ(StatsOf(*servers[round % 3]).documents(), round);
  }
}

TEST_F(Servers, AStalledWriterLosesTheLockAndItsWrite) {
  timing_.stall = std::chrono::seconds(2);
  const std::unique_ptr<Index> stalled = Start();
  const std::unique_ptr<Index> other = Start();
  ASSERT_OK(PutTexts(*stalled, {{"a", "one text"}}));
  ASSERT_OK(Writing(*stalled, [&](Collection& all) -> absl::Status {
    ASSIGN_OR_RETURN(const auto transaction, all.store().Write({}));
    transaction->Remove("a", *Must(transaction->Find("a")));
    RETURN_IF_ERROR(PutTexts(*other, {{"b", "one text"}}));
    EXPECT_TRUE(absl::IsUnavailable(transaction->Commit()));
    return absl::OkStatus();
  }));
  EXPECT_EQ(Must(ScoresOf(*stalled, "one text", 1)), (Scores{{"a", 1}, {"b", 1}}));
}

TEST_F(Servers, AWriteThatIsGivenUpLeavesTheServerInStep) {
  const std::unique_ptr<Index> first = Start();
  const std::unique_ptr<Index> second = Start();
  ASSERT_OK(PutTexts(*first, {{"a", "one text"}}));
  ASSERT_OK(PutTexts(*second, {{"b", "one text"}}));
  ASSERT_OK(Flush(*second));
  ASSERT_OK(Writing(*first,
                    [](Collection& all) { return Must(all.store().Write({}))->Read().status(); }));
  EXPECT_EQ(Must(ScoresOf(*first, "one text", 1)), (Scores{{"a", 1}, {"b", 1}}));
}

TEST_F(Servers, AFlushThatHasLostItsLeaseChangesNothingAndLeavesOnlyGarbage) {
  const std::unique_ptr<Index> server = Start();
  ASSERT_OK(PutTexts(*server, {{"a", prose_.Text(50)}}));
  database_.Sql(R"(
      CREATE FUNCTION end_leases() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN DELETE FROM reprise.leases; RETURN NULL; END $$;
      CREATE TRIGGER end_leases AFTER INSERT ON reprise.pages EXECUTE FUNCTION end_leases())");
  EXPECT_TRUE(absl::IsUnavailable(Flush(*server)));
  EXPECT_EQ(StatsOf(*server).runs(), 0U);
  EXPECT_NE(database_.Sql("SELECT count(*) FROM reprise.pages"), "0");
  ASSERT_OK(server->ForReading()->store().Purge({}));
  EXPECT_EQ(database_.Sql("SELECT count(*) FROM reprise.pages"), "0");
  EXPECT_OK(CheckSound(*server));
}

TEST_F(Servers, TheLeaseOfADeadServerRunsOut) {
  const std::unique_ptr<Index> server = Start();
  ASSERT_OK(PutTexts(*server, {{"a", prose_.Text(50)}}));
  database_.Sql(
      "INSERT INTO reprise.leases SELECT number, 'flush', 1, now() + '1 hour', false FROM "
      "reprise.collections");
  const base::Cancellation impatient([] { return absl::CancelledError(); });
  EXPECT_TRUE(absl::IsCancelled(
      Writing(*server, [&](Collection& all) { return all.store().Flush(0, impatient); })));
  database_.Sql("UPDATE reprise.leases SET until = now()");
  ASSERT_OK(Flush(*server));
  EXPECT_EQ(StatsOf(*server).runs(), 1U);
}

TEST_F(Servers, WritesAreRefusedWhileAnotherTurnsOnExpiry) {
  const std::unique_ptr<Index> first = Start();
  const std::unique_ptr<Index> second = Start();
  CreateSeeded(*first);
  ASSERT_OK(Writing(*first, [&](Collection& all) {
    const auto prepare = [&](const store::CollectionStore::Begin& begin) {
      EXPECT_TRUE(absl::IsUnavailable(PutTexts(*second, {{"a", "one text"}})));
      return Must(begin())->Commit();
    };
    return all.store().Redefine(all.definition(), prepare, {});
  }));
  EXPECT_OK(PutTexts(*second, {{"a", "one text"}}));
}

TEST_F(Servers, AWriteThatWasPreparedBeforeAReindexIsRefusedAsOutdated) {
  const std::unique_ptr<Index> first = Start();
  CreateSeeded(*first);
  EXPECT_TRUE(store::IsOutdated(Writing(*first, [&](Collection& all) -> absl::Status {
    RETURN_IF_ERROR(Start()->ForReading()->Reindex("", {}).status());
    return all.Commit({});
  })));
}

TEST_F(Servers, ACollectionThatIsMadeAnewKeepsNothingOfTheOld) {
  const std::unique_ptr<Index> first = Start();
  const std::unique_ptr<Index> second = Start();
  ASSERT_OK(PutTexts(*first, {{"old", "one text"}}));
  ASSERT_OK(Flush(*first));
  ASSERT_OK(second->ForReading()->Delete(""));
  EXPECT_TRUE(absl::IsNotFound(ScoresOf(*first, "one text", 1).status()));
  ASSERT_OK(PutTexts(*second, {{"new", "one text"}}));
  EXPECT_EQ(Must(ScoresOf(*first, "one text", 1)), (Scores{{"new", 1}}));
  ASSERT_OK(first->ForReading()->Purge({}));
  EXPECT_EQ(database_.Sql("SELECT count(*) FROM reprise.records"), "1");
  EXPECT_EQ(database_.Sql("SELECT count(DISTINCT key >> 32) FROM reprise.pages"), "1");
}

TEST_F(Servers, ARecordOfAFailedAttemptIsNeverReadAndGoesWithAPurge) {
  const std::unique_ptr<Index> server = Start();
  ASSERT_OK(PutTexts(*server, {{"a", "one text"}}));
  database_.Sql(
      "INSERT INTO reprise.records SELECT collection, n, 7, record FROM reprise.records, "
      "generate_series(0, 2) n");
  ASSERT_OK(PutTexts(*server, {{"b", "another text"}}));
  EXPECT_EQ(Must(ReadTexts(*Start())), (Texts{{"a", "one text"}, {"b", "another text"}}));
  ASSERT_OK(server->ForReading()->Purge({}));
  EXPECT_EQ(database_.Sql("SELECT count(*) FROM reprise.records"), "2");
  EXPECT_OK(CheckSound(*server));
}

TEST_F(Servers, ALostOrChangedRowIsAnErrorAndNeverAPartialAnswer) {
  const std::string text = prose_.Text(50);
  ASSERT_OK(PutTexts(*Start(), {{"a", text}}));
  ASSERT_OK(Flush(*Start()));
  for (const char* damage :
       {"DELETE FROM reprise.pages WHERE length(page) > 12",
        "UPDATE reprise.pages SET page = set_bit(page, 90, 1 - get_bit(page, 90))"}) {
    database_.Sql(damage);
    const std::unique_ptr<Index> server = Start();
    EXPECT_TRUE(absl::IsDataLoss(ScoresOf(*server, text, 0.8).status())) << damage;
    EXPECT_TRUE(absl::IsDataLoss(server->Health()));
    ASSERT_OK(CheckSound(*server, /*repair=*/true));
    EXPECT_OK(server->Health());
    EXPECT_EQ(Must(ScoresOf(*server, text, 0.8)), (Scores{{"a", 1}}));
  }
  database_.Sql("DELETE FROM reprise.records");
  EXPECT_TRUE(absl::IsDataLoss(ScoresOf(*Start(), text, 0.8).status()));
  EXPECT_TRUE(absl::IsDataLoss(CheckSound(*Start(), /*repair=*/true)));
}

TEST_F(Servers, PostingsOfAnotherMethodAreRefusedUntilAReindex) {
  const std::unique_ptr<Index> server = Start();
  ASSERT_OK(PutTexts(*server, {{"a", "one text"}}));
  ASSERT_OK(Flush(*server));
  database_.Sql("UPDATE reprise.collections SET manifest = overlay(manifest PLACING 'X' FROM 3)");
  const absl::Status refused = ScoresOf(*server, "one text", 1).status();
  EXPECT_TRUE(absl::IsFailedPrecondition(refused) &&
              absl::StrContains(refused.message(), "reprise reindex"))
      << refused;
  ASSERT_OK(PutTexts(*server, {{"b", "one text"}}));
  EXPECT_EQ(Must(ReadTexts(*server)).size(), 2U);
  ASSERT_OK(server->ForReading()->Reindex("", {}).status());
  EXPECT_EQ(Must(ScoresOf(*server, "one text", 1)), (Scores{{"a", 1}, {"b", 1}}));
}

}  // namespace
}  // namespace reprise::collection
