"""The files that people have, through the real program."""

import gzip

import pytest
from harness import ROOT, prose
from office_files import zipped
from stock_client import refusal

SAMPLES = ROOT / "tests" / "read" / "data"
ESSAYS = sorted(path.name for path in SAMPLES.glob("essay*"))
SLOW_PAGE = b"<html>" + b"<abbr>" * 100_000 + b"</x>" * 100_000


def sample(name):
    return (SAMPLES / name).read_bytes()


def docx(*runs):
    """One paragraph. A run in a list is white."""
    white = '<w:rPr><w:color w:val="FFFFFF"/></w:rPr>'
    body = "".join(
        f"<w:r>{white}<w:t>{run[0]}</w:t></w:r>" if isinstance(run, list) else f"<w:r><w:t>{run}</w:t></w:r>"
        for run in runs
    )
    return zipped({"word/document.xml": f"<w:document><w:body><w:p>{body}</w:p></w:body></w:document>"})


@pytest.mark.parametrize("name", ESSAYS)
def test_an_essay_matches_itself_in_every_format(reprise, name):
    for pair in [(name, "essay.docx"), ("essay.txt", name)]:
        [result] = reprise.json("compare", *(SAMPLES / each for each in pair))
        assert result["similarity"] >= 0.98


def test_a_course_download_is_indexed_and_each_bad_file_named(reprise, target):
    files = {
        "Ana/essay.docx": sample("essay.docx"),
        "Ana/~$essay.docx": b"\x03Ana",
        "Ben/locked.pdf": sample("locked.pdf"),
        "Cem/old.doc": b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(500),
        "Dee/photo.jpg": b"\xff\xd8\xff\xe0" + bytes(500),
        "Eli/empty.txt": b"",
        "Flo/slow.html": SLOW_PAGE,
        "Zoë/essay.pdf": sample("essay.pdf"),
        "__MACOSX/Ana/._essay.docx": b"\x00\x05\x16\x07",
    }
    result = reprise.run(
        "index", reprise.write("class.zip", zipped(files)), *target, "--parse-timeout", "1s", status=1
    )
    for part in [
        "class.zip/Ben/locked.pdf: encrypted",
        "class.zip/Cem/old.doc: an old Office file that is damaged",
        "class.zip/Dee/photo.jpg: a picture that is damaged",
        "class.zip/Eli/empty.txt: the file is empty",
        "class.zip/Flo/slow.html: parsing took longer",
    ]:
        assert part in result.stderr
    assert "~$" not in result.stderr and "MACOSX" not in result.stderr
    assert [row["id"] for row in reprise.json("list", *target)] == [
        "class.zip/Ana/essay.docx",
        "class.zip/Zoë/essay.pdf",
    ]


def test_passages_of_a_pdf_have_their_pages(reprise):
    last_paragraph = sample("essay.txt").decode().split("\n\n")[-2]
    [result] = reprise.json("compare", reprise.write("copy.txt", last_paragraph), SAMPLES / "essay.pdf")
    assert [passage["source_page"] for passage in result["passages"]] == [2]


def test_white_text_hides_no_copying(reprise):
    words = prose(1).split()
    reprise.write("source.txt", " ".join(words))
    tricks = {
        "quoted.docx": docx(["“"], " ".join(words), ["”"]),
        "spaced.docx": docx(*(run for word in words for run in (word, ["x"]))),
        "stuffed.docx": docx(" ".join(words), [prose(2, words=1000)]),
    }
    for name, content in tricks.items():
        arguments = ["check", reprise.write(name, content), "--against", "source.txt", "--exclude-quotes"]
        assert f"{name}: hidden text" in reprise.run(*arguments).stderr
        assert reprise.json(*arguments)[0]["similarity"] == 1


def test_split_words_are_flagged(reprise):
    text = sample("essay.txt").decode()
    split = " ".join(f"{word[:2]} {word[2:]}" for word in text.split())
    for content, kinds in [(text, set()), (split, {"split_words"})]:
        [result] = reprise.json("compare", reprise.write("copy.txt", content), SAMPLES / "essay.txt")
        assert {flag["kind"] for flag in result["flags"]} == kinds


def test_standard_input_is_known_by_its_content(reprise):
    expected = reprise.run("extract", SAMPLES / "essay.docx").stdout
    assert reprise.run("extract", "-", stdin=sample("essay.docx")).stdout == expected
    table = gzip.compress("ID;Text;Year\r\n7;Zoë;1850\r\n".encode("utf-16"))
    assert reprise.json("extract", "-", stdin=table) == [
        {"id": "7", "text": "Zoë", "metadata": {"Year": "1850"}}
    ]


def test_the_encoding_can_be_named(reprise):
    reprise.write("word.txt", "да".encode("koi8-r"))
    assert reprise.json("extract", "word.txt", "--encoding", "koi8-r")[0]["text"] == "да"
    assert "unknown encoding" in reprise.run("extract", "word.txt", "--encoding", "koi9", status=2).stderr


def test_what_is_extracted_is_read_back_whole(reprise):
    output = reprise.run("extract", SAMPLES / "hidden.pdf", SAMPLES / "essay.pdf", "--format", "json").stdout
    assert '"hidden"' in output and '"page_starts"' in output
    assert reprise.run("extract", "-", "--format", "json", stdin=output).stdout == output


def test_the_server_reads_files_and_outlives_bad_ones(serve, connect, api):
    client = connect(serve("--parse-timeout", "1s"))
    for content, cause in [(SLOW_PAGE, "took longer"), (sample("locked.pdf"), "encrypted"), (b"", "empty")]:
        code, message = refusal(client.PutDocument, document=api.Document(id="bad", file=content))
        assert code == "INVALID_ARGUMENT" and cause in message
    client.PutDocument(document=api.Document(id="essay", file=sample("essay.odt")))
    found = client.FindSimilar(document=api.Document(file=sample("essay-columns.pdf")))
    assert [(match.id, match.jaccard) for match in found.matches] == [("essay", 1)]
