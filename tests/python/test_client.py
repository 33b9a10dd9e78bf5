"""The client against real servers."""

import socket
import subprocess
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from harness import prose, wait_until
from pdf_file import FIRST, Pixels, paragraph, pdf, place
from reprise_text import (
    Client,
    Document,
    Exclusions,
    LoadResult,
    Match,
    ServiceError,
    SkippedDocument,
    _retries,
    compare,
)


def code_of(call, *arguments, **options):
    try:
        call(*arguments, **options)
    except ServiceError as error:
        return error.code
    return "OK"


@pytest.fixture
def pauses(monkeypatch):
    """The failures after which a retry was considered."""
    failures, original = [], _retries.Attempts.pause_or_raise

    def noted(self, error):
        failures.append(error.code)
        original(self, error)

    monkeypatch.setattr(_retries.Attempts, "pause_or_raise", noted)
    return failures


def test_a_load_keeps_only_what_is_new(serve):
    with Client(serve().address, collection="crawl") as client:
        documents = [Document(str(n), prose(n % 3)) for n in range(6)]
        load = client.put_many([Document("", "no id"), *documents], skip_if_similar=0.9, batch_size=2)
        assert (load.added, len(load.rejected)) == (3, 1)
        assert load.skipped == [SkippedDocument(n + 4, str(n + 3), [Match(str(n), 1, 1)]) for n in range(3)]


def test_similar_for_many_for_stored_ids_and_with_a_filter(serve):
    with Client(serve().address) as client:
        client.put_many(Document(key, prose(1), {"name": key}) for key in "cba")
        assert [match.id for match in client.similar(stored_id="a", oldest_first=True).matches] == ["c", "b"]
        only_b = {"metadata_filter": {"name": "b"}, "limit": 1}
        assert client.similar(prose(1), **only_b).matches == [Match("b", 1, 1)]
        results = client.similar_many([prose(1), prose(2)] * 600, stored_ids=["b", "c"], **only_b)
        assert [len(result.matches) for result in results] == [1, 0] * 600 + [0, 1]
        assert results[-1].query == "c"
        assert code_of(client.similar_many, stored_ids=["nobody"]) == "NOT_FOUND"
        with pytest.raises(TypeError, match="either"):
            client.similar("text", stored_id="a")


def test_put_similar_check_and_delete(serve):
    with Client(serve().address, collection="essays") as client:
        assert code_of(client.similar, "anything") == "NOT_FOUND"
        assert client.put(Document("a", prose(1), {"class": "7b"})).stored
        assert client.put(Document("b.html", f"<html><p>{prose(2)}</p></html>".encode())).stored
        refused = client.put(Document("c", prose(1)), skip_if_similar=0.9)
        assert (refused.stored, refused.matches) == (False, [Match("a", 1, 1)])

        assert client.similar(prose(2)).matches == [Match("b.html", 1, 1)]
        assert client.similar(prose(2, 80)).matches == []
        assert client.similar(prose(2, 80), threshold=0.6).matches == [Match("b.html", 76 / 116, 1)]
        assert code_of(client.similar, "anything", threshold=0.1) == "INVALID_ARGUMENT"

        essay = f"{prose(3, 60)} {prose(1, 60)}"
        result = client.check(essay)
        (source,) = result.sources
        assert (result.similarity, source.id, source.metadata) == (0.5, "a", {"class": "7b"})
        assert source.passages == compare(essay, prose(1)).passages
        assert (
            client.check(essay, exclusions=Exclusions(source_ids=["a"])).excluded_sources[0].reason
            == "source"
        )

        assert client.delete("b.html").deleted == 1
        deletion = client.delete(["unknown", *map(str, range(10_000)), "a"])
        assert (deletion.deleted, deletion.missing[0], len(deletion.missing)) == (1, "unknown", 10_001)
        assert client.check(essay).sources == []


def test_put_many_counts_and_names_what_it_rejects(serve):
    documents = [Document(str(i), prose(i, 10)) for i in range(50)]
    with Client(serve().address) as client:
        assert client.put_many([]) == LoadResult(0, 0, 0, [])
        assert client.put_many(documents[:20], batch_size=7) == LoadResult(20, 0, 0, [])
        documents[3] = Document("3", " " * (5 << 20))
        documents[30] = Document("", "no id")
        documents[31] = Document("huge", bytes(137 << 20))
        result = client.put_many(iter(documents), batch_size=7)
    assert (result.added, result.replaced, result.unchanged) == (28, 1, 19)
    assert [(rejection.index, rejection.id) for rejection in result.rejected] == [(30, ""), (31, "huge")]


def test_an_error_in_the_documents_reaches_the_caller(serve):
    def documents():
        yield Document("a", "text")
        raise KeyError("ours")

    with Client(serve().address) as client, pytest.raises(KeyError, match="ours"):
        client.put_many(documents(), batch_size=1)


def test_put_many_outlasts_a_killed_server(serve, reprise, pauses):
    first = serve()

    def documents():
        for i in range(200):
            if i == 100:
                first.kill()
                serve("--listen", first.address)
            yield Document(str(i), prose(i, 10))

    with Client(first.address, retries=30) as client:
        result = client.put_many(documents(), batch_size=10)
    assert result.added + result.unchanged == 200 and "UNAVAILABLE" in pauses
    assert reprise.json("stats", "--server", first.address)[0]["documents"] == 200


def test_a_call_waits_for_a_server_that_is_coming_up(serve, pauses):
    gone = serve()
    gone.stop()
    with Client(gone.address, retries=60) as client, ThreadPoolExecutor() as pool:
        put = pool.submit(client.put, Document("a", "text"))
        wait_until(lambda: pauses)
        serve("--listen", gone.address)
        assert put.result().stored


def test_a_busy_server_is_waited_out(serve, pauses):
    address = serve("--threads", "1", "--max-waiting", "0").address
    with Client(address) as client, ThreadPoolExecutor(4) as pool:
        client.put(Document("a", prose(1, 5000)))
        together, query = threading.Barrier(4), prose(1, 5000)

        def check(_):
            together.wait()
            return client.check(query).similarity

        def turned_away():
            assert list(pool.map(check, range(4))) == [1] * 4
            return pauses

        assert set(wait_until(turned_away)) == {"RESOURCE_EXHAUSTED"}


def test_retries_end_and_a_delete_is_not_repeated(pauses):
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        with Client(f"127.0.0.1:{deaf.getsockname()[1]}", retries=2) as client:
            assert code_of(client.delete, "a") == "UNAVAILABLE" and len(pauses) == 1
            assert code_of(client.similar, "a") == "UNAVAILABLE" and len(pauses) == 4
            assert code_of(client.put_many, [Document("a", "a")]) == "UNAVAILABLE" and len(pauses) == 7


def test_deadlines():
    with socket.create_server(("127.0.0.1", 0)) as mute:
        address = f"127.0.0.1:{mute.getsockname()[1]}"
        with Client(address, timeout=0.1) as hasty, Client(address) as patient:
            assert code_of(hasty.check, "a") == "DEADLINE_EXCEEDED"
            assert code_of(patient.check, "a", timeout=0.1) == "DEADLINE_EXCEEDED"
            assert code_of(patient.put_many, [Document("a", "a")], timeout=0.1) == "DEADLINE_EXCEEDED"


def test_tls_and_tokens(serve, reprise, tmp_path, monkeypatch):
    for name in ("server", "client"):
        request = f"""openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes
                      -subj /CN={name} -addext subjectAltName=IP:127.0.0.1
                      -keyout {name}.key -out {name}.pem"""
        subprocess.run(request.split(), cwd=tmp_path, check=True, capture_output=True)
    reprise.write(
        "tokens", "reader reader-secret-0123456789 read:*\nwriter writer-secret-0123456789 write:*\n"
    )
    flags = "--tls-cert server.pem --tls-key server.key --tls-client-ca client.pem --tokens tokens"
    address = serve(*flags.split()).address
    monkeypatch.chdir(tmp_path)

    def outcomes(**options):
        with Client(address, retries=0, **options) as client:
            return {code_of(client.put, Document("a", "a")), code_of(client.put_many, [Document("a", "a")])}

    tls = {"tls_ca": "server.pem", "tls_cert": "client.pem", "tls_key": "client.key"}
    assert outcomes(**tls) == {"UNAUTHENTICATED"}
    monkeypatch.setenv("REPRISE_TOKEN", "writer-secret-0123456789\n")
    assert outcomes(**tls) == {"OK"}
    assert outcomes(**tls, token="reader-secret-0123456789") == {"PERMISSION_DENIED"}
    for lacking in ({}, {"tls_ca": "server.pem"}, tls | {"tls_ca": "client.pem"}):
        assert outcomes(**lacking) == {"UNAVAILABLE"}


def test_wrong_settings_are_refused_before_any_connection(monkeypatch):
    monkeypatch.setattr("grpc.insecure_channel", lambda *_: pytest.fail("a channel was made"))
    for server, options, complaint in [
        ("server.invalid:1", {"token": "secret"}, "in the clear"),
        ("127.0.0.1:1", {"token": "two words"}, "printable ASCII"),
        ("127.0.0.1:1", {"tls_cert": "only"}, "go together"),
        ("127.0.0.1", {}, "not HOST:PORT"),
    ]:
        with pytest.raises(ValueError, match=complaint):
            Client(server, **options)


def test_a_scan_is_read_as_the_document_asks(serve):
    scan = pdf(place("Scan"), named={"Scan": Pixels.of(paragraph(FIRST)).picture()})
    with Client(serve().address) as client:
        client.put(Document("source", FIRST))
        result = client.check(Document("scan.pdf", scan))
        assert result.similarity >= 0.95 and result.ocr_words == result.words
        assert result.ocr_ranges[0].start == 0 and result.sources[0].passages[0].query_ocr
        for options, cause in [
            ({"ocr": "off"}, "turned off"),
            ({"ocr_language": "xyz"}, "tesseract-ocr-xyz"),
        ]:
            with pytest.raises(ServiceError, match=cause):
                client.check(Document("scan.pdf", scan, **options))
