"""Indexing and looking after documents from the command line, embedded and through a server."""

import json
import os
import pty
import subprocess

import pytest
from harness import PROGRAM, prose


def matches(reprise, target, text, *flags):
    (line,) = reprise.json("similar", "-", *target, *flags, stdin=text)
    return {match["id"]: match["jaccard"] for match in line["matches"]}


def test_a_document_is_added_found_replaced_and_deleted(reprise, target):
    reprise.write("library/a.txt", "one two three four five six seven eight nine")
    reprise.write("library/deep/b.txt", prose(1))
    assert reprise.json("index", "library", *target)[0]["added"] == 2
    assert [line["id"] for line in reprise.json("list", *target)] == ["library/a.txt", "library/deep/b.txt"]
    reprise.write("query.txt", "One, two, three; four five six seven eight.")
    assert reprise.json("similar", "query.txt", *target) == [
        {
            "query": "query.txt",
            "matches": [{"id": "library/a.txt", "jaccard": 0.8, "containment": 1.0}],
            "truncated": False,
        }
    ]

    reprise.write("library/a.txt", "Something\r\nelse")
    (summary,) = reprise.json("index", "library", *target)
    assert (summary["added"], summary["replaced"], summary["unchanged"]) == (0, 1, 1)
    assert reprise.run("get", "library/a.txt", *target).stdout == "Something\r\nelse"
    assert reprise.json("similar", "query.txt", *target)[0]["matches"] == []

    assert "nobody" in reprise.run("delete", "library/deep/b.txt", "nobody", *target, status=1).stderr
    assert matches(reprise, target, prose(1)) == {}
    assert reprise.json("stats", *target)[0]["documents"] == 1
    assert "no document" in reprise.run("get", "library/deep/b.txt", *target, status=1).stderr


def test_a_malformed_record_is_named_and_the_rest_is_indexed(reprise, target):
    lines = ['{"id": "a", "text": "fine"}', '{"id": "b", "text": ', '{"text": "no id"}']
    lines.append(json.dumps({"id": "x" * 5000, "text": "long id"}))
    result = reprise.run("index", reprise.write("in.jsonl", "\n".join(lines)), *target, status=1)
    assert "in.jsonl:2" in result.stderr and "in.jsonl:4: the id has 5000 bytes" in result.stderr
    assert [line["id"] for line in reprise.json("list", *target)] == ["a", "in.jsonl:3"]


def test_short_empty_and_unspaced_texts_match_only_their_like(reprise, target):
    texts = {"empty": "", "dots": "...", "hi": "Hi there", "bye": "Bye now", "hi2": "hi, THERE"}
    texts |= {
        "zh1": "今天早上我们去河边散步了",
        "zh2": "这本书讲的是桥梁的历史",
        "ar1": "ذهب الولد",
        "ar2": "جاء المطر",
    }
    reprise.run("index", reprise.write("in.jsonl", texts), *target)
    lines = reprise.json("similar", "in.jsonl", *target, "--threshold", "0.5")
    found = {line["query"]: [match["id"] for match in line["matches"]] for line in lines}
    expected = {name: [name] for name in texts}
    assert found == expected | {"empty": [], "dots": [], "hi": ["hi", "hi2"], "hi2": ["hi", "hi2"]}


def test_limit_and_paging(reprise, target):
    reprise.run("index", reprise.write("in.jsonl", {f"{i:04}": "the same" for i in range(1200)}), *target)
    assert len(reprise.json("list", *target)) == 1200
    assert len(matches(reprise, target, "the same")) == 10
    assert len(matches(reprise, target, "the same", "--limit", "0", "--threshold", "1")) == 1200


def test_settings_are_kept_and_reindex_changes_them(reprise, target):
    reprise.write("in.jsonl", {"a": "a b c d e f"})
    reprise.run("index", "in.jsonl", *target, "--shingle", "2")
    assert "reindex" in reprise.run("index", "in.jsonl", *target, "--shingle", "3", status=1).stderr
    refused = reprise.run("similar", "in.jsonl", *target, "--threshold", "0.2", status=1)
    assert "--min-threshold 0.2" in refused.stderr
    (collection,) = reprise.json("reindex", *target, "--min-threshold", "0.1")
    assert collection["settings"] == {"shingle": 2, "unit": "word", "min_threshold": 0.1, "passages": True}
    assert matches(reprise, target, "a b c x y", "--threshold", "0.2") == {"a": 2 / 7}
    assert reprise.json("verify", *target)[0]["ok"]


def test_collections_are_apart_and_can_be_dropped(reprise, target):
    for name in ("one", "two"):
        reprise.run("index", reprise.write("in.jsonl", {name: prose(1)}), *target, "--collection", name)
    assert matches(reprise, target, prose(1), "--collection", "two") == {"two": 1}
    assert matches(reprise, target, prose(1)) == {}
    reprise.run("drop", *target, "--collection", "one")
    assert [line["name"] for line in reprise.json("collections", *target)] == ["two"]
    assert "no collection" in reprise.run("list", *target, "--collection", "one", status=1).stderr
    reprise.run("index", "in.jsonl", *target, "--collection", "one")
    assert matches(reprise, target, prose(1), "--collection", "one") == {"two": 1}


def test_export_is_read_back_whole(reprise, target):
    record = {
        "id": "a",
        "text": "line\nand \u2028 😀 \0",
        "metadata": {"id": "7", "text": "x", "year": "2020"},
    }
    record["layout"] = {"page_starts": [0, 5], "hidden": [{"start": 9, "end": 10}]}
    reprise.run("index", reprise.write("in.jsonl", json.dumps(record) + "\n"), *target)
    assert json.loads(reprise.run("export", *target).stdout) == record


def test_purge_removes_deleted_text_from_the_files(reprise, target, tmp_path):
    # Too short to compress, so the files hold them as they are.
    texts = {"kept": "KeptMarker", "deleted": "DeletedMarker", "replaced": "ReplacedMarker"}
    reprise.run("index", reprise.write("in.jsonl", texts), *target)
    reprise.run("index", reprise.write("in.jsonl", {"a": "DroppedMarker"}), *target, "--collection", "other")
    reprise.run("index", reprise.write("in.jsonl", {"replaced": "new"}), *target)
    reprise.run("delete", "deleted", *target)
    reprise.run("drop", *target, "--collection", "other")
    reprise.run("purge", *target)
    folder = tmp_path / ("index" if target[0] == "--db" else "served")
    stored = b"".join(path.read_bytes() for path in folder.iterdir())
    assert [
        name for name in ("Kept", "Deleted", "Replaced", "Dropped") if f"{name}Marker".encode() in stored
    ] == ["Kept"]


def test_backups_are_incremental_and_restore_any_state(reprise, tmp_path):
    reprise.run("index", reprise.write("in.jsonl", {"a": prose(1)}), "--db", "index")
    reprise.run("backup", "backups", "--db", "index")
    shared = {path: path.stat().st_mtime_ns for path in (tmp_path / "backups/shared_checksum").iterdir()}
    reprise.run("index", reprise.write("in.jsonl", {"b": prose(2)}), "--db", "index")
    assert reprise.json("backup", "backups", "--db", "index")[0]["id"] == 2
    assert shared and all(path.stat().st_mtime_ns == written for path, written in shared.items())

    reprise.run("restore", "backups", "--db", "latest/")
    reprise.run("restore", "backups", "--db", "first", "--id", "1")
    assert matches(reprise, ["--db", "latest"], prose(2)) == {"b": 1}
    assert [line["id"] for line in reprise.json("list", "--db", "first")] == ["a"]
    assert "exists already" in reprise.run("restore", "backups", "--db", "index", status=1).stderr
    assert "other files" in reprise.run("backup", "index", "--db", "first", status=1).stderr

    next(iter(shared)).write_bytes(b"damage")
    assert "DATA_LOSS" in reprise.run("restore", "backups", "--db", "broken", "--id", "1", status=1).stderr
    assert not list(tmp_path.glob("broken*"))


def test_a_locked_index_points_to_the_server(reprise, serve):
    serve()
    assert "--server" in reprise.run("list", "--db", "served", status=1).stderr


def test_only_an_index_or_an_empty_folder_is_written_to(reprise, tmp_path):
    reprise.write("essays/a.txt", "text")
    assert "no index" in reprise.run("index", "essays", "--db", "essays", status=1).stderr
    assert "no index" in reprise.run("similar", "essays", "--db", "missing", status=1).stderr
    assert sorted(path.name for path in tmp_path.rglob("*")) == ["a.txt", "essays"]


@pytest.mark.parametrize(
    "arguments",
    ["", "nonsense", "index", "index a", "list --db a --server 127.0.0.1:1", "similar a --db b --threshold 0"]
    + [
        "similar a --db b --threshold 80",
        "list --db a --unknown",
        "list --db a --collection ../b",
        "drop --db a",
    ],
)
def test_wrong_usage_has_status_2(reprise, arguments):
    result = reprise.run(*arguments.split(), status=2)
    assert result.stdout == "" and "--help" in result.stderr


def test_every_command_has_help_with_examples(reprise):
    listing = reprise.run("--help").stdout.split("Commands:\n")[1].split("\n\n")[0]
    names = [line.split()[0] for line in listing.splitlines() if line[2] != " "]
    assert {"index", "similar", "check", "compare", "find", "dedup", "serve"} <= set(names)
    for name in names:
        assert f"Examples:\n  reprise {name}" in reprise.run(name, "--help").stdout


def test_users_text_cannot_steer_a_terminal(reprise, tmp_path):
    reprise.run("index", reprise.write("in.jsonl", {"a\x1b[2J\u202e": "b\x1b]0;c\x07"}), "--db", "index")
    for command in (["list", "--db", "index"], ["extract", "in.jsonl"], ["get", "\x1b[2J", "--db", "index"]):
        ours, theirs = pty.openpty()
        subprocess.run([PROGRAM, *command], cwd=tmp_path, stdout=theirs, stderr=theirs)
        shown = os.read(ours, 10000).decode()
        os.close(ours)
        os.close(theirs)
        assert ("\\x1b" in shown or "\\033" in shown) and "\x1b" not in shown and "\u202e" not in shown


def test_lost_output_is_a_failure(reprise, tmp_path):
    with open("/dev/full", "wb") as full:
        result = subprocess.run([PROGRAM, "extract", "-"], input=b"text", stdout=full, stderr=subprocess.PIPE)
    assert result.returncode == 1 and b"standard output" in result.stderr
