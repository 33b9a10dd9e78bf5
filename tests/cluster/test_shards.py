"""tools/cluster/shard.py, and an index whose records and pages it has spread."""

import contextlib
import os
import signal
import subprocess
import sys

import pytest
from cluster import ALLOW_SHARDS, SHARD_SCRIPT
from harness import prose, wait_until
from postgres import Postgres, program
from postgres_fixtures import Database
from stock_client import refusal
from workload import Workload

TEXTS = {f"d{number}": prose(number) for number in range(90)}
OURS = "SELECT array_agg(nspname::text) FROM pg_namespace WHERE nspname LIKE 'reprise_shard_%'"


@pytest.fixture(scope="module")
def machines():
    with contextlib.ExitStack() as cleanup:
        yield [cleanup.enter_context(Postgres()) for _ in range(3)]


@pytest.fixture
def shards(machines):
    return [Database(machine) for machine in machines]


@pytest.fixture
def index(reprise, database):
    """The arguments that name an index of TEXTS, with pages, that may be sharded."""
    target = ("--db", database.url)
    reprise.run("index", reprise.write("texts.jsonl", TEXTS), *target)
    reprise.run("reindex", *target)
    database.sql(ALLOW_SHARDS)
    return target


def start_spreading(url, urls):
    process = subprocess.Popen(
        [sys.executable, SHARD_SCRIPT, "-"],
        env=os.environ | {"REPRISE_DB": url},
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
    )
    with process.stdin:
        process.stdin.write("\n".join(urls))
    return process


def spread(database, shards, status=0):
    """Runs the script with shards or their URLs, and gives what it printed."""
    with start_spreading(database.url, [getattr(shard, "url", shard) for shard in shards]) as process:
        output = process.stdout.read()
    assert process.returncode == status and "Traceback" not in output, output
    return output


def table_on(shard, table):
    (schema,) = shard.sql(OURS)
    return f"{schema}.{table}"


def rows_on(shards, table):
    return [shard.sql(f"SELECT count(*) FROM {table_on(shard, table)}") for shard in shards]


def answers(reprise, target):
    reprise.run("verify", *target)
    essay = reprise.write("essay.txt", " ".join(TEXTS[name] for name in ("d1", "d2", "d3", "d4")))
    return [
        reprise.run(*command, *target).stdout
        for command in (["export"], ["similar", "texts.jsonl"], ["check", essay])
    ]


@contextlib.contextmanager
def down(shard):
    shard.server.kill()
    try:
        yield
    finally:
        shard.server.start()


def test_an_empty_index_is_sharded_and_then_filled(reprise, database, shards, serve):
    assert "has no index" in spread(database, shards, status=1)
    serve(db=database.url).stop()
    assert "GRANT USAGE ON FOREIGN DATA WRAPPER postgres_fdw TO reprise;" in spread(
        database, shards, status=1
    )
    database.sql(ALLOW_SHARDS)
    assert "now has 3 shards" in spread(database, ["# a comment", "", *shards])

    for db in ("folder", database.url):
        reprise.run("index", reprise.write("texts.jsonl", TEXTS), "--db", db)
        reprise.run("reindex", "--seed", "1", "--db", db)
        reprise.run("delete", "d5", "--db", db)
        # Ours, and none of PostgreSQL's about foreign tables.
    (warning,) = reprise.run("purge", "--db", db).stderr.splitlines()
    assert "VACUUM FULL" in warning
    assert answers(reprise, ("--db", database.url)) == answers(reprise, ("--db", "folder"))
    assert sum(rows_on(shards, "records")) == len(TEXTS) - 1
    assert min(rows_on(shards, "records")) > 15 and min(rows_on(shards, "pages")) > 0
    reprise.run("drop", "--collection", "default", "--db", database.url)
    reprise.run("purge", "--db", database.url)
    assert rows_on(shards, "records") == rows_on(shards, "pages") == [0, 0, 0]


def test_rows_move_to_shards_and_on_to_others_and_grants_stay(reprise, database, index, shards):
    role, reader = database.add_role()
    database.sql(
        f"GRANT USAGE ON SCHEMA reprise TO {role}; GRANT SELECT ON ALL TABLES IN SCHEMA reprise TO {role}"
    )
    before = answers(reprise, index)
    for chosen in (shards[:2], shards, shards[2:]):
        spread(database, chosen)
        assert answers(reprise, ("--db", reader)) == before
        assert sum(rows_on(chosen, "records")) == len(TEXTS)
        assert [shard for shard in shards if shard.sql(OURS)] == chosen
    assert "permission denied" in reprise.run("delete", "d1", "--db", reader, status=1).stderr
    assert database.sql(f"SET ROLE {role}; SELECT count(umoptions) FROM pg_user_mappings") == 0


def test_sharding_under_load_fails_no_call(database, index, shards, serve, connect, api):
    clients = [connect(serve("--table-size", "6000", db=database.url)) for _ in range(2)]
    clients[0].DeleteDocuments(ids=TEXTS)
    with Workload(api, clients, pause=0.05) as load:
        for chosen in (shards[:2], shards):
            load.await_writes(20)
            spread(database, chosen)
        load.await_writes(20)
    assert not load.failures
    assert load.check(clients[0]) == load.check(clients[1]) > 100


@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGKILL])
def test_an_interrupted_run_changes_nothing_and_the_next_cleans_up(reprise, database, index, shards, ending):
    before = answers(reprise, index)
    with database.gate("reprise.pages", "SELECT") as await_arrival:
        with start_spreading(database.url, [shard.url for shard in shards]) as process:
            await_arrival()
            process.send_signal(ending)
        wait_until(lambda: not database.waiting("advisory"))
    assert reprise.json("index", "texts.jsonl", *index)[0]["unchanged"] == len(TEXTS)
    assert answers(reprise, index) == before
    assert shards[2].sql(OURS)

    spread(database, shards[:2])
    assert answers(reprise, index) == before
    assert sum(rows_on(shards[:2], "records")) == len(TEXTS) and not shards[2].sql(OURS)
    assert database.sql("SELECT count(*) FROM pg_foreign_server") == 2


def test_the_same_shards_again_only_get_their_new_passwords(reprise, database, index, shards):
    role, url = shards[0].add_role()
    shards[0].sql(f"GRANT CREATE ON DATABASE {shards[0].name} TO {role}")
    database.sql(f"ALTER DATABASE {database.name} SET log_statement = 'all'")
    output = spread(database, [url, *shards[1:]])
    before = answers(reprise, index), table_on(shards[0], "records")

    shards[0].sql(rf"ALTER ROLE {role} PASSWORD 'HUNTER''\ @$$%é'")
    output += reprise.run("export", *index, status=1).stderr
    output += spread(database, [*shards[1:], shards[0].url_for(role, "HUNTER%27%5C%20%40$$%25é")])
    assert "these shards already" in output
    assert (answers(reprise, index), table_on(shards[0], "records")) == before
    log = database.server.log.read_text()
    assert "CREATE SERVER" in log
    for password in ("HUNTER", *(shard.server.password for shard in shards)):
        assert password not in output + log and password.encode().hex() not in log


def test_dumps_of_all_servers_restore_to_a_working_index(reprise, database, new_database, index, shards):
    spread(database, shards[:2])
    before = answers(reprise, index)
    restored, *restored_shards = copies = [new_database() for _ in range(3)]
    for original, copy in zip([database, *shards[:2]], copies, strict=True):
        dump = subprocess.check_output([program("pg_dump"), "-Fc", original.server.admin_url(original.name)])
        subprocess.run(
            [program("pg_restore"), "-1d", copy.server.admin_url(copy.name)], input=dump, check=True
        )
    assert "these shards already" in spread(restored, restored_shards)

    reprise.run("drop", "--collection", "default", *index)
    reprise.run("purge", *index)
    assert answers(reprise, ("--db", restored.url)) == before


def test_two_indexes_can_share_shards(reprise, database, new_database, index, shards):
    other = new_database()
    reprise.run("index", reprise.write("other.jsonl", {"d1": prose(100)}), "--db", other.url)
    other.sql(ALLOW_SHARDS)
    before = answers(reprise, index)
    spread(database, shards)
    spread(other, shards)
    spread(other, shards[:1])
    assert answers(reprise, index) == before
    assert reprise.json("get", "d1", "--db", other.url)[0]["text"] == prose(100)


def test_a_faulty_list_is_refused_without_its_passwords(reprise, database, index, shards):
    good = shards[0]
    for urls, message in [
        ([], "empty"),
        ([good, good], "line 2 of the shards repeats"),
        ([good.url_for("reprise", "")], "has no password"),
        ([good, shards[1].url_for("reprise", "HUNTER")], "shard 2 (127.0.0.1"),
        *(
            ([good.url_for("reprise", f"HUNTER{odd}HUNTER")], "line 1")
            for odd in ("@", "/", "?", "%", "%00", "%ff")
        ),
        ([f"{good.url}?password=a&HUNTER"], "line 1"),
        (["host=127.0.0.1 password=HUNTER"], "line 1"),
    ]:
        output = spread(database, urls, status=1)
        assert message in output and "HUNTER" not in output and good.server.password not in output
    database.sql("UPDATE reprise.format SET version = 1000")
    assert "version 1000" in spread(database, shards, status=1)
    assert database.sql("SELECT count(*) FROM pg_foreign_server") == 0 and not good.sql(OURS)


def test_a_dead_shard_gives_an_error_and_never_a_part_of_the_answer(
    reprise, database, index, shards, serve, connect, api
):
    spread(database, shards)
    before = answers(reprise, index)
    client = connect(serve(db=database.url))
    documents = [api.Document(id=name, text=text) for name, text in TEXTS.items()]

    def ask(document):
        assert [match.id for match in client.FindSimilar(document=document).matches] == [document.id]

    # Half of them with the pages in the server's cache.
    for document in documents[::2]:
        ask(document)
    with down(shards[1]):
        outcomes = [refusal(ask, document=document)[0] for document in documents]
        assert "UNAVAILABLE" in outcomes and set(outcomes) <= {"OK", "UNAVAILABLE"}
        fresh = [api.Document(id=f"new{number}", text=prose(f"new{number}")) for number in range(20)]
        assert refusal(client.PutDocuments, documents=fresh)[0] == "UNAVAILABLE"
        assert refusal(client.VerifyCollection, repair=True)[0] == "UNAVAILABLE"
        wait_until(lambda: not client.health())
        for command in (
            ["export"],
            ["similar", "texts.jsonl"],
            ["check", "essay.txt"],
            ["verify"],
            ["reindex"],
        ):
            assert "damaged" not in reprise.run(*command, *index, status=1).stderr
        spread(database, [shards[0], shards[2]], status=1)
    wait_until(client.health)
    for document in documents:
        ask(document)
    assert answers(reprise, index) == before


def test_a_shard_that_has_lost_rows_gives_an_error(reprise, database, index, shards):
    spread(database, shards)
    before = answers(reprise, index)
    shards[0].sql(f"TRUNCATE {table_on(shards[0], 'pages')}")
    assert "damaged" in reprise.run("similar", "texts.jsonl", *index, status=1).stderr
    reprise.run("verify", "--repair", *index)
    assert answers(reprise, index) == before
    shards[0].sql(f"TRUNCATE {table_on(shards[0], 'records')}")
    for command in (["export"], ["similar", "texts.jsonl"]):
        assert "damaged" in reprise.run(*command, *index, status=1).stderr
    reprise.run("verify", *index, status=1)


def test_records_of_a_write_that_only_the_shards_committed_never_appear(reprise, database, index, shards):
    spread(database, shards)
    before = answers(reprise, index)
    # Puts the coordinator back as it was, as if it had died between the shards' commits and its own.
    database.sql("CREATE TABLE saved AS SELECT * FROM reprise.collections")
    orphans = reprise.write(
        "orphans.jsonl", {f"orphan{number}": prose(f"orphan{number}") for number in range(12)}
    )
    reprise.run("index", orphans, *index)
    database.sql("""DELETE FROM reprise.ids WHERE position('orphan' IN id) = 1;
                    SET session_replication_role = replica;
                    DELETE FROM reprise.collections;
                    INSERT INTO reprise.collections OVERRIDING SYSTEM VALUE SELECT * FROM saved""")
    assert sum(rows_on(shards, "records")) == len(TEXTS) + 12
    assert answers(reprise, index) == before

    reprise.run("index", reprise.write("next.jsonl", {"next": prose(100)}), *index)
    assert sum(rows_on(shards, "records")) == len(TEXTS) + 13
    assert not any(each["matches"] for each in reprise.json("similar", orphans, *index))
    assert reprise.json("get", "next", *index)[0]["text"] == prose(100)
    reprise.run("purge", *index)
    assert sum(rows_on(shards, "records")) == len(TEXTS) + 1
    reprise.run("verify", *index)
