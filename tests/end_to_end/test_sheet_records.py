"""The rows of a spreadsheet are records if it has the text field."""

import json

from harness import prose


def workbook(**sheets):
    """A flat OpenDocument spreadsheet."""

    def cell(text):
        return (
            "<table:table-cell>"
            + "".join(f"<text:p>{line}</text:p>" for line in text.splitlines())
            + "</table:table-cell>"
        )

    def table(name, rows):
        body = "".join(f"<table:table-row>{''.join(map(cell, row))}</table:table-row>" for row in rows)
        return f'<table:table table:name="{name}">{body}</table:table>'

    tables = "".join(table(name, rows) for name, rows in sheets.items())
    return (
        '<office:document office:mimetype="application/vnd.oasis.opendocument.spreadsheet"><office:body>'
        f"<office:spreadsheet>{tables}</office:spreadsheet></office:body></office:document>"
    )


def test_rows_are_records(reprise):
    rows = [["Answers"], [""], ["ID", "Text", "year"], ["a", "one\ntwo", "1850"], ["", "three", "", "more"]]
    reprise.write("a.fods", workbook(Form=rows, Notes=[["see me"]]))
    assert reprise.json("extract", "a.fods") == [
        {"id": "a", "text": "one\ntwo", "metadata": {"year": "1850"}},
        {"id": "a.fods:5", "text": "three", "metadata": {"column 4": "more"}},
    ]
    assert 'the sheet "Notes" is not read' in reprise.run("extract", "a.fods").stderr


def test_each_sheet_has_its_own_header_and_ids(reprise):
    reprise.write("a.fods", workbook(One=[["q", "a"], ["1", "2"]], Two=[["a", "q"], ["4", "3"]]))
    records = reprise.json("extract", "a.fods", "--text-field", "q", "--text-field", "a")
    assert [(one["id"], one["text"]) for one in records] == [
        ("a.fods/One:2", "1\n2"),
        ("a.fods/Two:2", "3\n4"),
    ]


def test_without_the_text_field_it_is_one_document(reprise):
    reprise.write("a.fods", workbook(Types=[["field", "type"], ["name", "text"], ["age", "number"]]))
    [document] = reprise.json("extract", "a.fods")
    assert document["id"] == "a.fods" and "name\ttext\nage\tnumber" in document["text"]
    assert 'no sheet has a column "body"' in reprise.run("extract", "a.fods", "--text-field", "body").stderr


def test_rows_are_indexed_and_deduplicated(reprise):
    reprise.write("a.fods", workbook(S=[["id", "text"], ["a", prose(1)], ["b", prose(2)], ["c", prose(1)]]))
    reprise.run("index", "a.fods", "--db", "index")
    assert [one["id"] for one in reprise.json("list", "--db", "index")] == ["a", "b", "c"]
    reprise.run("dedup", "a.fods", "--output", "kept.jsonl")
    kept = (reprise.folder / "kept.jsonl").read_text().splitlines()
    assert [json.loads(line)["id"] for line in kept] == ["a", "b"]
    for output, reason in [("kept.xlsx", "can be read, but not written"), ("kept.csv", "named .jsonl")]:
        assert reason in reprise.run("dedup", "a.fods", "--output", output, status=1).stderr
        assert not (reprise.folder / output).exists()
