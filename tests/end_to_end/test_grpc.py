"""The service as a stock Python client sees it."""

import contextlib
import resource
import signal
import socket
import threading
from concurrent.futures import ThreadPoolExecutor

import grpc
import pytest
from harness import prose, wait_until
from stock_client import refusal


def test_put_query_and_delete(serve, connect):
    client = connect(serve())
    query = {"text": prose(1)}
    assert not client.FindSimilar(document=query).matches
    assert client.PutDocument(document={"id": "a", "text": prose(1), "metadata": {"by": "me"}}).stored
    (match,) = client.FindSimilar(document=query, threshold=0.9).matches
    assert (match.id, match.jaccard, match.containment) == ("a", 1, 1)
    (source,) = client.CheckPlagiarism(document={"text": "😀 " + prose(1)}).sources
    assert (source.id, source.passages[0].query_start) == ("a", 2)
    assert client.GetDocument(id="a").metadata == {"by": "me"}
    deleted = client.DeleteDocuments(ids=["a", "b"])
    assert (deleted.deleted, deleted.missing) == (1, ["b"])
    assert not client.FindSimilar(document=query).matches
    assert refusal(client.GetDocument, id="a")[0] == "NOT_FOUND"


def test_each_batch_of_a_stream_is_acknowledged(serve, connect, api):
    client = connect(serve())
    batches = [
        [{"id": "a", "text": "one"}, {"text": "no id"}, {"id": "a", "text": "two"}],
        [
            {"id": "a", "text": "two"},
            {"id": "b.html", "file": b"<p>from a <b>file</b>"},
            {"id": "c", "file": b""},
        ],
    ]
    acks = client.calls["PutDocuments"](api.PutDocumentsRequest(documents=batch) for batch in batches)
    counts = [(ack.added, ack.replaced, ack.unchanged, [r.index for r in ack.rejected]) for ack in acks]
    assert counts == [(1, 1, 0, [1]), (1, 0, 1, [2])]
    assert client.GetDocument(id="b.html").text.strip() == "from a file"
    first = client.ListDocuments(page_size=1)
    second = client.ListDocuments(page_size=1, page_token=first.next_page_token)
    assert (first.documents[0].id, second.documents[0].id, second.next_page_token) == ("a", "b.html", "")


def test_of_racing_near_copies_exactly_one_is_stored(serve, connect):
    client = connect(serve())

    def put(number):
        document = {"id": str(number), "text": f"{prose(number // 16)} {number}"}
        return client.PutDocument(document=document, skip_if_similar=0.8)

    with ThreadPoolExecutor(16) as pool:
        responses = list(pool.map(put, range(160)))
    for start in range(0, 160, 16):
        (winner,) = [number for number in range(start, start + 16) if responses[number].stored]
        assert {match.id for response in responses[start : start + 16] for match in response.matches} == {
            str(winner)
        }
    assert client.GetStats().documents == 10


def test_bad_requests_and_those_past_a_limit_are_refused(serve, connect):
    client = connect(serve())
    document = {"id": "a", "text": "text"}
    for call, fields in [
        (client.PutDocument, {"document": {"text": "no id"}}),
        (client.PutDocument, {"document": document | {"metadata": {"big": "x" * 2**20}}}),
        (client.PutDocument, {"document": document, "skip_if_similar": 0.1}),
        (client.PutDocument, {"document": document, "collection": "é" * 20000}),
        (client.PutDocuments, {"documents": [document] * 10001}),
        (client.FindSimilar, {"document": document, "threshold": float("nan")}),
        (client.FindSimilar, {"document": {"text": " " * (2**27 + 1)}}),
        (client.ListDocuments, {"page_token": "made up"}),
        (client.CreateCollection, {"collection": "new", "settings": {"shingle": 5000}}),
    ]:
        assert refusal(call, **fields)[0] == "INVALID_ARGUMENT", list(fields)
    assert refusal(client.FindSimilar, document={"text": " " * (137 << 20)})[0] == "RESOURCE_EXHAUSTED"
    assert refusal(client.GetStats, collection="unknown")[0] == "NOT_FOUND"
    assert client.GetStats().documents == 0


def test_a_malformed_request_is_refused_and_ends_its_stream(serve, connect, api):
    server = serve()
    client = connect(server)
    sound = api.PutDocumentsRequest(documents=[{"id": "a", "text": "cafe"}]).SerializeToString()
    latin1 = sound.replace(b"cafe", b"caf\xe9")
    stream = client.channel.stream_stream("/reprise.v1.IngestService/PutDocuments")
    acks = stream(iter([sound, latin1, sound]))
    assert api.PutDocumentsResponse.FromString(next(acks)).added == 1
    code, message = refusal(lambda: next(acks))
    assert code == "INVALID_ARGUMENT" and "UTF-8" in message
    unary = client.channel.unary_unary("/reprise.v1.IngestService/PutDocument")
    assert refusal(unary, request=latin1)[0] == "INVALID_ARGUMENT"
    assert len(server.log()) == server.log_path.read_text().count("\n")


def test_a_compressed_request_is_refused_before_it_is_inflated(serve, connect, api):
    client = connect(serve())
    request = api.PutDocumentRequest(document={"id": "a", "text": "word " * 100_000})
    for compression in (grpc.Compression.Gzip, grpc.Compression.Deflate):
        assert (
            refusal(client.calls["PutDocument"], request=request, compression=compression)[0]
            == "UNIMPLEMENTED"
        )
    assert client.GetStats().documents == 0


def test_a_document_of_64_mib_is_taken(serve, connect):
    client = connect(serve())
    text = prose(1, 20000).ljust(64 << 20)
    client.PutDocument(document={"id": "big", "text": text})
    assert client.FindSimilar(document={"text": prose(1, 20000)}).matches[0].jaccard == 1
    assert client.GetDocument(id="big").text == text


def test_reflection_lists_the_services(serve, connect):
    call = connect(serve()).channel.stream_stream(
        "/grpc.reflection.v1alpha.ServerReflection/ServerReflectionInfo"
    )
    listing = next(call(iter([b"\x3a\x00"])))  # Field 7, list_services.
    for name in (b"reprise.v1.IngestService", b"reprise.v1.QueryService", b"reprise.v1.AdminService"):
        assert name in listing
    for name in (b"grpc.health.v1.Health", b"reprise.v1.QueryService"):
        described = next(call(iter([b"\x22" + bytes([len(name)]) + name])))  # file_containing_symbol.
        assert b"proto3" in described


def test_a_second_server_does_not_share_the_port(reprise, serve):
    result = reprise.run("serve", "--db", "other", "--listen", serve().address, status=1)
    assert "cannot listen" in result.stderr


def test_our_client_ignores_a_proxy_for_loopback_and_explains_a_dead_server(reprise, serve):
    gone = serve(db="gone")
    gone.stop()
    reprise.run(
        "stats", "--server", serve().address, env={"http_proxy": f"http://{gone.address}", "no_proxy": ""}
    )
    assert "cannot reach" in reprise.run("stats", "--server", gone.address, status=1).stderr


def test_our_client_connects_again_after_a_failure(reprise):
    attempts = 0
    with socket.create_server(("127.0.0.1", 0)) as listener, ThreadPoolExecutor() as pool:
        listener.settimeout(0.05)
        call = pool.submit(
            reprise.run, "stats", "--server", f"127.0.0.1:{listener.getsockname()[1]}", status=1
        )
        while not call.done():
            with contextlib.suppress(TimeoutError):
                listener.accept()[0].close()
                attempts += 1
    assert call.result() and attempts > 1


def test_our_client_waits_out_a_busy_server(reprise, serve):
    server = serve("--threads", "1", "--max-waiting", "0")
    files = [reprise.write(f"{i}.jsonl", {f"{i}-{j}": prose(j, 30) for j in range(1500)}) for i in range(2)]
    with ThreadPoolExecutor(8) as pool:
        for name in ("a", "b"):
            arguments = ("--server", server.address, "--collection", name)
            list(
                pool.map(lambda file, arguments=arguments: reprise.run("index", file, *arguments), files * 4)
            )
            assert reprise.json("stats", *arguments)[0]["documents"] == 3000


def test_a_deadline_stops_the_work(serve, connect):
    server = serve()
    connect(server).PutDocuments(documents=[{"id": str(i), "text": "ab " * 20000} for i in range(400)])
    impatient = connect(server, timeout=0.05)
    impatient.health()
    assert refusal(impatient.FindSimilar, document={"text": "ab " * 9}, limit=0)[0] == "DEADLINE_EXCEEDED"
    (ended,) = wait_until(lambda: [line for line in server.log() if line.get("method") == "FindSimilar"])
    assert ended["code"] in ("DEADLINE_EXCEEDED", "CANCELLED")


def test_sigterm_lets_a_call_finish(serve, connect, api):
    server = serve("--log-level", "debug")
    client = connect(server)
    draining = threading.Event()

    def batches():
        yield api.PutDocumentsRequest(documents=[{"id": "a", "text": "text"}])
        draining.wait()

    acks = client.calls["PutDocuments"](batches())
    assert next(acks).added == 1
    server.process.send_signal(signal.SIGTERM)
    wait_until(lambda: refusal(client.GetStats)[0] != "OK")
    draining.set()
    assert list(acks) == []  # The stream ends well, where a cancelled one would raise.
    assert server.process.wait() == 0


def test_health_follows_the_store_and_writing_resumes(serve, connect):
    server = serve()
    client = connect(server)
    client.PutDocument(document={"id": "a", "text": prose(1)})
    assert client.health()
    resource.prlimit(server.process.pid, resource.RLIMIT_FSIZE, (100_000, resource.RLIM_INFINITY))
    code, message = refusal(client.PutDocument, document={"id": "b", "text": prose(2, 50000)})
    assert code == "UNAVAILABLE" and "storage failed" in message
    wait_until(lambda: not client.health())
    assert client.health("reprise.v1.QueryService")
    assert client.FindSimilar(document={"text": prose(1)}).matches[0].id == "a"

    resource.prlimit(server.process.pid, resource.RLIMIT_FSIZE, (resource.RLIM_INFINITY,) * 2)
    wait_until(client.health)
    assert client.PutDocument(document={"id": "c", "text": prose(3)}).stored
    assert [document.id for document in client.ListDocuments().documents] == ["a", "c"]


def test_backups_go_only_under_their_folder(reprise, serve, connect, tmp_path):
    assert refusal(connect(serve(db="plain")).CreateBackup)[0] == "FAILED_PRECONDITION"
    client = connect(serve("--backup-dir", "backups"))
    client.PutDocument(document={"id": "a", "text": "text"})
    for name in ("..", "../outside", str(tmp_path / "outside"), "a/b"):
        assert refusal(client.CreateBackup, name=name)[0] == "INVALID_ARGUMENT"
    assert client.CreateBackup(name="nightly").id == 1
    reprise.run("restore", "backups/nightly", "--db", "restored")
    assert reprise.run("get", "a", "--db", "restored").stdout == "text"


@pytest.mark.parametrize(
    ("flags", "env", "winner"),
    [
        ([], {}, "file"),
        ([], {"REPRISE_BACKUP_DIR": "env"}, "env"),
        (["--backup-dir", "flag"], {"REPRISE_BACKUP_DIR": "env"}, "flag"),
    ],
)
def test_a_flag_beats_a_variable_which_beats_the_file(reprise, serve, connect, tmp_path, flags, env, winner):
    reprise.write("serve.conf", '# Settings\nbackup-dir = "file"\ninsecure = false\n')
    connect(serve("--config", "serve.conf", *flags, env=env)).CreateBackup()
    assert (tmp_path / winner / "default").is_dir()


def test_an_unknown_setting_is_wrong_usage(reprise):
    config = reprise.write("serve.conf", 'token = "tokens.txt"\n')
    assert "token" in reprise.run("serve", "--db", "index", "--config", config, status=2).stderr
