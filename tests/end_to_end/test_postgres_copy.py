"""`reprise copy`, between folders and PostgreSQL."""

import json
import subprocess
import time

import pytest
from harness import PROGRAM, prose

pytest_plugins = ["postgres_fixtures"]

TEXTS = {f"d{number}": prose(number) for number in range(30)}


@pytest.fixture(params=["folder to url", "url to folder", "url to url", "folder to folder"])
def ends(request, new_database):
    source, target = request.param.split(" to ")
    return (
        new_database().url if source == "url" else "source",
        new_database().url if target == "url" else "target",
    )


def contents(reprise, db):
    """All that a user can see of each collection."""
    query = reprise.write("query.txt", TEXTS["d1"])
    seen = {}
    for collection in reprise.json("collections", "--db", db):
        target = ("--db", db, "--collection", collection["name"])
        oldest_first = reprise.json("similar", query, "--oldest-first", "--limit", "0", *target)
        seen[collection["name"]] = (collection, reprise.run("export", *target).stdout, oldest_first)
        reprise.run("verify", *target)
    return seen


def test_a_copy_has_the_documents_their_order_and_the_settings(reprise, ends):
    source, target = ends
    twins = dict.fromkeys(["z", "a\0", "m"], TEXTS["d1"])
    reprise.run("index", reprise.write("a.jsonl", twins | TEXTS), "--db", source)
    record = {"id": "z", "text": TEXTS["d1"] + " more", "metadata": {"k": "v\0"}}
    reprise.run("index", reprise.write("b.jsonl", json.dumps(record)), "--db", source)
    reprise.run("index", reprise.write("c.html", f"<h1>Title</h1><p>{prose(100)}</p>"), "--db", source)
    reprise.run("delete", "d2", "--db", source)
    settings = [
        "--unit",
        "char",
        "--shingle",
        "12",
        "--min-threshold",
        "0.7",
        "--no-passages",
        "--expire-after",
        "1h",
    ]
    reprise.run("index", "a.jsonl", "--db", source, "--collection", "odd", *settings)
    reprise.run("index", "c.html", "--db", source, "--collection", "empty", "--keep-symbols")
    reprise.run("delete", "c.html", "--db", source, "--collection", "empty")
    before = contents(reprise, source)
    assert set(before) == {"default", "odd", "empty"}
    assert [match["id"] for match in before["default"][2][0]["matches"]] == ["a\0", "m", "d1", "z"]

    assert reprise.run("copy", "--db", source, "--to", target).stderr == ""
    assert contents(reprise, target) == before == contents(reprise, source)
    assert reprise.json("index", "c.html", "--db", target)[0]["unchanged"] == 1


def test_the_seed_is_copied(reprise, ends):
    source, target = ends
    reprise.run("index", reprise.write("a.jsonl", TEXTS), "--db", source, "--seed", "77")
    reprise.run("copy", "--db", source, "--to", target)

    # No command tells the seed, but it decides which fingerprints are kept.
    def postings(db, *flags):
        reprise.run("reindex", "--db", db, *flags)
        return reprise.json("stats", "--db", db)[0]["postings"]

    assert postings(target) == postings(source) != postings(source, "--seed", "78")


def test_a_copy_does_not_prolong_a_documents_life(reprise, database):
    reprise.run("index", reprise.write("old.jsonl", {"old": prose(1), "renewed": prose(2)}), "--db", "source")
    time.sleep(5)  # Put times are whole seconds.
    start = time.monotonic()
    reprise.run("index", reprise.write("new.jsonl", {"renewed": prose(2)}), "--db", "source")
    reprise.run("copy", "--db", "source", "--to", database.url)
    reprise.run("copy", "--db", database.url, "--to", "back")
    for db in (database.url, "back"):
        reprise.run("reindex", "--expire-after", "4s", "--db", db)
        left = [each["id"] for each in reprise.json("list", "--db", db)]
        # On a very busy machine the other may have expired too.
        assert left == ["renewed"] or (left == [] and time.monotonic() - start > 4)


def test_copying_again_brings_changes_and_deletes_nothing(reprise, ends):
    source, target = ends
    reprise.run("index", reprise.write("a.jsonl", TEXTS), "--db", source)
    reprise.run("index", "a.jsonl", "--db", source, "--collection", "other")
    copy = ("copy", "--db", source, "--to", target, "--collection", "default")
    reprise.run(*copy)
    assert [each["name"] for each in reprise.json("collections", "--db", target)] == ["default"]
    changes = {"d1": prose(101), "new": prose(102)}
    reprise.run("index", reprise.write("b.jsonl", changes), "--db", source)
    reprise.run("delete", "d2", "--db", source)
    assert "warning" in reprise.run(*copy).stderr
    exported = map(json.loads, reprise.run("export", "--db", target).stdout.splitlines())
    assert {each["id"]: each["text"] for each in exported} == TEXTS | changes


def test_a_target_with_other_settings_is_refused(reprise, database):
    reprise.run("index", reprise.write("a.jsonl", TEXTS), "--db", "source", "--seed", "1")
    reprise.run(
        "index",
        reprise.write("b.jsonl", {"b": prose(100)}),
        "--db",
        database.url,
        "--seed",
        "1",
        "--shingle",
        "3",
    )
    assert "other settings" in reprise.run("copy", "--db", "source", "--to", database.url, status=1).stderr
    assert database.count("ids") == 1


def test_a_missing_source_makes_no_target(reprise, database):
    reprise.run("copy", "--db", database.url, "--to", "target", status=1)
    reprise.run("copy", "--db", "source", "--to", database.url, status=1)
    assert list(reprise.folder.iterdir()) == []
    assert database.sql("SELECT count(*) FROM pg_namespace WHERE nspname = 'reprise'") == 0


def test_a_killed_copy_resumes_in_both_directions(reprise, database):
    texts = {f"d{number}": f"{number} {TEXTS['d1'][:40]} {number}" for number in range(25_000)}
    reprise.run("index", reprise.write("many.jsonl", texts), "--db", "source")

    reprise.run("index", reprise.write("one.txt", prose(1)), "--db", database.url, "--collection", "other")
    exported = reprise.run("export", "--db", "source").stdout

    for source, target, action in (("source", database.url, "INSERT"), (database.url, "back", "SELECT")):
        copy = ["copy", "--db", source, "--to", target, "--collection", "default"]
        with database.gate("reprise.records", action, "number > 22000") as await_arrival:
            process = subprocess.Popen([PROGRAM, *copy], cwd=reprise.folder)
            try:
                await_arrival()
            finally:
                process.kill()
                process.wait()
        copied = reprise.json("stats", "--db", target)[0]["documents"]
        assert 0 < copied < len(texts)
        (summary,) = reprise.json(*copy)
        assert (summary["already_there"], summary["copied"]) == (copied, len(texts) - copied)
        assert reprise.run("export", "--db", target).stdout == exported
        reprise.run("verify", "--db", target)
