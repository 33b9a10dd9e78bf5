"""Nothing is acknowledged before a standby has it, so a failover loses nothing."""

from concurrent.futures import ThreadPoolExecutor

import pytest
from cluster import Cluster
from harness import prose, wait_until
from postgres import Postgres
from postgres_fixtures import Database
from stock_client import refusal
from workload import Workload


def demand_standby(server, name):
    server.sql(f"ALTER SYSTEM SET synchronous_standby_names = '{name}'; SELECT pg_reload_conf()")
    # The checkpointer tells the other processes, and has read the setting once it has done this.
    server.sql("SELECT pg_sleep(0.1); CHECKPOINT")


@pytest.mark.parametrize("ending", ["pg_cancel_backend", "pg_terminate_backend"])
def test_a_commit_that_no_standby_has_confirmed_is_not_acknowledged(serve, connect, api, ending):
    with Postgres() as postgres, ThreadPoolExecutor() as pool:
        database = Database(postgres)
        # Reprise must not go by a careless default.
        database.sql(f"ALTER DATABASE {database.name} SET synchronous_commit = off")
        database.sql(f"ALTER DATABASE {database.name} SET client_min_messages = error")
        server = serve(db=database.url)
        client = connect(server)
        client.PutDocument(document=api.Document(id="first", text=prose(0)))
        document, twin = (api.Document(id=name, text=prose(1)) for name in ("a", "twin"))

        def outcome(call, **fields):
            result = pool.submit(refusal, call, **fields)

            def has_ended():
                if waiter := database.waiting("SyncRep"):
                    database.sql(f"SELECT {ending}({waiter})")
                return result.done()

            wait_until(has_ended)
            return result.result()[0]

        demand_standby(postgres, "missing")
        assert outcome(client.PutDocument, document=document) == "UNAVAILABLE"
        # The primary has it now. So the same again changes nothing there, and is no safer.
        assert database.count("ids") == 2
        assert outcome(client.PutDocument, document=document) == "UNAVAILABLE"
        assert outcome(client.PutDocument, document=twin, skip_if_similar=0.8) == "UNAVAILABLE"
        for _ in range(2):
            assert outcome(client.DeleteDocuments, ids=["first"]) == "UNAVAILABLE"
        assert outcome(client.CreateCollection, collection="other") == "UNAVAILABLE"

        demand_standby(postgres, "")
        assert client.PutDocuments(documents=[document]).unchanged == 1
        assert [match.id for match in client.FindSimilar(document=twin).matches] == ["a"]
        assert client.VerifyCollection().ok
        server.stop()


def test_a_server_forgets_what_a_new_primary_never_had(reprise, serve, connect, api):
    """As after a failover to a standby that lagged, which gives the same numbers to other documents."""
    with Postgres() as postgres:
        database = Database(postgres)
        documents = {
            name: api.Document(id=name, text=prose(name)) for name in ("early", "lost", "late", "last")
        }
        reprise.run("index", reprise.write("early.jsonl", {"early": prose("early")}), "--db", database.url)
        postgres.sql(f"CREATE DATABASE lagging TEMPLATE {database.name} OWNER reprise")
        server = serve(db=database.url)
        client = connect(server)
        client.PutDocument(document=documents["lost"])
        client.DeleteDocuments(ids=["early"])
        assert client.FindSimilar(document=documents["lost"]).matches

        late = reprise.write("late.jsonl", {name: prose(name) for name in ("late", "last")})
        reprise.run("index", late, "--db", database.url.replace(database.name, "lagging"))
        postgres.sql(f"""ALTER DATABASE lagging ALLOW_CONNECTIONS false;
                         DROP DATABASE {database.name} WITH (FORCE);
                         ALTER DATABASE lagging RENAME TO {database.name}""")
        postgres.stop()
        postgres.start()
        postgres.sql(f"ALTER DATABASE {database.name} ALLOW_CONNECTIONS true")
        wait_until(lambda: refusal(client.GetStats)[0] == "OK")
        found = [
            match.id for each in documents.values() for match in client.FindSimilar(document=each).matches
        ]
        assert found == ["early", "late", "last"]
        server.stop()


def test_a_failover_under_load_loses_nothing(connect, api):
    with Cluster() as cluster:
        clients = [connect(cluster.serve("--table-size", "6000")) for _ in range(2)]
        replicas = cluster.replica_sets["db"]
        old = replicas.settle()
        with Workload(api, clients, pause=0.03) as load:
            load.await_writes(40)
            assert not load.failures
            old.kill()
            for client in clients:
                wait_until(lambda client=client: not client.health())
                assert not client.health("reprise.v1.QueryService")
                assert refusal(client.FindSimilar, document=api.Document(text=prose(1)))[0] == "UNAVAILABLE"
            assert replicas.primary() is not old
            # Strict mode takes no write without a standby.
            old.start()
            assert replicas.settle() is not old
            load.await_writes(20)
        assert set(load.failures) == {"UNAVAILABLE"}
        for client in clients:
            wait_until(client.health)
            assert load.check(client) > 100
