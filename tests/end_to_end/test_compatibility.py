"""The two promises: old indexes open, and old programs keep working.

The files in `released/` are only ever added to. docs/internals/storage-format.md says how.
"""

import json
import lzma
import re
import subprocess
import tarfile
from pathlib import Path

import pytest
from google.protobuf.descriptor_pb2 import FileDescriptorSet
from harness import PROGRAM, ROOT, prose
from postgres_fixtures import program

pytest_plugins = ["postgres_fixtures"]

RELEASED = Path(__file__).parent / "released"


def holds(actual, expected):
    """Whether `actual` has all that `expected` has. It may have further fields."""
    if isinstance(expected, dict):
        return all(key in actual and holds(actual[key], value) for key, value in expected.items())
    if isinstance(expected, list):
        return len(actual) == len(expected) and all(map(holds, actual, expected))
    return actual == expected


def unpack(name, folder):
    with tarfile.open(RELEASED / f"{name}.tar.gz") as archive:
        archive.extractall(folder)


def has_released_icu():
    return subprocess.check_output(["pkgconf", "--modversion", "icu-uc"], text=True).strip() == "72.1"


def expect_released_answers(reprise, version, db="index"):
    for line in (RELEASED / f"index-{version}.jsonl").read_text().splitlines():
        case = json.loads(line)
        actual = reprise.json(*case["command"], "--db", db, stdin=case.get("input", ""))
        assert holds(actual, case["output"]), (case["command"], actual)


@pytest.mark.parametrize("version", [1])
def test_a_released_index_opens_whole(reprise, tmp_path, version):
    unpack(f"index-{version}", tmp_path)
    expect_released_answers(reprise, version)


@pytest.mark.parametrize("version", [1])
def test_a_released_backup_restores_whole_and_takes_more(reprise, tmp_path, version):
    unpack(f"backup-{version}", tmp_path)
    assert [line["problem"] for line in reprise.json("backups", "backups", "--verify")] == [""]
    reprise.run("restore", "backups", "--db", "index")
    expect_released_answers(reprise, version)
    assert reprise.json("backup", "backups", "--db", "index", "--keep", 1)[0]["deleted"] == [1]
    reprise.run("restore", "backups", "--db", "again")
    assert all(line["ok"] for line in reprise.json("verify", "--db", "again"))


def test_a_released_index_is_copied_whole_to_postgres(reprise, tmp_path, database):
    unpack("index-1", tmp_path)
    reprise.run("copy", "--db", "index", "--to", database.url)
    expect_released_answers(reprise, 1, database.url)


def test_a_released_schema_opens_whole(reprise, database):
    """The dump is of a copy of index-1, with the postings of "default" in a segment."""
    dump = lzma.decompress((RELEASED / "postgres-1.sql.xz").read_bytes())
    subprocess.run([program("psql"), "-Xq1", "-v", "ON_ERROR_STOP=1", database.url], input=dump, check=True)
    assert database.count("pages") > 0
    if not has_released_icu():
        assert "reprise reindex" in reprise.run("verify", "--db", database.url, status=1).stderr
        reprise.run("reindex", "--db", database.url)
    expect_released_answers(reprise, 1, database.url)
    reprise.run("index", reprise.write("new.jsonl", {"new": prose(1)}), "--db", database.url)
    reprise.run("purge", "--db", database.url)
    assert all(line["ok"] for line in reprise.json("verify", "--db", database.url))


def test_released_pages_are_merged_with_packed_ones(reprise, tmp_path):
    unpack("index-1", tmp_path)
    for collection in [line["name"] for line in reprise.json("collections", "--db", "index")]:
        target = ["--db", "index", "--collection", collection]
        stored = reprise.run("export", *target).stdout
        (summary,) = reprise.json("index", reprise.write("stored.jsonl", stored), *target)
        assert summary["unchanged"] == summary["documents"], "digests are those of the release"
        reprise.run("index", reprise.write("new.jsonl", {"new": prose(1)}), *target)
        reprise.run("purge", "--db", "index")
        assert reprise.json("stats", *target)[0]["runs"] == 1
        reprise.run("delete", "new", *target)
    assert all(line["ok"] for line in reprise.json("verify", "--db", "index"))


@pytest.mark.parametrize("folder", ["between", "merged"])
def test_postings_that_the_first_release_lost_come_back(reprise, tmp_path, folder):
    """A flush of these indexes had no thread. In one the gap lies between segments, which any open
    sees. In the other a merge has hidden it, which the first open for writing sees."""
    unpack("lost-postings-1", tmp_path)
    if folder == "merged":
        # With another ICU than the one that wrote them, any open works all postings out again.
        reprise.run("verify", "--db", folder, status=1 if has_released_icu() else 0)
        reprise.run("backup", "backups", "--db", folder)
    (verdict,) = reprise.json("verify", "--db", folder)
    assert verdict["ok"] and verdict["documents"] > 4


def declarations(scope, messages, enums):
    for enum in enums:
        yield from (f"value {scope}.{enum.name} {value.name} {value.number}" for value in enum.value)
    for message in messages:
        name = f"{scope}.{message.name}"
        for field in message.field:
            kind = field.type_name or field.Type.Name(field.type)
            group = message.oneof_decl[field.oneof_index].name if field.HasField("oneof_index") else "-"
            yield f"field {name} {field.name} {field.number} {field.Label.Name(field.label)} {kind} {group}"
        yield from declarations(name, message.nested_type, message.enum_type)


def contract():
    """A line for each call, field, enum value and flag."""
    protos = sorted((ROOT / "proto").rglob("*.proto"))
    compiled = subprocess.check_output(["protoc", "-I", ROOT / "proto", "-o/dev/stdout", *protos])
    for file in FileDescriptorSet.FromString(compiled).file:
        yield from (f"file {file.name} {item.name}" for item in (*file.message_type, *file.service))
        yield from declarations(file.package, file.message_type, file.enum_type)
        for service in file.service:
            for method in service.method:
                shape = (
                    method.input_type,
                    method.client_streaming,
                    method.output_type,
                    method.server_streaming,
                )
                yield f"call {file.package}.{service.name} {method.name} {' '.join(map(str, shape))}"
    completion = subprocess.check_output([PROGRAM, "--bash-completion"], text=True)
    for command, flags in re.findall(r"(\w+)\) words='--help(.*)'", completion):
        yield from (f"flag {command} {flag}" for flag in flags.split())


def test_all_that_was_released_is_still_there():
    released = set((RELEASED / "contract.txt").read_text().splitlines())
    current = set(contract())
    assert not released - current, "a released name was removed or changed"
    assert not current - released, "add new names to the list: run this file with Python"


if __name__ == "__main__":
    path = RELEASED / "contract.txt"
    path.write_text("\n".join(sorted({*path.read_text().splitlines(), *contract()})) + "\n")
