"""`--db postgresql://...`: the same answers as from a folder, and looking after such an index."""

import json
import random
import subprocess
import time

import pytest
from harness import ROOT, prose, wait_until
from postgres_fixtures import program
from stock_client import refusal

pytest_plugins = ["postgres_fixtures"]

SAMPLE = ROOT / "docs" / "sample"
TEXTS = {f"d{number}": prose(number) for number in range(60)}
# What depends on how a store lays its data out.
LAYOUT = ("disk_bytes", "runs", "chains", "postings")


def edited(text, every):
    return " ".join("changed" if at % every == every - 1 else word for at, word in enumerate(text.split()))


@pytest.fixture
def on_both(reprise, database):
    """Runs a command on a folder and on PostgreSQL, checks that they agree, and gives the output."""

    def run(*arguments, status=0):
        folder, server = (
            reprise.run(*arguments, "--db", db, status=status) for db in ("index", database.url)
        )
        assert (server.stdout, server.stderr) == (folder.stdout, folder.stderr)
        return server.stdout

    return run


@pytest.fixture
def filled(reprise, database):
    """The arguments that name an index of TEXTS."""
    reprise.run("index", reprise.write("texts.jsonl", TEXTS), "--db", database.url)
    return "--db", database.url


def found(reprise, target, texts, *flags):
    """The ids of those texts that `similar` finds under their own id."""
    results = reprise.json("similar", reprise.write("queries.jsonl", texts), *target, *flags)
    return [each["query"] for each in results if each["query"] in [match["id"] for match in each["matches"]]]


def test_every_command_gives_what_it_gives_on_a_folder(reprise, database, on_both):
    near = {f"near{number}": edited(prose(number), 30 + number) for number in range(20)}
    reprise.write("texts.jsonl", TEXTS | near)
    reprise.write("changes.jsonl", {"d1": prose(101), "d2": TEXTS["d2"], "new": edited(TEXTS["d3"], 100)})
    reprise.write("again.jsonl", {"twin": TEXTS["d7"], "fresh": prose(102), "fresh-twin": prose(102)})
    phrase = " ".join(TEXTS["d4"].split()[:12])

    def query():
        for form in ("text", "json"):
            similar = on_both(
                "similar", "texts.jsonl", "--threshold", "0.5", "--limit", "0", "--format", form
            )
            assert "near19" in similar
            assert "sources/" in on_both("check", SAMPLE / "essays", "--format", form)
            assert "near4" in on_both("find", phrase, "--format", form)
            assert "d59" in on_both("list", "--format", form)
            assert TEXTS["d9"] in on_both("get", "d9", "--format", form)
            assert "default" in on_both("collections", "--format", form)
            on_both("verify", "--format", form)
        assert "near5" in on_both("similar", "--stored-id", "d5", "--threshold", "0.5", "--oldest-first")
        assert "near6" in on_both("similar", "texts.jsonl", "--exhaustive")
        assert TEXTS["d9"] in on_both("export")
        folder, server = (reprise.json("stats", "--db", db)[0] for db in ("index", database.url))
        assert server["disk_bytes"] > 0 and server.keys() == folder.keys()
        assert all(server[name] == folder[name] for name in folder if name not in LAYOUT)

    on_both("index", "texts.jsonl", SAMPLE / "sources", "--seed", "7", "--format", "json")
    query()
    summary = json.loads(on_both("index", "changes.jsonl", "--format", "json"))
    assert (summary["added"], summary["replaced"], summary["unchanged"]) == (1, 1, 1)
    assert (
        json.loads(on_both("index", "again.jsonl", "--skip-if-similar", "0.8", "--format", "json"))[
            "duplicates"
        ]
        == 2
    )
    on_both("delete", "d0", "near1")
    on_both("delete", "d0", "d30", status=1)
    on_both("get", "d0", status=1)
    query()
    on_both("reindex", "--shingle", "3", "--format", "json")
    query()
    assert json.loads(on_both("dedup", "again.jsonl", "--format", "json"))["kept"] == 0


def test_collections_are_kept_apart(reprise, on_both):
    on_both("index", reprise.write("a.jsonl", TEXTS), "--seed", "1", "--format", "json")
    code = ("--collection", "code")
    on_both("index", SAMPLE / "programs", *code, "--unit", "code", "--seed", "2", "--format", "json")
    assert "programs/" in on_both("check", SAMPLE / "programs", *code, "--format", "json")
    assert "d1" not in on_both("list", *code)
    on_both("index", "a.jsonl", *code, "--unit", "word", status=1)
    on_both("drop", *code)
    on_both("list", *code, status=1)
    on_both("index", reprise.write("b.jsonl", {"only": prose(1)}), *code, "--seed", "3", "--format", "json")
    assert len(on_both("export", *code).splitlines()) == 1
    assert len(on_both("export").splitlines()) == len(TEXTS)


def test_odd_ids_texts_and_metadata_are_stored_whole(database, serve, connect, api):
    # Random, so that PostgreSQL cannot compress them to fit a B-tree's entry.
    long = random.Random(1).randbytes(2048).hex()
    ids = [
        "a",
        "a\0",
        "a\0b",
        "\0",
        "A",
        "a ",
        "é",
        "e\u0301",
        "😀",
        "'; DROP TABLE ids; --",
        '{"a",NULL}',
        "\\x00",
        "%_",
    ]
    ids += [long, long[:-1], long[:-1] + "!", long[:2000], long[:2700]]
    documents = {
        name: api.Document(id=name, text=f"{prose(at)}\0\ufffe\r\n", metadata={"k\0": f"{name}\0", "": ""})
        for at, name in enumerate(ids)
    }
    documents["a"].metadata["large"] = random.Random(2).randbytes(500_000).hex()
    documents["A"].text = ""
    writer, reader, folder = (connect(serve(db=db)) for db in (database.url, database.url, "index"))
    for client in (writer, folder):
        assert client.PutDocuments(documents=documents.values()).added == len(ids)

    def listed(client):
        names, token = [], ""
        while not names or token:
            page = client.ListDocuments(page_size=2, page_token=token)
            names, token = names + [each.id for each in page.documents], page.next_page_token
        return names

    assert listed(reader) == listed(folder) and sorted(listed(reader)) == sorted(ids)
    for name, document in documents.items():
        assert reader.GetDocument(id=name) == document
    query = api.Document(text=documents["a\0b"].text)
    matches = reader.FindSimilar(document=query, metadata_filter={"k\0": "a\0b\0"}).matches
    assert [match.id for match in matches] == ["a\0b"]
    assert writer.DeleteDocuments(ids=["a\0", long, "a\0c"]).missing == ["a\0c"]
    assert set(ids) - set(listed(reader)) == {"a\0", long}
    assert (
        refusal(writer.PutDocument, document=api.Document(id=long + "x", text="t"))[0] == "INVALID_ARGUMENT"
    )
    assert reader.VerifyCollection().ok


def test_a_database_in_another_encoding_holds_any_text(reprise, postgres, database):
    postgres.sql(
        f"""DROP DATABASE {database.name};
        CREATE DATABASE {database.name} OWNER reprise ENCODING 'LATIN1' TEMPLATE template0"""
    )
    reprise.run("index", reprise.write("a.jsonl", {"文": "Привет, мир"}), "--db", database.url)
    assert reprise.json("get", "文", "--db", database.url)[0]["text"] == "Привет, мир"


def test_reading_makes_no_index(reprise, database):
    for command in (["list"], ["stats"], ["verify"], ["find", "three little words"]):
        assert "no index" in reprise.run(*command, "--db", database.url, status=1).stderr
    assert database.sql("SELECT count(*) FROM pg_namespace WHERE nspname = 'reprise'") == 0
    assert list(reprise.folder.iterdir()) == []


def test_a_newer_schema_is_refused_and_left_alone(reprise, database, filled):
    database.sql("UPDATE reprise.format SET version = 1000")
    more = reprise.write("more.jsonl", {"more": prose(100)})
    for command in (["list"], ["index", more], ["purge"], ["serve", "--listen", "127.0.0.1:0"]):
        assert "1000" in reprise.run(*command, *filled, status=1).stderr
    assert (database.sql("SELECT version FROM reprise.format"), database.count("ids")) == (1000, len(TEXTS))


def flip_bit(table, column):
    middle = f"length({column}) / 2"
    flipped = f"set_byte({column}, {middle}, get_byte({column}, {middle}) # 1)"
    return f"UPDATE reprise.{table} SET {column} = {flipped}"


@pytest.mark.parametrize(
    "damage", [flip_bit("pages", "page"), "DELETE FROM reprise.pages"], ids=["flip", "delete"]
)
def test_damaged_pages_give_an_error_and_are_repaired(reprise, database, filled, damage):
    reprise.run("reindex", *filled)
    assert database.count("pages") > 0
    database.sql(damage)
    assert "damaged" in reprise.run("similar", "texts.jsonl", *filled, status=1).stderr
    assert not reprise.json("verify", *filled, status=1)[0]["ok"]
    report = reprise.json("verify", "--repair", *filled)[0]
    assert report["repaired"] and report["ok"]
    assert found(reprise, filled, TEXTS) == list(TEXTS)


D7 = "WHERE number = (SELECT number FROM reprise.ids WHERE id = 'd7')"
FIRST = "SELECT record FROM reprise.records ORDER BY number LIMIT 1"
RECORD_DAMAGE = {
    "flip": f"{flip_bit('records', 'record')} {D7}",
    "delete": f"DELETE FROM reprise.records {D7}",
    "empty": f"UPDATE reprise.records SET record = '' {D7}",
    "another's": f"UPDATE reprise.records SET record = ({FIRST}) {D7}",
}


@pytest.mark.parametrize("damage", RECORD_DAMAGE)
def test_a_damaged_record_gives_an_error_and_never_a_wrong_answer(reprise, database, filled, damage):
    database.sql(RECORD_DAMAGE[damage])
    for command in (["get", "d7"], ["similar", reprise.write("q.txt", TEXTS["d7"])], ["export"]):
        assert "damaged" in reprise.run(*command, *filled, status=1).stderr
    for flags in ([], ["--repair"]):
        assert reprise.run("verify", *flags, *filled, status=1)
    assert reprise.json("get", "d8", *filled)[0]["text"] == TEXTS["d8"]


def test_verify_finds_a_missing_id(reprise, database, filled):
    database.sql(f"DELETE FROM reprise.ids {D7}")
    assert reprise.json("verify", *filled, status=1)[0]["problems"]


def test_documents_expire_unless_they_are_put_again(database, serve, connect, api):
    first, second = (connect(serve(db=database.url)) for _ in range(2))
    first.CreateCollection(collection="default", settings=api.CollectionSettings(expire_after_seconds=3))
    old, kept = (api.Document(id=name, text=prose(name)) for name in ("old", "kept"))
    first.PutDocuments(documents=[kept, old])
    assert second.FindSimilar(document=old).matches

    def has_expired():
        first.PutDocument(document=kept)
        time.sleep(0.1)
        return refusal(second.GetDocument, id="old")[0] == "NOT_FOUND"

    wait_until(has_expired)
    assert not second.FindSimilar(document=old).matches
    assert [each.id for each in second.ListDocuments().documents] == ["kept"]
    assert first.PutDocument(document=api.Document(id="copy", text=old.text), skip_if_similar=0.8).stored
    assert second.VerifyCollection().ok


def test_expiry_can_be_turned_on_later(reprise, filled):
    reprise.run("reindex", "--expire-after", "1h", *filled)
    assert found(reprise, filled, TEXTS) == list(TEXTS)
    reprise.run("reindex", "--expire-after", "1s", *filled)
    wait_until(lambda: reprise.json("list", *filled) == [])
    assert found(reprise, filled, TEXTS) == []


def test_purge_leaves_no_row_of_what_was_deleted_replaced_or_dropped(reprise, database, filled):
    other = ("--collection", "other", *filled)
    reprise.run("index", reprise.write("other.jsonl", {"secret-1": prose(100)}), *other)
    reprise.run("index", reprise.write("secret.jsonl", {"secret-2": prose(101), "d1": prose(102)}), *filled)
    reprise.run("delete", "secret-2", *filled)
    reprise.run("drop", *other)
    reprise.run("purge", *filled)
    assert database.count("records") == len(TEXTS)
    dump = subprocess.run(
        [program("pg_dump"), database.server.admin_url(database.name)], capture_output=True, text=True
    ).stdout
    assert b"d59".hex() in dump and b"secret".hex() not in dump
    assert found(reprise, filled, TEXTS) == [name for name in TEXTS if name != "d1"]
    reprise.run("verify", *filled)


def test_backups_are_left_to_postgresql(reprise, database, filled, serve, connect):
    assert "pg_dump" in reprise.run("backup", "saved", *filled, status=1).stderr
    assert not (reprise.folder / "saved").exists()
    code, message = refusal(connect(serve("--backup-dir", "served", db=database.url)).CreateBackup)
    assert code == "FAILED_PRECONDITION" and "pg_dump" in message

    reprise.run("index", "texts.jsonl", "--db", "index")
    reprise.run("backup", "saved", "--db", "index")
    before = set(reprise.folder.iterdir())
    assert "reprise copy" in reprise.run("restore", "saved", *filled, status=1).stderr
    assert set(reprise.folder.iterdir()) == before


def test_a_dump_restores_to_a_working_index(reprise, filled, database, new_database):
    reprise.run("reindex", *filled)
    reprise.run("index", reprise.write("late.jsonl", {"late": prose(100)}), *filled)
    reprise.run("delete", "d1", *filled)
    restored = ("--db", new_database().url)
    dump = reprise.folder / "index.dump"
    subprocess.run(
        [program("pg_dump"), "--format=custom", "--schema=reprise", "--file", dump, database.url], check=True
    )
    subprocess.run([program("pg_restore"), "--single-transaction", "--dbname", restored[1], dump], check=True)

    assert reprise.run("export", *restored).stdout == reprise.run("export", *filled).stdout
    reprise.run("index", reprise.write("after.jsonl", {"after": prose(101)}), *restored)
    reprise.run("index", "after.jsonl", "--collection", "second", *restored)
    texts = TEXTS | {"late": prose(100), "after": prose(101)}
    assert found(reprise, restored, texts) == [name for name in texts if name != "d1"]
    reprise.run("reindex", *restored)
    reprise.run("verify", *restored)
