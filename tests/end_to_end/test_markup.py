"""XML, notebooks, subtitles, and the markup that has no parser."""

import json

import pytest
from harness import prose
from markup_files import ESSAY, SAMPLES, complaints, message, notebook, quotations, read

PROGRAM = "def walk(maze):\n    for row in maze:\n        print(len(row) + 1)\n    return maze\n"
PARAGRAPH = "the tide clock stood still " * 10


def subrip(text):
    lines = [" ".join(text.split()[at : at + 7]) for at in range(0, len(text.split()), 7)]
    return "".join(
        f"{n + 1}\r\n00:00:01,000 --> 00:00:02,000\r\n{line}\r\n\r\n" for n, line in enumerate(lines)
    )


MADE = {
    "essay.eml": message(ESSAY, cte="base64").as_bytes(),
    "essay.mbox": b"From a Sat Jan  3 01:05:34 1996\n" + message(ESSAY).as_bytes(),
    "essay.mht": message((SAMPLES / "essay.html").read_text(), subtype="html").as_bytes(),
    "essay.srt": subrip(ESSAY),
    "essay.Rmd": (SAMPLES / "essay.md").read_bytes(),
    **{path.name: path.read_bytes() for path in SAMPLES.glob("markup/essay*")},
}


@pytest.mark.parametrize("name", sorted(MADE))
def test_an_essay_matches_itself(reprise, name):
    made = reprise.write(name, MADE[name])
    for pair in [(made, SAMPLES / "essay.docx"), (SAMPLES / "essay.txt", made)]:
        assert reprise.json("compare", *pair)[0]["similarity"] >= 0.98
    named = reprise.run("extract", made)
    assert named.stderr == ""
    assert reprise.run("extract", "-", stdin=MADE[name]).stdout == named.stdout


@pytest.mark.parametrize("name", sorted(MADE))
def test_the_raw_text_can_be_asked_for(reprise, name):
    raw = MADE[name] if isinstance(MADE[name], str) else MADE[name].decode()
    assert read(reprise, name, raw, "--input-format", "text") == raw


@pytest.mark.parametrize(
    ("xml", "text"),
    [
        ("<a><b>c</b><b>d <e>f</e>g</b></a>", "c\nd fg"),
        ("<a k='x' b='five words are enough here'/>", "five words are enough here"),
        ("<rss><d>&lt;p&gt;a&lt;/p&gt;</d><d><![CDATA[<p hidden>x</p>]]></d></rss>", "a\n\n[x]"),
        ("<!DOCTYPE a [<!ENTITY b 'c&d;'><!ENTITY d 'e'>]><a>&b; &eacute;&#233; R&D</a>", "ce éé R&D"),
        (
            "<article><front><journal-id>x</journal-id><title-group><article-title>T</article-title></title-group>"
            "<abstract><p>A</p></abstract></front><body><p>b<italic>c</italic><xref ref-type='fn'>1</xref>"
            "<fn><p>n</p></fn> <styled-content style='color:white'>x</styled-content></p></body>"
            "<element-citation><name><surname>S</surname><given-names>G</given-names></name></element-citation>"
            "</article>",
            "T\n\nA\n\nbc\n\nS G\n\nn\n\n[x]",
        ),
        (
            "<TEI><teiHeader><p>x</p></teiHeader><text><p>a<lb break='no'/>b <del>x</del><choice><sic>x</sic>"
            "<corr>c</corr></choice><note>n</note> <q>d</q></p></text></TEI>",
            "ab c “d”\n\nn",
        ),
        (
            "<book><info><title>T</title><date>x</date></info><para>a<indexterm>x</indexterm></para></book>",
            "T\n\na",
        ),
    ],
)
def test_xml_gives_its_text(reprise, xml, text):
    assert read(reprise, "a.xml", xml) == text


def test_xml_has_quotations_and_a_declared_encoding(reprise):
    jats = "<article><front/><body><p>a</p><disp-quote><p>b</p></disp-quote></body></article>"
    assert quotations(reprise, "a.nxml", jats) == ["b"]
    assert read(reprise, "a", b"<?xml version='1.0' encoding='iso-8859-7'?><a>\xe1</a>") == "α"
    assert read(reprise, "a", "<?xml version='1.0' encoding='UTF-16'?><a>α</a>".encode("utf-16")) == "α"


def test_xml_opens_no_other_file(reprise):
    secret = reprise.folder / reprise.write("secret.txt", "secret")
    xml = (
        f"<!DOCTYPE a [<!ENTITY e SYSTEM 'file://{secret}'>]><a>b &e;&own;<xi:include href='secret.txt'/></a>"
    )
    assert read(reprise, "a.xml", xml) == "b"
    said = complaints(reprise, "a.xml", xml)
    assert (
        '"e" stands for another file' in said and 'such as "own"' in said and 'includes "secret.txt"' in said
    )


def test_bad_xml_is_refused(reprise):
    assert "not well-formed XML in line 2" in complaints(reprise, "a.xml", "<a>\n</b>", status=1)
    entities = "".join(f"<!ENTITY e{n} '{f'&e{n + 1};' * 10}'>" for n in range(12))
    assert "entities expand" in complaints(
        reprise, "a.xml", f"<!DOCTYPE a [{entities}]><a>&e0;</a>", status=1
    )
    assert "nested deeper" in complaints(reprise, "a.xml", "<a>" * 3000 + "</a>" * 3000, status=1)


def test_a_notebook_is_its_cells_without_outputs(reprise):
    cells = notebook(
        ("markdown", ["# A\n", r"**b** $\frac{c}{d}\phantom{x}$ <font color=white>y</font> $5 and $6"]),
        ("code", "  e = 1"),
        ("raw", "f"),
    )
    assert " ".join(read(reprise, "a.ipynb", cells).split()) == "A b c d $5 and $6 e = 1 f [x y]"
    assert read(reprise, "a.ipynb", notebook(("code", "a"), ("code", "b\n"))) == "a\n\nb\n\n"
    old = {
        "worksheets": [
            {"cells": [{"cell_type": "heading", "source": "a"}, {"cell_type": "code", "input": "b"}]}
        ]
    }
    assert read(reprise, "a.ipynb", json.dumps(old)) == "a\n\nb"


def test_the_unit_code_gets_only_the_code_cells(reprise, target):
    lab = reprise.write("lab.ipynb", notebook(("markdown", prose(1)), ("code", PROGRAM)))
    reprise.run("index", reprise.write("walk.py", PROGRAM), *target, "--unit", "code")
    assert reprise.json("similar", lab, *target)[0]["matches"][0]["jaccard"] == 1
    assert reprise.json("compare", lab, "walk.py", "--unit", "code")[0]["jaccard"] == 1
    reprise.run("index", lab, *target)
    assert reprise.json("get", lab, *target)[0]["text"] == PROGRAM + "\n"


def test_a_file_that_is_sent_is_read_for_the_unit_of_its_collection(reprise, serve, connect, api):
    server = serve()
    reprise.run("index", reprise.write("walk.py", PROGRAM), "--server", server.address, "--unit", "code")
    client = connect(server)
    document = {"id": "lab.ipynb", "file": notebook(("markdown", prose(1)), ("code", PROGRAM)).encode()}
    assert client.FindSimilar(document=document).matches[0].jaccard == 1
    client.PutDocument(document=document)
    assert client.GetDocument(id="lab.ipynb").text == PROGRAM + "\n"
    assert client.Compare(query=document, source={"text": PROGRAM}, unit="UNIT_CODE").jaccard == 1
    assert client.Compare(query=document, source={"text": PROGRAM}).jaccard < 0.5


@pytest.mark.parametrize(
    ("name", "content"),
    [
        (
            "a.vtt",
            "WEBVTT\n\nNOTE x\n\nid\n00:01.000 --> 00:02.000 line:0\n<v Ana>a &amp;\n\n"
            "00:02.000 --> 00:03.000\nb",
        ),
        ("a.ass", "[Script Info]\nTitle: x\nDialogue: 0,0:01,0:02,S,,0,0,0,,{\\i1}a &\\Nb\n"),
    ],
)
def test_subtitles_are_what_is_said(reprise, name, content):
    assert read(reprise, name, content).split() == ["a", "&", "b"]


@pytest.mark.parametrize(
    ("name", "content", "language"),
    [
        ("a.rst", "Title\n=====", "reStructuredText"),
        ("a.org", "* Title", "Org"),
        ("a.adoc", "= Title", "AsciiDoc"),
        ("a.bib", "@misc{k, title={T}}", "BibTeX"),
        ("nameless", "@book{k,\n}\n@article{l,\n}", "BibTeX"),
        ("a.1", ".TH A 1\n.SH NAME", "roff"),
        ("a.txt", "<doc><a>b</a><c>d</c></doc>", "tagged like XML"),
    ],
)
def test_markup_without_a_parser_is_read_with_a_warning(reprise, name, content, language):
    assert read(reprise, name, content) == content
    assert f"{name}: it is {language}" in complaints(reprise, name, content)
    assert complaints(reprise, name, content, "--input-format", "text") == ""


@pytest.mark.parametrize(
    ("content", "kind"),
    [
        (b"<?xml version='1.0'?><svg><text>a</text></svg>", "an image in SVG; export it as PDF"),
        (b"%!PS-Adobe-3.0\n", "PostScript; convert it to PDF"),
        (b"#LyX 2.3 created this file.\n", "a LyX file"),
        (b"\xffWPC\x10\0\0\0", "a WordPerfect file"),
        (b"AT&TFORM\0\0", "a DjVu file"),
        (b"\0\0\0\x18ftypheic\0\0", "an image in a format that OCR does not read"),
        (b"\0\0\0\x18ftypmp42\0\0", "a sound or video file"),
        (b"SQLite format 3\0", "an SQLite database"),
    ],
)
def test_what_is_not_read_is_named(reprise, content, kind):
    assert kind in complaints(reprise, "nameless", content, status=1)


@pytest.mark.parametrize(
    ("name", "content", "warning"),
    [
        ("a.html", f"<p>a<img alt='{PARAGRAPH}'>", "the description of a picture"),
        ("a.html", f"<p>a<noscript>{PARAGRAPH}</noscript>", "in <noscript> is not read"),
        ("a.html", f"<p>a<template><p>{PARAGRAPH}</template>", "in <template> is not read"),
        ("a.html", f"<style>p::after {{ content: '{PARAGRAPH}' }}</style><p>a", "its style sheet puts"),
        ("a.html", "<p>a<iframe src='essay.html'></iframe>", 'it shows "essay.html" in a frame'),
        ("a.md", f"---\nabstract: {PARAGRAPH}\n---\na", "its front matter holds prose"),
        ("a.md", f"a\n\n[^1]: {PARAGRAPH}", "a footnote that nothing refers to"),
    ],
)
def test_text_that_a_page_holds_and_that_is_not_read_is_warned_of(reprise, name, content, warning):
    assert read(reprise, name, content) == "a"
    assert warning in complaints(reprise, name, content)


def test_text_that_a_page_carries_is_read(reprise):
    page = "<p>a<iframe srcdoc='<p>b'></iframe><object data='data:text/plain,c%20d'></object>"
    assert read(reprise, "a.html", page) == "a\n\nb\n\nc d"
    assert read(reprise, "a.md", r"a $\alpha$ $\color{white}{x}$ $b\phantom{y}$") == "a $\\alpha$ b\n\n[xy]"


def test_a_gzip_file_on_which_the_library_miscounts_is_refused(reprise):
    damaged = bytes.fromhex(
        "1f8b080093c6286b02ff0b770c72d637d433e4e50a07b274432a0b52ad14921c0c938f"
        "696433fddfacb9c19b85e1d91f19825d63000c203900d064f9118f010000"
    )
    assert "damaged" in complaints(reprise, "a.warc.gz", damaged, status=1)
