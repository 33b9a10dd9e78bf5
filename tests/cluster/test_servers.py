"""Two Reprise servers on one database."""

import itertools
import signal
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import pytest
from harness import prose, wait_until
from stock_client import refusal
from workload import Workload


@pytest.fixture
def servers(serve, database):
    """They flush about every 100 documents."""
    return [serve("--table-size", "6000", db=database.url) for _ in range(2)]


@pytest.fixture
def clients(servers, connect):
    return [connect(server) for server in servers]


@pytest.fixture
def document(api):
    return lambda name, text=None: api.Document(id=str(name), text=text or prose(name))


def matches(client, document):
    return [match.id for match in client.FindSimilar(document=document).matches]


def test_the_next_query_on_the_other_server_sees_a_write(clients, document):
    for number in range(60):
        writer, reader = clients[number % 2], clients[1 - number % 2]
        first, second = document(number), document(number, prose(f"second {number}"))
        writer.PutDocument(document=first)
        assert matches(reader, first) == [first.id]
        assert [each.id for each in reader.CheckPlagiarism(document=document("q", first.text)).sources] == [
            first.id
        ]
        reader.PutDocument(document=second)
        assert (matches(writer, first), matches(writer, second)) == ([], [first.id])
        assert writer.FindPhrase(phrase=second.text[:100].rpartition(" ")[0]).occurrences[0].id == first.id
        if number % 3 == 0:
            writer.DeleteDocuments(ids=[first.id])
            assert matches(reader, second) == []
            assert refusal(reader.GetDocument, id=first.id)[0] == "NOT_FOUND"
    assert [client.GetStats().documents for client in clients] == [40, 40]


def test_of_near_copies_that_race_through_both_exactly_one_is_stored(clients, document):
    """The first round also races to make the collection."""
    racers = 12
    start = threading.Barrier(racers)

    def put(round_, racer):
        copy = document(f"{round_}-{racer}", f"{prose(round_)} {racer}")
        start.wait()
        if racer % 4 < 2:
            response = clients[racer % 2].PutDocument(document=copy, skip_if_similar=0.8)
            return copy.id, [match.id for match in response.matches]
        response = clients[racer % 2].PutDocuments(documents=[copy], skip_if_similar=0.8)
        return copy.id, [match.id for skipped in response.skipped for match in skipped.matches]

    with ThreadPoolExecutor(racers) as pool:
        for round_ in range(60):
            kept_out_by = dict(pool.map(put, [round_] * racers, range(racers)))
            (winner,) = (name for name, others in kept_out_by.items() if not others)
            assert list(kept_out_by.values()).count([winner]) == racers - 1
    assert clients[0].GetStats().documents == 60


def test_the_other_server_sees_collections_come_change_and_go(clients, document, api):
    first, second = clients
    assert not second.ListCollections().collections
    first.CreateCollection(collection="default", settings=api.CollectionSettings(shingle=5))
    assert refusal(second.CreateCollection, collection="default")[0] == "ALREADY_EXISTS"
    second.PutDocuments(documents=[document(number) for number in range(50)])

    backwards = document("q", " ".join(reversed(prose(7).split())))
    assert matches(second, backwards) == []
    first.ReindexCollection(settings=api.CollectionSettings(shingle=1))
    second.PutDocument(document=document("late", prose(7)))
    assert [sorted(matches(client, backwards)) for client in clients] == [["7", "late"]] * 2

    first.DeleteCollection(collection="default")
    assert not second.ListCollections().collections and matches(second, backwards) == []
    second.PutDocument(document=document("old", prose(7)))
    # The second server does not look between these two, and has the old collection in memory.
    first.DeleteCollection(collection="default")
    first.PutDocument(document=document("new", prose(7)))
    second.PutDocument(document=document("newer", prose(7)))
    assert [sorted(matches(client, document(7))) for client in clients] == [["new", "newer"]] * 2


def test_flushes_merges_purges_and_reindexing_under_load_lose_nothing(clients, api):
    with Workload(api, clients, pause=0.05) as load:
        for shingle, client in zip((4, 6), clients, strict=True):
            load.await_writes(30)
            client.ReindexCollection(settings=api.CollectionSettings(shingle=shingle))
            load.await_writes(10)
            client.Purge()
            assert client.VerifyCollection().ok
    # A call that meets the end of a reindex is told to try again.
    assert set(load.failures) <= {"UNAVAILABLE"}
    assert load.check(clients[0]) == load.check(clients[1]) > 200


def test_the_check_of_a_load_notices_a_lost_write(clients, api):
    with Workload(api, clients, pause=0.005) as load:
        load.await_writes(5)
    clients[0].DeleteDocuments(ids=[clients[0].ListDocuments().documents[0].id])
    with pytest.raises(AssertionError, match="an acknowledged write is lost"):
        load.check(clients[1])


def test_servers_that_start_together_make_one_schema(reprise, database):
    names = [reprise.write(f"{number}.txt", prose(number)) for number in range(6)]
    with ThreadPoolExecutor(len(names)) as pool:
        list(pool.map(lambda name: reprise.run("index", name, "--db", database.url), names))
    assert [each["id"] for each in reprise.json("list", "--db", database.url)] == names


def written_by(job):
    owner = "SELECT job FROM reprise.segments JOIN reprise.leases ON token = lease WHERE number = key >> 32"
    return "reprise.pages", "INSERT", f"({owner}) = '{job}'"


# Where a server is held up: with the collection's lock, with its commit sent, or with a lease.
STEPS = {
    "lock": ("reprise.ids", "SELECT", "id = 'again'"),
    "commit": ("reprise.records", "INSERT"),
    "flush": written_by("flush"),
    "merge": written_by("merge"),
}
HAS_MERGED = "SELECT count(*) > 0 FROM reprise.segments WHERE retired IS NOT NULL AND bytes > 0"
IS_UNLOCKED = "SELECT count(*) > 0 FROM (SELECT FROM reprise.collections FOR UPDATE SKIP LOCKED) free"


def test_the_other_carries_on_when_a_server_dies_or_freezes_at_any_step(
    new_database, serve, connect, document
):
    """All cases run at once, since they mostly wait for a lock or a lease to lapse."""

    def case(step, fault):
        database = new_database()
        victim = serve("--table-size", "3000", db=database.url)
        doomed = connect(victim)
        names = itertools.count()
        acknowledged = []
        stopped = threading.Event()

        def put(client):
            batch = [document(next(names)) for _ in range(10)]
            code, message = refusal(client.PutDocuments, documents=[*batch, document("again")])
            assert code in ("OK", "UNAVAILABLE"), message
            acknowledged.extend(batch if code == "OK" else [])
            return code == "OK"

        def put_until_stopped():
            while not stopped.is_set():
                put(doomed)

        assert put(doomed)
        with ThreadPoolExecutor(1) as pool:
            try:
                with database.gate(*STEPS[step]) as await_arrival:
                    writer = pool.submit(put_until_stopped)
                    await_arrival()
                    assert step in ("flush", "merge") or not database.sql(IS_UNLOCKED)
                    stopped.set()
                    if fault == "kill":
                        victim.kill()
                    else:
                        victim.process.send_signal(signal.SIGSTOP)
                assert not database.sql(HAS_MERGED)
                survivor = connect(serve("--table-size", "3000", db=database.url))
                wait_until(lambda: time.sleep(0.3) or put(survivor) and database.sql(HAS_MERGED))
            finally:
                stopped.set()
                victim.process.send_signal(signal.SIGCONT)
            writer.result()

        # One that thaws must not finish its step over what the other has done meanwhile.
        if fault == "freeze":
            wait_until(lambda: put(doomed))
            wait_until(lambda: not database.sql("SELECT count(*) FROM reprise.leases WHERE until > now()"))
        for client in [survivor, doomed] if fault == "freeze" else [survivor]:
            assert [each.id for each in acknowledged if matches(client, each) != [each.id]] == []
            assert client.VerifyCollection().ok

    cases = [(step, fault) for step in STEPS for fault in ("kill", "freeze")]
    with ThreadPoolExecutor(len(cases)) as pool:
        for run in [pool.submit(case, *each) for each in cases]:
            run.result()
